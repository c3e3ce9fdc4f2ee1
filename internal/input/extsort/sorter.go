// Package extsort groups records by name in bounded memory, by an external merge sort.
package extsort

import (
	"bytes"
	"container/heap"
	"encoding/binary"
	"slices"

	"lpscreen/internal/input/grow"
	"lpscreen/internal/input/names"
)

// runBytes is how much data is sorted in memory at a time.
const runBytes = 8 << 20

// Sorter brings together all data that is added under one name. Groups are numbered
// as their names first appear, and sorted by that number. A piece is a stretch of
// adjacent data of one group. Only the names stay in memory. The zero value is ready.
type Sorter struct {
	names   names.Table
	last    []byte     // the name of the latest piece
	waiting names.List // the names of the latest pieces, which have no keys yet

	buf    []byte
	starts []uint32 // of the pieces in buf
	keys   []uint64 // of the pieces: the group's number, then the piece's own

	runs    Spool
	runEnds []int64
}

// IsLast reports whether the data added last belongs to the group of that name.
func (g *Sorter) IsLast(name []byte) bool { return bytes.Equal(name, g.last) }

// Add appends data to the group of that name.
func (g *Sorter) Add(name, data []byte) error {
	if len(g.starts) == 0 || !g.IsLast(name) {
		g.last, g.starts = append(g.last[:0], name...), append(grow.Room(g.starts, 1), uint32(len(g.buf)))
		if g.waiting.Add(name); g.waiting.Len() == names.Batch {
			g.number()
		}
	}
	if g.buf = append(grow.Room(g.buf, len(data)), data...); len(g.buf) < runBytes-spoolReadBytes {
		return nil
	}
	return g.writeRun()
}

// number gives the waiting pieces their keys.
func (g *Sorter) number() {
	var numbers [names.Batch]int32
	for _, group := range g.names.AddAll(&g.waiting, numbers[:0]) {
		g.keys = append(grow.Room(g.keys, 1), uint64(group)<<32|uint64(len(g.keys)))
	}
	g.waiting.Reset()
}

func (g *Sorter) writeRun() error {
	g.number()
	g.starts = append(g.starts, uint32(len(g.buf)))
	slices.Sort(g.keys)
	var number [4]byte
	g.runs.expect(len(g.keys), len(g.keys)*len(number)+len(g.buf))
	for _, key := range g.keys {
		binary.LittleEndian.PutUint32(number[:], uint32(key>>32))
		piece := uint32(key)
		if err := g.runs.Put(number[:], g.buf[g.starts[piece]:g.starts[piece+1]]); err != nil {
			return err
		}
	}
	g.buf, g.starts, g.keys = g.buf[:0], g.starts[:0], g.keys[:0]
	g.runEnds = append(g.runEnds, g.runs.Size())
	return nil
}

// Groups returns the number of distinct names so far.
func (g *Sorter) Groups() int {
	g.number()
	return g.names.Len()
}

// Name returns the name of group k, in the order of Each.
func (g *Sorter) Name(k int32) []byte { return g.names.Name(k) }

// Close frees the temporary file, if there is one.
func (g *Sorter) Close() error { return g.runs.Close() }

// Each visits the groups in the order of their first pieces. A group comes in one or
// more pieces, in the order in which they were added; last marks its final one.
func (g *Sorter) Each(visit func(name, piece []byte, last bool) error) error {
	runs, err := g.openRuns()
	var piece []byte
	for err == nil && len(runs) > 0 {
		group := runs[0].group()
		piece = append(piece[:0], runs[0].Data...)
		if err = runs.advance(); err == nil {
			err = visit(g.names.Name(group), piece, len(runs) == 0 || runs[0].group() != group)
		}
	}
	return err
}

func (g *Sorter) openRuns() (runs runHeap, err error) {
	if err = g.writeRun(); err != nil {
		return nil, err
	}
	g.buf, g.starts, g.keys = nil, nil, nil
	g.names.Seal()
	if err = g.runs.Seal(); err != nil {
		return nil, err
	}
	from := int64(0)
	for place, to := range g.runEnds {
		cursor := g.runs.Cursor(from, to)
		if ok, err := cursor.Next(); err != nil {
			return nil, err
		} else if ok {
			heap.Push(&runs, &run{cursor, place})
		}
		from = to
	}
	return runs, nil
}

type run struct {
	*Cursor
	place int
}

func (r *run) group() int32 { return int32(binary.LittleEndian.Uint32(r.Key)) }

// runHeap has on top the run whose piece comes next.
type runHeap []*run

func (h *runHeap) advance() error {
	ok, err := (*h)[0].Next()
	if ok {
		heap.Fix(h, 0)
	} else {
		heap.Pop(h)
	}
	return err
}

func (h *runHeap) Len() int      { return len(*h) }
func (h *runHeap) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }

func (h *runHeap) Less(i, j int) bool {
	p, q := (*h)[i], (*h)[j]
	return p.group() < q.group() || p.group() == q.group() && p.place < q.place
}

func (h *runHeap) Push(x any) {
	if r, ok := x.(*run); ok {
		*h = append(*h, r)
	}
}

func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
