package jobs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

// failurePause slows the fetch loop of asynq, which retries at once and would take a
// whole core while Redis is full.
const failurePause = 200 * time.Millisecond

// redisHealth tells whether Redis can serve as a queue. PING does not: a Redis that is full,
// read-only or closed to our user still answers it.
type redisHealth struct {
	// memory is how long a failed script counts. It spans the client's own retries between two failures.
	memory time.Duration

	mutex    sync.Mutex
	script   error // asynq fetches tasks with scripts, and keeps their errors to itself
	scriptAt time.Time
	verdict  error // the dispatcher's
}

// noteScript is a hook on the client.
func (h *redisHealth) noteScript(ctx context.Context, cmd redis.Cmder, err error) {
	if err == nil || !isScript(cmd) || isScriptAnswer(err) {
		return
	}
	h.mutex.Lock()
	h.script, h.scriptAt = err, time.Now()
	h.mutex.Unlock()
	sleep(ctx, failurePause)
}

// isScriptAnswer reports whether an error is a normal reply: an empty queue, a script
// that is yet to be loaded, or a task that a flush removed.
func isScriptAnswer(err error) bool {
	return errors.Is(err, redis.Nil) || redis.HasErrorPrefix(err, "NOSCRIPT") || redis.HasErrorPrefix(err, "NOT FOUND")
}

func (h *redisHealth) scriptFailure() error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if time.Since(h.scriptAt) > h.memory {
		return nil
	}
	return h.script
}

func (h *redisHealth) judge(err error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.verdict = err
}

// trouble returns nil while the queue works.
func (h *redisHealth) trouble() error {
	err := h.scriptFailure()
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if err == nil {
		err = h.verdict
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("taking tasks straight from Postgres while Redis fails: %w", DiagnoseRedis(err))
}

// DiagnoseRedis adds the remedy to an error of Redis. It goes by the words, since asynq passes on nothing else.
func DiagnoseRedis(err error) error {
	if err == nil {
		return nil
	}
	remedy := "check that Redis is running and answers, and the host and port in REDIS_URL"
	for _, known := range []struct{ words, remedy string }{
		{"WRONGPASS", "check the user and password in REDIS_URL"},
		{"NOAUTH", "add the password to REDIS_URL"},
		{"DB index", "correct the number of the database in REDIS_URL"},
		{"NOPERM", grantRemedy},
		{"user executing the script", grantRemedy},
		{"OOM ", "raise maxmemory, or free memory in Redis"},
		{"READONLY", "this is a replica: point REDIS_URL at the primary"},
		{"MISCONF", "free space on the disk of Redis, or turn its persistence off"},
		{"max number of clients", "raise maxclients in Redis"},
		{"WRONGTYPE", "another program writes to the same keys: give REDIS_URL a database of its own"},
		{"MOVED ", "Redis Cluster is not supported: use a single server or Sentinel"},
		{errStuck.Error(), "unpause its asynq queues that begin with lpscreen:"},
	} {
		if strings.Contains(err.Error(), known.words) {
			remedy = known.remedy
			break
		}
	}
	return fmt.Errorf("%w; %s", err, remedy)
}

const grantRemedy = "give the Redis user the keys ~asynq:* and ~lpscreen:*, and the commands in docs/operations.md"

// refusesClient reports whether Redis will turn down every connection made with this URL.
func refusesClient(err error) bool {
	return redis.IsAuthError(err) || redis.HasErrorPrefix(err, "DB index is out of range")
}
