package names

import (
	"bytes"
	"hash/maphash"
)

// Table numbers names in the order of their first appearance. Beside a Go map
// it needs a third of the memory, and holds no pointers for the collector to follow.
// The zero value is ready.
type Table struct {
	List
	slots []uint64 // open addressing: the upper half of the hash, then the number plus one
	seed  maphash.Seed

	loaded byte // keeps the compiler from dropping the loads of addAll
}

// Find returns the number of a name, and whether the table has it.
func (t *Table) Find(name []byte) (int32, bool) {
	if len(t.slots) == 0 {
		return -1, false
	}
	k, _ := t.probe(name, t.tag(name))
	return k, k >= 0
}

// Add returns the number of a name, and whether the name is new.
func (t *Table) Add(name []byte) (int32, bool) {
	t.reserve(1)
	return t.insert(name, t.tag(name))
}

// Batch is the most names that addAll takes.
const Batch = 64

// AddAll is add for several names, whose numbers it appends. In a large table nearly
// all the time of a look-up is spent waiting for memory, three times in a row. Loading
// what all the names will need, stage by stage, lets those waits overlap.
func (t *Table) AddAll(list *List, numbers []int32) []int32 {
	var batch [Batch][]byte
	names := batch[:list.Len()]
	for k := range names {
		names[k] = list.Name(int32(k))
	}
	t.reserve(len(names))
	var tags, found [Batch]uint64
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

func (t *Table) tag(name []byte) uint64 { return maphash.Bytes(t.seed, name) >> 32 }

func (t *Table) insert(name []byte, tag uint64) (int32, bool) {
	k, slot := t.probe(name, tag)
	if k >= 0 {
		return k, false
	}
	t.List.Add(name)
	t.slots[slot] = tag<<32 | uint64(len(t.ends))
	return int32(len(t.ends) - 1), true
}

// probe returns the number of a name, or else −1 and the slot where it belongs.
func (t *Table) probe(name []byte, tag uint64) (k int32, slot uint64) {
	mask := uint64(len(t.slots) - 1)
	for slot = tag & mask; t.slots[slot] != 0; slot = (slot + 1) & mask {
		if k = int32(uint32(t.slots[slot])) - 1; t.slots[slot]>>32 == tag && bytes.Equal(t.Name(k), name) {
			return k, slot
		}
	}
	return -1, slot
}

// reserve keeps the slots at most half full after n more names, where n is at most nameBatch.
func (t *Table) reserve(n int) {
	old := t.slots
	if 2*(len(t.ends)+n) < len(old) {
		return
	}
	if old == nil {
		t.seed = maphash.MakeSeed()
	}
	t.slots = make([]uint64, max(2*Batch, 2*len(old)))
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

// Seal frees what finds and adds names. Their numbers still lead to them.
func (t *Table) Seal() { t.slots = nil }
