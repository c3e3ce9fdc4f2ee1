package names

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
)

// Table numbers names in the order of their first appearance. It is a hash table with
// linear probing. A name of up to eight bytes, as most rows and columns have, is its
// own key, so that finding it reads one slot and nothing else. Unlike a Go map, the
// table allocates nothing for a name and holds no pointers for the collector to follow;
// BenchmarkTable compares the two. The zero value is ready.
type Table struct {
	list  List
	slots []slot
	seed  maphash.Seed
	salt  uint64
}

// slot has 12 bytes, where a key in one piece would pad it to 16.
type slot struct {
	low, high uint32
	number    int32 // plus one, so that an empty slot has 0
}

func (s slot) key() uint64 { return uint64(s.high)<<32 | uint64(s.low) }

// hashed marks a key that is the hash of a name, and not the name itself.
const hashed = 1 << 63

// Len returns the number of names.
func (t *Table) Len() int { return t.list.Len() }

// Name returns name k, which the caller must not modify.
func (t *Table) Name(k int32) []byte { return t.list.Name(k) }

// Strings returns all names.
func (t *Table) Strings() []string { return t.list.Strings() }

// Seal frees what finds and adds names. Their numbers still lead to them.
func (t *Table) Seal() { t.slots = nil }

// Find returns the number of a name, and whether the table has it.
func (t *Table) Find(name []byte) (int32, bool) {
	if len(t.slots) == 0 {
		return -1, false
	}
	s := t.probe(name, t.keyOf(name))
	return s.number - 1, s.number > 0
}

// FindAfter is Find for a name that is likely to follow name k, as in a list of bounds.
func (t *Table) FindAfter(k int32, name []byte) (int32, bool) {
	if int(k)+1 < t.Len() && bytes.Equal(t.list.Name(k+1), name) {
		return k + 1, true
	}
	return t.Find(name)
}

// Add returns the number of a name, and whether the name is new.
func (t *Table) Add(name []byte) (int32, bool) {
	if t.crowded(1) {
		t.Reserve(1)
	}
	return t.insert(name, t.keyOf(name))
}

// Batch is how many names AddAll looks up together.
const Batch = 64

// AddAll is Add for a list of names, whose numbers it appends. In a large table nearly all
// the time of a look-up is spent waiting for memory. Loading the slots of a batch first lets the waits overlap.
func (t *Table) AddAll(list *List, numbers []int32) []int32 {
	t.Reserve(list.Len())
	t.list.Reserve(list.Len(), len(list.text))
	for first := int32(0); int(first) < list.Len(); first += Batch {
		var keys [Batch]uint64
		batch := keys[:min(Batch, list.Len()-int(first))]
		for k := range batch {
			batch[k] = t.keyOf(list.Name(first + int32(k)))
		}
		var homes [Batch]slot
		for k, key := range batch {
			homes[k] = t.slots[t.home(key)]
		}
		for k, key := range batch {
			number := homes[k].number - 1
			if number < 0 || key&hashed != 0 || homes[k].key() != key {
				number, _ = t.insert(list.Name(first+int32(k)), key)
			}
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// keyOf packs a short name into a word. Its last byte is neither zero, which would
// pass for padding, nor beyond ASCII, which could pass for the mark of a hash.
func (t *Table) keyOf(name []byte) uint64 {
	switch n := len(name); {
	case n == 0 || n > 8 || name[n-1]-1 >= 0x7f:
		return maphash.Bytes(t.seed, name) | hashed
	case n >= 4:
		return uint64(binary.LittleEndian.Uint32(name)) | uint64(binary.LittleEndian.Uint32(name[n-4:]))<<(8*(n-4))
	default:
		return uint64(name[0]) | uint64(name[n/2])<<(8*(n/2)) | uint64(name[n-1])<<(8*(n-1))
	}
}

// home returns the first slot that a key may have.
func (t *Table) home(key uint64) int {
	const golden = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key^t.salt, golden)
	place, _ := bits.Mul64((high^low)*golden, uint64(len(t.slots)))
	return int(place)
}

// probe returns the slot of a name, or else the empty one where it belongs.
func (t *Table) probe(name []byte, key uint64) *slot {
	for k := t.home(key); ; k++ {
		if k == len(t.slots) {
			k = 0
		}
		s := &t.slots[k]
		if s.number == 0 || s.key() == key && (key&hashed == 0 || bytes.Equal(t.list.Name(s.number-1), name)) {
			return s
		}
	}
}

func (t *Table) insert(name []byte, key uint64) (int32, bool) {
	s := t.probe(name, key)
	if s.number > 0 {
		return s.number - 1, false
	}
	t.list.Add(name)
	*s = slot{uint32(key), uint32(key >> 32), int32(t.Len())}
	return s.number - 1, true
}

// crowded reports whether n more names would fill two thirds of the slots.
func (t *Table) crowded(n int) bool { return 3*(t.Len()+n) >= 2*len(t.slots) }

// Reserve makes room for n more names in one step.
func (t *Table) Reserve(n int) {
	if !t.crowded(n) {
		return
	}
	old := t.slots
	if old == nil {
		t.seed, t.salt = maphash.MakeSeed(), rand.Uint64()
	}
	t.slots = make([]slot, max(2*Batch, 2*(t.Len()+n), 2*len(old)))
	for _, s := range old { // home keeps the order of the keys, so this writes from front to back
		if s.number == 0 {
			continue
		}
		k := t.home(s.key())
		for t.slots[k].number != 0 {
			if k++; k == len(t.slots) {
				k = 0
			}
		}
		t.slots[k] = s
	}
}
