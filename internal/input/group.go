package input

import (
	"bytes"
	"container/heap"
	"encoding/binary"
	"slices"
)

// runBytes is how much of the edits is sorted in memory at a time.
const runBytes = 8 << 20

// grouper brings together the edits of each candidate, wherever in the input they
// stand, by an external merge sort on the candidate's number. A piece is a stretch
// of adjacent edits of one candidate. The zero value is ready.
type grouper struct {
	names   nameTable
	last    []byte     // the name of the latest piece
	waiting cellBuffer // the names of the latest pieces, which have no keys yet

	buf    []byte
	starts []uint32 // of the pieces in buf
	keys   []uint64 // of the pieces: the candidate's number, then the piece's own

	runs    spool
	runEnds []int64
}

// isLast reports whether the edits added last belong to the candidate of that name.
func (g *grouper) isLast(name []byte) bool { return bytes.Equal(name, g.last) }

func (g *grouper) add(name []byte, edits []edit) error {
	if len(g.starts) == 0 || !g.isLast(name) {
		g.last, g.starts = append(g.last[:0], name...), append(roomFor(g.starts, 1), uint32(len(g.buf)))
		g.waiting.text = append(g.waiting.text, name...)
		if g.waiting.endCell(); len(g.waiting.ends) == nameBatch {
			g.number()
		}
	}
	const usualSize = 32
	buf := roomFor(g.buf, usualSize*len(edits))
	for k := range edits {
		buf = edits[k].append(buf)
	}
	if g.buf = buf; len(buf) < runBytes-spoolReadBytes {
		return nil
	}
	return g.writeRun()
}

// number gives the waiting pieces their keys.
func (g *grouper) number() {
	var numbers [nameBatch]int32
	for _, candidate := range g.names.addAll(g.waiting.trimmed(), numbers[:0]) {
		g.keys = append(roomFor(g.keys, 1), uint64(candidate)<<32|uint64(len(g.keys)))
	}
	g.waiting.reset()
}

func (g *grouper) writeRun() error {
	if g.number(); g.names.len() > maxCandidates {
		return refuse(0, "there are more candidates than the limit of %d", maxCandidates)
	}
	g.starts = append(g.starts, uint32(len(g.buf)))
	slices.Sort(g.keys)
	var number [4]byte
	g.runs.expect(len(g.keys), len(g.keys)*len(number)+len(g.buf))
	for _, key := range g.keys {
		binary.LittleEndian.PutUint32(number[:], uint32(key>>32))
		piece := uint32(key)
		if err := g.runs.put(number[:], g.buf[g.starts[piece]:g.starts[piece+1]]); err != nil {
			return err
		}
	}
	g.buf, g.starts, g.keys = g.buf[:0], g.starts[:0], g.keys[:0]
	g.runEnds = append(g.runEnds, g.runs.size())
	return nil
}

// each visits the candidates in the order of their first lines, and their edits in the order of the input.
func (g *grouper) each(visit func(name []byte, edits []edit) error) error {
	runs, err := g.openRuns()
	var edits []edit
	for err == nil && len(runs) > 0 {
		candidate := runs[0].candidate()
		for edits = edits[:0]; err == nil && len(runs) > 0 && runs[0].candidate() == candidate; err = runs.advance() {
			for data := runs[0].data; len(data) > 0; {
				edits = append(edits, edit{})
				if data = edits[len(edits)-1].decode(data); len(edits) > maxEdits {
					return tooManyEdits(edits[maxEdits].line)
				}
			}
		}
		if err == nil {
			err = visit(g.names.name(candidate), edits)
		}
	}
	return err
}

func tooManyEdits(line int) error {
	return refuse(line, "one candidate has more values than the limit of %d", maxEdits)
}

func (g *grouper) openRuns() (runs runHeap, err error) {
	if err = g.writeRun(); err != nil {
		return nil, err
	}
	g.buf, g.starts, g.keys, g.names.slots = nil, nil, nil, nil
	if err = g.runs.seal(); err != nil {
		return nil, err
	}
	from := int64(0)
	for place, to := range g.runEnds {
		cursor := g.runs.cursor(from, to)
		if ok, err := cursor.next(); err != nil {
			return nil, err
		} else if ok {
			heap.Push(&runs, &run{cursor, place})
		}
		from = to
	}
	return runs, nil
}

type run struct {
	*spoolCursor
	place int
}

func (r *run) candidate() int32 { return int32(binary.LittleEndian.Uint32(r.key)) }

// runHeap has on top the run whose piece comes next.
type runHeap []*run

func (h *runHeap) advance() error {
	ok, err := (*h)[0].next()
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
	return p.candidate() < q.candidate() || p.candidate() == q.candidate() && p.place < q.place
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
