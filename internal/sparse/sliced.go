package sparse

// sliceLanes is the number of lines in a slice: one AVX2 register.
const sliceLanes = 4

// sliceWindow is how many lines are sorted by length together. More would
// pad less, but scatter the results more widely.
const sliceWindow = 2048

// slice is a few lines of about the same length, with their entries
// interleaved. The assembly kernel knows its layout.
type slice struct {
	out [sliceLanes]int32 // where each result goes
	// steps is the number of entries in each lane. If it is negative, the
	// lanes are parts of one line, of −steps entries each.
	steps int32
}

// Sliced is a list of sparse dot products, called lines, laid out for vector
// instructions. Its loops have the same length many times in a row, so their
// branches are predicted. The values are kept apart, in the order of index.
type Sliced struct {
	slices []slice
	index  []int32
}

// Mark is a place between two lines of a Sliced.
type Mark struct{ slice, index int32 }

// SlicedEntryWork and slicedLineWork are the nanoseconds of one product and one result.
const (
	SlicedEntryWork = 0.25
	slicedLineWork  = 0.4
)

// Store puts the product of each line with x in its place in dst.
func (s *Sliced) Store(value, dst, x []float64) { dots(s.slices, s.index, value, dst, x, false) }

// StorePart is Store for the lines between two marks.
func (s *Sliced) StorePart(from, to Mark, value, dst, x []float64) {
	dots(s.slices[from.slice:to.slice], s.index[from.index:], value[from.index:], dst, x, false)
}

// Subtract takes the product of each line with x from its place in dst, which may be x.
func (s *Sliced) Subtract(value, dst, x []float64) { dots(s.slices, s.index, value, dst, x, true) }

// Work estimates the nanoseconds of one pass over the lines.
func (s *Sliced) Work() float64 {
	return SlicedEntryWork*float64(len(s.index)) + slicedLineWork*sliceLanes*float64(len(s.slices))
}

// Bytes returns the memory of the list, without its values.
func (s *Sliced) Bytes() int64 { return int64(4*(sliceLanes+1)*len(s.slices) + 4*len(s.index)) }

// Slicer builds a sliced list. Each entry carries a T, which is its value or
// says where to find it. Padding carries zero.
type Slicer[T int32 | float64] struct {
	Sliced
	carried []T

	// The lines that wait to be laid out.
	lines        []line
	waitingIndex []int32
	waiting      []T
	open         int32

	// Scratch for sorting them.
	sorted []line
	start  []int32
}

type line struct{ out, from, length int32 }

// NewSlicer returns a slicer with room for about that many lines and entries.
func NewSlicer[T int32 | float64](lines, entries int) *Slicer[T] {
	entries += entries/8 + 64
	return &Slicer[T]{
		Sliced:  Sliced{slices: make([]slice, 0, lines/sliceLanes+lines/32+8), index: make([]int32, 0, entries)},
		carried: make([]T, 0, entries),
		lines:   make([]line, 0, min(lines, sliceWindow)),
	}
}

// Push adds an entry to the line that the next EndLine closes.
func (s *Slicer[T]) Push(index int32, carried T) {
	s.waitingIndex = append(s.waitingIndex, index)
	s.waiting = append(s.waiting, carried)
}

// pushAll adds several entries.
func (s *Slicer[T]) pushAll(index []int32, carried []T) {
	s.waitingIndex = append(s.waitingIndex, index...)
	s.waiting = append(s.waiting, carried...)
}

// EndLine closes a line whose result goes to out.
func (s *Slicer[T]) EndLine(out int32) {
	end := int32(len(s.waiting))
	s.lines = append(s.lines, line{out, s.open, end - s.open})
	s.open = end
	if len(s.lines) == sliceWindow {
		s.Flush()
	}
}

// Flush lays out the lines so far, so that later lines may read their results.
// It returns the place after them.
func (s *Slicer[T]) Flush() Mark {
	for lines := s.longestFirst(); len(lines) > 0; {
		batch := lines[:min(sliceLanes, len(lines))]
		for batch[0].length > 0 && batch[len(batch)-1].length == 0 {
			batch = batch[:len(batch)-1] // an empty line has no index to pad with
		}
		apart := int32(0)
		for _, l := range batch {
			apart += (l.length+sliceLanes-1)/sliceLanes + 2
		}
		if apart < batch[0].length+2 {
			s.spread(batch[0])
			batch = batch[:1]
		} else {
			s.interleave(batch)
		}
		lines = lines[len(batch):]
	}
	s.lines, s.waitingIndex, s.waiting, s.open = s.lines[:0], s.waitingIndex[:0], s.waiting[:0], 0
	return Mark{int32(len(s.slices)), int32(len(s.index))}
}

// longestFirst sorts the waiting lines by counting.
func (s *Slicer[T]) longestFirst() []line {
	longest := int32(0)
	for _, l := range s.lines {
		longest = max(longest, l.length)
	}
	s.start = Resize(s.start, int(longest)+2)
	start := s.start
	clear(start)
	for _, l := range s.lines {
		start[longest-l.length+1]++
	}
	for k := range longest {
		start[k+1] += start[k]
	}
	s.sorted = append(s.sorted[:0], s.lines...)
	for _, l := range s.lines {
		s.sorted[start[longest-l.length]] = l
		start[longest-l.length]++
	}
	return s.sorted
}

// interleave makes a slice of the lines. Spare lanes repeat the last line.
func (s *Slicer[T]) interleave(batch []line) {
	head := slice{steps: batch[0].length}
	index, carried := s.extend(head.steps)
	for lane := range sliceLanes {
		l := batch[min(lane, len(batch)-1)]
		head.out[lane] = l.out
		s.copyLine(l, index, carried, lane, sliceLanes)
	}
	s.slices = append(s.slices, head)
}

// spread makes a slice of one line.
func (s *Slicer[T]) spread(l line) {
	steps := (l.length + sliceLanes - 1) / sliceLanes
	index, carried := s.extend(steps)
	s.copyLine(l, index, carried, 0, 1)
	s.slices = append(s.slices, slice{out: [sliceLanes]int32{l.out}, steps: -steps})
}

func (s *Slicer[T]) extend(steps int32) ([]int32, []T) {
	from, more := len(s.index), int(steps)*sliceLanes
	s.index = append(s.index, make([]int32, more)...)
	s.carried = append(s.carried, make([]T, more)...)
	return s.index[from:], s.carried[from:]
}

// copyLine copies l to every stride-th place from at on, and pads it with its last index.
func (s *Slicer[T]) copyLine(l line, index []int32, carried []T, at, stride int) {
	indices, items := s.waitingIndex[l.from:][:l.length], s.waiting[l.from:][:l.length]
	for k, i := range indices {
		index[at], carried[at] = i, items[k]
		at += stride
	}
	for ; at < len(index); at += stride {
		index[at] = indices[l.length-1]
	}
}

// Finish returns the list and what its entries carry.
func (s *Slicer[T]) Finish() (Sliced, []T) {
	s.Flush()
	return s.Sliced, s.carried
}
