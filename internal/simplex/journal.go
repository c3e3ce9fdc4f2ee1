package simplex

import "math/bits"

// journal is the set of variables that may differ from the shared vertex.
type journal struct {
	marks  []uint64
	noted  int  // with repeats
	full   bool // any variable may differ
	listed []int32
	fresh  bool // listed is up to date
	all    []int32
}

func (j *journal) reset(variables int) {
	clear(j.marks)
	j.fit(variables)
	j.noted, j.full, j.fresh = 0, false, false
}

// fit makes room for so many variables.
func (j *journal) fit(variables int) {
	for len(j.marks)*64 < variables {
		j.marks = append(j.marks, 0)
	}
}

func (j *journal) note(v int32) {
	if !j.full {
		j.marks[v>>6] |= 1 << (v & 63)
		j.fresh = false
	}
}

// noteAll gives way to a full journal once noting has cost more than a copy of all would.
func (j *journal) noteAll(variables []int32) {
	if j.fits(len(variables)) {
		marks := j.marks
		for _, v := range variables {
			marks[v>>6] |= 1 << (v & 63)
		}
	}
}

func (j *journal) notePlaces(places, head []int32) {
	if j.fits(len(places)) {
		marks := j.marks
		for _, p := range places {
			v := head[p]
			marks[v>>6] |= 1 << (v & 63)
		}
	}
}

func (j *journal) fits(more int) bool {
	j.noted += more
	j.full, j.fresh = j.full || j.noted*journalShare > 64*len(j.marks), false
	return !j.full
}

// distinct lists the noted variables of a journal that is not full, in ascending order.
func (j *journal) distinct() []int32 {
	if !j.fresh {
		j.listed, j.fresh = j.listed[:0], true
		for w, word := range j.marks {
			for ; word != 0; word &= word - 1 {
				j.listed = append(j.listed, int32(w<<6+bits.TrailingZeros64(word)))
			}
		}
	}
	return j.listed
}

// list returns the noted variables, out of n.
func (j *journal) list(n int) []int32 {
	if !j.full {
		return j.distinct()
	}
	for len(j.all) < n {
		j.all = append(j.all, int32(len(j.all)))
	}
	return j.all[:n]
}
