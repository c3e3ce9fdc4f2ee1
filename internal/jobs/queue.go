// Package jobs submits batches, runs them on workers, and fires schedules.
//
// Postgres holds every task, and Redis only carries word of it. A worker that hears of a
// task leases it in Postgres, and can store results only under that lease. So a message
// may be lost, late or repeated without harm, and every worker's sweep sends again what
// Redis has lost and what a dead worker held. docs/operations.md has the details.
package jobs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"lpscreen/internal/store"
)

const (
	// sendWindow bounds the tasks of one batch in Redis. Sweeps send the rest as these go.
	sendWindow = 2048
	// sendTimeout bounds the wait for Redis, per task.
	sendTimeout = 3 * time.Second
	// asynq's own limits must not interfere: time is limited per candidate, and the retries
	// serve only to keep a task in a newer format in its queue.
	asynqTimeout = 365 * 24 * time.Hour
	asynqRetries = 3
)

// Queue carries the tasks of one database through one Redis.
type Queue struct {
	store        *store.Store
	redis        *redis.Client
	installation string
}

// NewQueue joins the two servers. The caller closes both.
func NewQueue(ctx context.Context, s *store.Store, r *redis.Client) (*Queue, error) {
	installation, err := s.Installation(ctx)
	return &Queue{s, r, installation}, err
}

func (q *Queue) name(lane store.Lane) string {
	return "lpscreen:" + q.installation + ":" + string(lane)
}

// Send gives Redis the tasks of a batch that it has not had yet. A failure loses nothing,
// and only delays the batch until a worker's next sweeps.
func (q *Queue) Send(ctx context.Context, batch int64) error {
	_, err := q.dispatch(ctx, batch, store.Audit{})
	return err
}

func (q *Queue) dispatch(ctx context.Context, batch int64, audit store.Audit) (int, error) {
	tasks, err := q.store.Dispatch(ctx, batch, sendWindow, audit)
	if err != nil {
		return 0, err
	}
	// A client registers a queue only once, and a flush since then would hide it from audit.
	client := asynq.NewClientFromRedisClient(q.redis)
	for k, task := range tasks {
		if err := q.enqueue(ctx, client, task); err != nil {
			return k, fmt.Errorf("sending tasks to Redis: %w", err)
		}
		// The first ring starts the workers, and the last recalls any that outran the sending.
		if k == 0 || k == len(tasks)-1 {
			q.ring(ctx)
		}
	}
	return len(tasks), nil
}

func (q *Queue) enqueue(ctx context.Context, client *asynq.Client, task store.Dispatch) error {
	data, err := encodePayload(task)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	_, err = client.EnqueueContext(ctx, asynq.NewTask(taskType, data),
		asynq.Queue(q.name(task.Lane)), asynq.Timeout(asynqTimeout), asynq.MaxRetry(asynqRetries))
	return err
}

// audit looks at the head of each lane.
func (q *Queue) audit(grace time.Duration) (store.Audit, error) {
	audit, inspector := store.Audit{Grace: grace}, asynq.NewInspectorFromRedisClient(q.redis)
	for _, lane := range store.Lanes() {
		heads, err := inspector.ListPendingTasks(q.name(lane), asynq.PageSize(1))
		if err != nil && !errors.Is(err, asynq.ErrQueueNotFound) {
			return store.Audit{}, fmt.Errorf("looking at the queues in Redis: %w", err)
		}
		var head *time.Time
		if len(heads) > 0 {
			// A head that cannot be read gives the zero time, which finds nothing lost.
			_, sentAt, _ := decodePayload(heads[0].Payload)
			head = &sentAt
		}
		audit.Heads = append(audit.Heads, head)
	}
	return audit, nil
}

// withdraw empties the lanes. A full Redis refuses to hand out tasks too, so it would stay
// full for good if they are what fills it.
func (q *Queue) withdraw() error {
	inspector := asynq.NewInspectorFromRedisClient(q.redis)
	names, err := inspector.Queues()
	for _, name := range names {
		if strings.HasPrefix(name, q.name("")) {
			_, deleteErr := inspector.DeleteAllPendingTasks(name)
			err = errors.Join(err, deleteErr)
		}
	}
	return err
}
