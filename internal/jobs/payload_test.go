package jobs

import (
	"errors"
	"testing"
	"time"

	"lpscreen/internal/store"
)

// Tasks in this form are in users' queues, so every later release must read it.
func TestPayloadFormat1(t *testing.T) {
	const stored = `{"format":1,"batch":7,"first":101,"last":200,"sent_at":1800000000123456}`
	want := store.Dispatch{Range: store.Range{Batch: 7, First: 101, Last: 200}, SentAt: time.UnixMicro(1800000000123456)}
	if r, sentAt, err := decodePayload([]byte(stored)); err != nil || r != want.Range || !sentAt.Equal(want.SentAt) {
		t.Errorf("got %v, %v, %v", r, sentAt, err)
	}
	if data, err := encodePayload(want); err != nil || string(data) != stored {
		t.Errorf("got %s, %v", data, err)
	}
	if name := (&Queue{installation: "id"}).name(store.Recovered); taskType != "lpscreen:screen" || name != "lpscreen:id:recovered" {
		t.Errorf("tasks of type %s wait in %s", taskType, name)
	}
}

func TestUnreadablePayloads(t *testing.T) {
	for data, newer := range map[string]bool{`{"batch":"x","format":2}`: true, `{"format":1,"batch":"x"}`: false, `{}`: false, `junk`: false} {
		if _, _, err := decodePayload([]byte(data)); err == nil || errors.Is(err, errNewerPayload) != newer {
			t.Errorf("%s gives %v", data, err)
		}
	}
}
