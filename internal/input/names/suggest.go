package names

import (
	"bytes"

	"lpscreen/internal/input/grow"
	"lpscreen/internal/input/text"
)

// suggestionWork bounds the steps spent on suggestions for one table of names, so
// that a million unknown names cost no more than the first few.
const suggestionWork = 200_000_000

// Speller finds the name that a mistyped one was meant to be. The zero value is ready.
type Speller struct {
	hints map[string]string
	work  int
	rows  [3][]int
}

// Hint returns the end of a message about an unknown name, which may be empty.
func (s *Speller) Hint(names *Table, name []byte) string {
	hint, ok := s.hints[string(name)]
	if ok || s.work > suggestionWork || len(name) > text.MaxNameBytes {
		return hint
	}
	const overhead = 2000 // bounds the number of hints that are remembered
	s.work += overhead + names.Len()
	typed, least := bytes.ToLower(name), max(2, (len(name)+1)/2)+1
	for k := int32(0); int(k) < names.Len() && s.work <= suggestionWork; k++ {
		known := names.Name(k)
		if d := s.distance(typed, bytes.ToLower(known), least); d < least {
			hint, least = "; did you mean "+text.Quote(known)+"?", d
		}
	}
	if s.hints == nil {
		s.hints = map[string]string{}
	}
	s.hints[string(name)] = hint
	return hint
}

// distance counts the insertions, deletions, replacements and swaps of neighbours
// that turn a into b. It stops counting at limit.
func (s *Speller) distance(a, b []byte, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if max(len(a)-len(b), len(b)-len(a)) >= limit {
		return limit
	}
	for k := range s.rows {
		s.rows[k] = grow.Room(s.rows[k][:0], len(b)+1)[:len(b)+1]
	}
	older, old, row := s.rows[0], s.rows[1], s.rows[2]
	for j := range old {
		old[j] = j
	}
	for i := range a {
		s.work += len(b)
		row[0] = i + 1
		least := row[0]
		for j := range b {
			d := old[j]
			if a[i] != b[j] {
				d = 1 + min(d, old[j+1], row[j])
				if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
					d = min(d, older[j-1]+1)
				}
			}
			row[j+1], least = d, min(least, d)
		}
		if least >= limit {
			return limit
		}
		older, old, row = old, row, older
	}
	return min(old[len(b)], limit)
}

// Misspelt returns the known name that an unknown one is a slip away from, if any.
func Misspelt(name string, known []string) string {
	var s Speller
	for _, k := range known {
		if slips := 1 + len(k)/8; len(k) > 3 && s.distance([]byte(name), []byte(k), slips+1) <= slips {
			return k
		}
	}
	return ""
}
