package jobs

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"lpscreen/internal/store"
)

// taskType and the JSON of payload are stored in Redis, and outlive an upgrade.
const (
	taskType      = "lpscreen:screen"
	payloadFormat = 1
)

// noBatch marks a message that only tests the queue.
const noBatch = 0

var errNewerPayload = errors.New("the task is in a newer format, and is left to a newer worker")

// payload names a range of candidates. Only the lease in Postgres gives the right to run them.
type payload struct {
	Format int   `json:"format"`
	Batch  int64 `json:"batch"`
	First  int   `json:"first"`
	Last   int   `json:"last"`
	// SentAt is by the clock of Postgres, in microseconds since 1970.
	SentAt int64 `json:"sent_at"`
}

func encodePayload(d store.Dispatch) ([]byte, error) {
	return json.Marshal(payload{payloadFormat, d.Batch, d.First, d.Last, d.SentAt.UnixMicro()})
}

func decodePayload(data []byte) (r store.Range, sentAt time.Time, err error) {
	var p payload
	// A newer format may give the other fields other types, so it is looked at first.
	err = json.Unmarshal(data, &p)
	switch {
	case p.Format > payloadFormat:
		return r, sentAt, fmt.Errorf("%w (format %d)", errNewerPayload, p.Format)
	case err != nil || p.Format < 1:
		return r, sentAt, errors.New("the task is damaged")
	default:
		return store.Range{Batch: p.Batch, First: p.First, Last: p.Last}, time.UnixMicro(p.SentAt), nil
	}
}
