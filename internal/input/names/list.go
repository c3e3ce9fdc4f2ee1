package names

import (
	"lpscreen/internal/input/grow"
)

// List holds names back to back. The zero value is ready.
type List struct {
	text []byte
	ends []int // name k ends at text[ends[k]]
}

// Add appends a name.
func (t *List) Add(name []byte) {
	if len(t.ends) == cap(t.ends) || len(t.text)+len(name) > cap(t.text) {
		t.Reserve(1, len(name))
	}
	t.text = append(t.text, name...)
	t.ends = append(t.ends, len(t.text))
}

// Reserve makes room for more names, which have that many bytes in all.
func (t *List) Reserve(names, size int) {
	t.text, t.ends = grow.Room(t.text, size), grow.Room(t.ends, names)
}

// Truncate keeps the first n names.
func (t *List) Truncate(n int) {
	if n == 0 {
		t.Reset()
		return
	}
	t.text, t.ends = t.text[:t.ends[n-1]], t.ends[:n]
}

// Reset empties the list, and keeps its storage.
func (t *List) Reset() { t.text, t.ends = t.text[:0], t.ends[:0] }

// Len returns the number of names.
func (t *List) Len() int { return len(t.ends) }

// Name returns name k, which the caller must not modify.
func (t *List) Name(k int32) []byte {
	if k == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[k-1]:t.ends[k]]
}

// Strings returns all names, in one allocation of text.
func (t *List) Strings() []string {
	text, names, start := string(t.text), make([]string, len(t.ends)), 0
	for k, end := range t.ends {
		names[k], start = text[start:end], end
	}
	return names
}
