package jobs

import (
	"context"
	"errors"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"

	"lpscreen/internal/store"
)

// Every failure reaches a caller of ours, and the library would print it once more.
var silenceRedis = sync.OnceFunc(logging.Disable)

// NewRedis prepares a client without connecting. The parser of asynq is not used, as it
// drops user names, and the database of a Sentinel URL.
func NewRedis(address string) (*redis.Client, error) {
	silenceRedis()
	// The parsers' messages are not passed on: they quote parts of the URL.
	invalid := store.Refuse("the Redis URL is not valid: write it as redis://USER:PASSWORD@HOST:PORT/DATABASE " +
		"(rediss:// for TLS, ?master_name=NAME for Sentinel), with special characters percent-encoded")
	parsed, err := url.Parse(address)
	if err != nil || parsed.Fragment != "" || parsed.Opaque != "" {
		return nil, invalid
	}
	if parsed.Query().Has("master_name") {
		options, err := redis.ParseFailoverURL(address)
		if err != nil {
			return nil, invalid
		}
		options.ContextTimeoutEnabled = true
		if options.TLSConfig != nil {
			options.TLSConfig.ServerName = "" // each server is checked against its own name
		}
		return redis.NewFailoverClient(options), nil
	}
	options, err := redis.ParseURL(address)
	if err != nil {
		return nil, invalid
	}
	options.ContextTimeoutEnabled = true
	return redis.NewClient(options), nil
}

// failurePause slows the fetch loop of asynq, which retries at once and would take a
// whole core while Redis is full.
const failurePause = 200 * time.Millisecond

// redisWatch notes when Redis fails a script, which is how asynq does everything. A full
// Redis still answers PING, so nothing else tells whether it can serve as a queue.
type redisWatch struct {
	last atomic.Pointer[redisFailure]
}

type redisFailure struct {
	at    time.Time
	cause error
}

// failure returns the latest failure, if it is no older than age.
func (w *redisWatch) failure(age time.Duration) error {
	if last := w.last.Load(); last != nil && time.Since(last.at) <= age {
		return last.cause
	}
	return nil
}

func (w *redisWatch) note(ctx context.Context, _ redis.Cmder, err error) {
	if err != nil && !isScriptAnswer(err) {
		w.last.Store(&redisFailure{time.Now(), err})
		sleep(ctx, failurePause)
	}
}

// isScriptAnswer reports whether an error is a normal reply: an empty queue, a script
// that is yet to be loaded, or a task that a flush removed.
func isScriptAnswer(err error) bool {
	return errors.Is(err, redis.Nil) || redis.HasErrorPrefix(err, "NOSCRIPT") || redis.HasErrorPrefix(err, "NOT FOUND")
}

// afterScript is a hook that sees the outcome of each script, before its caller does.
type afterScript func(context.Context, redis.Cmder, error)

func (after afterScript) ProcessHook(next redis.ProcessHook) redis.ProcessHook {
	return func(ctx context.Context, cmd redis.Cmder) error {
		err := next(ctx, cmd)
		if strings.HasPrefix(cmd.Name(), "eval") {
			after(ctx, cmd, err)
		}
		return err
	}
}

func (afterScript) DialHook(next redis.DialHook) redis.DialHook { return next }

func (afterScript) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

// sleep reports whether the whole time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}
