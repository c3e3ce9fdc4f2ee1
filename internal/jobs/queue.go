// Package jobs submits batches, runs them on workers, and fires schedules.
//
// Postgres holds every task, and Redis only carries a message that names it. A worker that
// gets a message leases the task in Postgres, and can store results only under that lease.
// So a message may be lost, late or repeated without harm. Every worker sends again what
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
	// sendWindow bounds the tasks of one batch in Redis. Workers send the rest as these go.
	sendWindow = 2048
	// sendTimeout bounds the wait for one answer of Redis.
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
// and only delays the batch by a few beats of a worker.
func (q *Queue) Send(ctx context.Context, batch int64) error {
	tasks, err := q.store.Dispatch(ctx, batch, sendWindow, store.Audit{})
	if err != nil {
		return store.Diagnose(err)
	}
	return DiagnoseRedis(q.send(ctx, tasks))
}

func (q *Queue) send(ctx context.Context, tasks []store.Dispatch) error {
	// A client registers a queue only once, and a flush since then would hide it from audit.
	client := asynq.NewClientFromRedisClient(q.redis)
	for k, task := range tasks {
		if err := q.enqueue(ctx, client, task); err != nil {
			return fmt.Errorf("sending tasks to Redis: %w", err)
		}
		// The first ring starts the workers, and the last recalls any that outran the sending.
		if k == 0 || k == len(tasks)-1 {
			_ = q.ring(ctx) // without it, workers find the tasks by polling
		}
	}
	return nil
}

// probe sends a message that names no task, to learn whether Redis takes messages.
func (q *Queue) probe(ctx context.Context) error {
	return q.send(ctx, []store.Dispatch{{Range: store.Range{Batch: noBatch}, Lane: store.Recovered}})
}

// Check returns an error if the queues cannot be read, or Redis takes no writes. It queues nothing.
func (q *Queue) Check(ctx context.Context) error {
	_, _, err := q.audit(ctx, 0)
	if err == nil {
		err = q.ring(ctx)
	}
	return DiagnoseRedis(err)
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

// audit looks at the head of each lane. It also returns the ids of the messages there.
func (q *Queue) audit(ctx context.Context, grace time.Duration) (audit store.Audit, ids []string, err error) {
	audit.Grace = grace
	inspector := asynq.NewInspectorFromRedisClient(q.redis)
	for _, lane := range store.Lanes() {
		var heads []*asynq.TaskInfo
		err := within(ctx, sendTimeout, func() (err error) {
			heads, err = inspector.ListPendingTasks(q.name(lane), asynq.PageSize(1))
			return err
		})
		if err != nil && !errors.Is(err, asynq.ErrQueueNotFound) {
			return store.Audit{}, nil, fmt.Errorf("reading the queues in Redis: %w", err)
		}
		var head *time.Time
		if len(heads) > 0 {
			// A head that cannot be read gives the zero time, which finds nothing lost.
			_, sentAt, _ := decodePayload(heads[0].Payload)
			head, ids = &sentAt, append(ids, heads[0].ID)
		}
		audit.Heads = append(audit.Heads, head)
	}
	return audit, ids, nil
}

// withdraw empties the lanes. A full Redis refuses to hand out tasks too, so it would stay
// full for good if they are what fills it.
func (q *Queue) withdraw(ctx context.Context) error {
	return within(ctx, sendTimeout, func() error {
		inspector := asynq.NewInspectorFromRedisClient(q.redis)
		names, err := inspector.Queues()
		for _, name := range names {
			if strings.HasPrefix(name, q.name("")) {
				_, deleteErr := inspector.DeleteAllPendingTasks(name)
				err = errors.Join(err, deleteErr)
			}
		}
		return err
	})
}
