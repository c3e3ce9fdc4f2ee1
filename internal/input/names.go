package input

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"unicode"
	"unicode/utf8"
)

// nameTable numbers names in the order of their first appearance. Beside a Go map
// it needs a third of the memory, and holds no pointers for the collector to follow.
// The zero value is ready.
type nameTable struct {
	text  []byte
	ends  []int    // name k ends at text[ends[k]]
	slots []uint64 // open addressing: the upper half of the hash, then the number plus one
	seed  maphash.Seed

	loaded byte // keeps the compiler from dropping the loads of addAll
}

func (t *nameTable) len() int { return len(t.ends) }

func (t *nameTable) name(k int32) []byte {
	if k == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[k-1]:t.ends[k]]
}

func (t *nameTable) find(name []byte) (int32, bool) {
	if len(t.slots) == 0 {
		return -1, false
	}
	k, _ := t.probe(name, t.tag(name))
	return k, k >= 0
}

// add returns the number of a name, and whether the name is new.
func (t *nameTable) add(name []byte) (int32, bool) {
	t.reserve(1)
	return t.insert(name, t.tag(name))
}

// nameBatch is the most names that addAll takes.
const nameBatch = 64

// addAll is add for several names, whose numbers it appends. In a large table nearly
// all the time of a look-up is spent waiting for memory, three times in a row. Loading
// what all the names will need, stage by stage, lets those waits overlap.
func (t *nameTable) addAll(names [][]byte, numbers []int32) []int32 {
	t.reserve(len(names))
	var tags, found [nameBatch]uint64
	for k, name := range names {
		tags[k] = t.tag(name)
	}
	for k := range names {
		found[k] = t.slots[tags[k]&uint64(len(t.slots)-1)]
	}
	for k := range names {
		if number := uint32(found[k]); number > 0 && found[k]>>32 == tags[k] {
			found[k] = uint64(t.ends[number-1])
		} else {
			found[k] = 0
		}
	}
	for _, end := range found[:len(names)] {
		if end > 0 {
			t.loaded += t.text[end-1]
		}
	}
	for k, name := range names {
		number, _ := t.insert(name, tags[k])
		numbers = append(numbers, number)
	}
	return numbers
}

func (t *nameTable) tag(name []byte) uint64 { return maphash.Bytes(t.seed, name) >> 32 }

func (t *nameTable) insert(name []byte, tag uint64) (int32, bool) {
	k, slot := t.probe(name, tag)
	if k >= 0 {
		return k, false
	}
	t.text = append(roomFor(t.text, len(name)), name...)
	t.ends = append(roomFor(t.ends, 1), len(t.text))
	t.slots[slot] = tag<<32 | uint64(len(t.ends))
	return int32(len(t.ends) - 1), true
}

// probe returns the number of a name, or else −1 and the slot where it belongs.
func (t *nameTable) probe(name []byte, tag uint64) (k int32, slot uint64) {
	mask := uint64(len(t.slots) - 1)
	for slot = tag & mask; t.slots[slot] != 0; slot = (slot + 1) & mask {
		if k = int32(uint32(t.slots[slot])) - 1; t.slots[slot]>>32 == tag && bytes.Equal(t.name(k), name) {
			return k, slot
		}
	}
	return -1, slot
}

// reserve keeps the slots at most half full after n more names, where n is at most nameBatch.
func (t *nameTable) reserve(n int) {
	old := t.slots
	if 2*(len(t.ends)+n) < len(old) {
		return
	}
	if old == nil {
		t.seed = maphash.MakeSeed()
	}
	t.slots = make([]uint64, max(2*nameBatch, 2*len(old)))
	mask := uint64(len(t.slots) - 1)
	for _, entry := range old {
		if entry != 0 {
			slot := entry >> 32 & mask
			for t.slots[slot] != 0 {
				slot = (slot + 1) & mask
			}
			t.slots[slot] = entry
		}
	}
}

// strings returns all names, in one allocation of text.
func (t *nameTable) strings() []string {
	text, names, start := string(t.text), make([]string, len(t.ends)), 0
	for k, end := range t.ends {
		names[k], start = text[start:end], end
	}
	return names
}

// roomFor doubles the capacity of a full slice, where append would add a quarter
// and so copy a large slice five times over.
func roomFor[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(64, len(s)+n, 2*cap(s))), s...)
}

// nameFault says why a name cannot be stored, and is empty for a good one.
func nameFault(name []byte) string {
	switch {
	case len(name) > maxNameBytes:
		return fmt.Sprintf("the name %s is longer than the limit of %d bytes", quote(name), maxNameBytes)
	case bytes.IndexByte(name, 0) >= 0:
		return fmt.Sprintf("the name %s holds a NUL character", quote(name))
	default:
		return ""
	}
}

// trimCell removes all that is invisible from both ends of a cell.
func trimCell(cell []byte) []byte {
	cell = trimBlanks(cell)
	if len(cell) == 0 || cell[0]|cell[len(cell)-1] < utf8.RuneSelf {
		return cell
	}
	return bytes.TrimFunc(cell, func(c rune) bool {
		return c <= ' ' || unicode.IsSpace(c) || c == '\ufeff' || c == '\u200b'
	})
}
