package jobs

import (
	"context"
	"net/url"
	"strings"
	"sync"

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

// withoutChannels keeps asynq from subscribing to cancellations, which go through Postgres
// here. Where the user has no channels, the default since Redis 7, asynq would leak a
// connection on each attempt. It also panics if its client is closed while it is subscribed.
type withoutChannels struct{ *redis.Client }

// Subscribe returns a subscription that is closed, and has never had a connection.
func (c withoutChannels) Subscribe(ctx context.Context, _ ...string) *redis.PubSub {
	subscription := c.Client.Subscribe(ctx)
	subscription.Close()
	return subscription
}

func isScript(cmd redis.Cmder) bool { return strings.HasPrefix(cmd.Name(), "eval") }

// afterCommand is a hook that sees the outcome of each command, before its caller does.
type afterCommand func(context.Context, redis.Cmder, error)

func (after afterCommand) ProcessHook(next redis.ProcessHook) redis.ProcessHook {
	return func(ctx context.Context, cmd redis.Cmder) error {
		err := next(ctx, cmd)
		after(ctx, cmd, err)
		return err
	}
}

func (afterCommand) DialHook(next redis.DialHook) redis.DialHook { return next }

func (afterCommand) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}
