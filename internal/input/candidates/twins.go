package candidates

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// twinFinder looks for names that differ only in case, spacing or accents. In the long
// layout such a slip splits a candidate in two, and the halves would rank as if they were real.
type twinFinder struct {
	*collector
	seed     maphash.Seed
	keys     []uint64 // the hash of a candidate's skeleton, then its number
	lines    []int32
	skeleton []byte
}

const (
	numberBits = 25 // holds maxCandidates
	twinsShown = 3
)

func (t *twinFinder) add(name []byte, edits []edit) {
	if t.keys == nil {
		t.seed, t.keys, t.lines = maphash.MakeSeed(), make([]uint64, 0, t.groups.Groups()), make([]int32, 0, t.groups.Groups())
	}
	t.skeleton = names.AppendSkeleton(t.skeleton[:0], name)
	t.keys = append(t.keys, maphash.Bytes(t.seed, t.skeleton)<<numberBits|uint64(len(t.keys)))
	line := 0
	if len(edits) > 0 {
		line = edits[0].line
	}
	t.lines = append(t.lines, int32(line))
}

// pairs returns each later twin with the first of its kind, in the order of the input.
func (t *twinFinder) pairs() (pairs [][2]int32) {
	keys := maybeRepeated(t.keys)
	slices.Sort(keys)
	for rest := keys; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n]>>numberBits == rest[0]>>numberBits {
			n++
		}
		if n > 1 {
			pairs = t.appendPairs(pairs, rest[:n])
		}
		rest = rest[n:]
	}
	slices.SortFunc(pairs, func(p, q [2]int32) int { return int(p[1] - q[1]) })
	return pairs
}

// maybeRepeated drops most of the keys whose hash is unique, which leaves about a sixteenth to sort.
func maybeRepeated(keys []uint64) []uint64 {
	type marks struct{ seen, again uint64 }
	table := make([]marks, len(keys)/4+1)
	place := func(key uint64) (*marks, uint64) {
		return &table[(key>>32)*uint64(len(table))>>32], 1 << (key >> numberBits % 64)
	}
	for _, key := range keys {
		m, bit := place(key)
		m.seen, m.again = m.seen|bit, m.again|m.seen&bit
	}
	return slices.DeleteFunc(keys, func(key uint64) bool {
		m, bit := place(key)
		return m.again&bit == 0
	})
}

// appendPairs compares the candidates that share a hash.
func (t *twinFinder) appendPairs(pairs [][2]int32, keys []uint64) [][2]int32 {
	firsts := map[string]int32{}
	for _, key := range keys {
		k := int32(key & (1<<numberBits - 1))
		t.skeleton = names.AppendSkeleton(t.skeleton[:0], t.groups.Name(k))
		if first, seen := firsts[string(t.skeleton)]; seen {
			pairs = append(pairs, [2]int32{first, k})
		} else {
			firsts[string(t.skeleton)] = k
		}
	}
	return pairs
}

func (t *twinFinder) warn() {
	pairs := t.pairs()
	if len(pairs) == 0 {
		return
	}
	var shown []string
	for _, pair := range pairs[:min(len(pairs), twinsShown)] {
		shown = append(shown, fmt.Sprintf("%s (%s) and %s (%s)",
			text.Quote(t.groups.Name(pair[0])), t.at(int(t.lines[pair[0]])), text.Quote(t.groups.Name(pair[1])), t.at(int(t.lines[pair[1]]))))
	}
	if len(pairs) > twinsShown {
		shown = append(shown, fmt.Sprintf("and %d more", len(pairs)-twinsShown))
	}
	t.found.Warn("names that differ only in case, spacing or accents were read as different %ss: %s", t.content, strings.Join(shown, "; "))
}

// addedNames finds such twins among the rows, or the columns, that one scenario adds in a table.
type addedNames map[string]string

func (a *assembler) warnOfTwin(seen *addedNames, noun, name string, line int) {
	if !a.scattered {
		return
	}
	skeleton := string(names.AppendSkeleton(nil, []byte(name)))
	if first, ok := (*seen)[skeleton]; ok {
		a.found.Warn("%s adds both %s and, on %s, %s: they differ only in case, spacing or accents, and were read as different %ss",
			text.Quote(a.name), text.Quote(first), a.at(line), text.Quote(name), noun)
		return
	}
	if *seen == nil {
		*seen = addedNames{}
	}
	(*seen)[skeleton] = name
}
