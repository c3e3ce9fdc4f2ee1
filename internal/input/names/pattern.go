package names

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lpscreen/internal/input/text"
)

const (
	// maxComparisons bounds the names that all the patterns of one Index are tried on.
	maxComparisons = 500_000_000
	// scansBeforeSorting is about where sorting the names costs less than going through all of them again.
	scansBeforeSorting = 32
)

// Reserved starts the names of the rows and columns that the Python package adds to a model for its own use. No pattern matches them.
const Reserved = "lpscreen:"

// ErrTooManyPatterns is the error of Match once its patterns have used up their limit.
var ErrTooManyPatterns = errors.New("matching the patterns takes more than the limit of 500,000,000 comparisons: " +
	"use fewer different patterns, or start them with text rather than *")

// matcher remembers what each pattern matches.
type matcher struct {
	plain       []string // the names in plainForm
	sorted      []int32  // by plain name
	found       map[string][]int32
	comparisons int
}

// IsPattern reports whether a name holds the wildcard.
func IsPattern(name string) bool { return strings.Contains(name, "*") }

// Match returns, in ascending order, the names that a pattern stands for, where *
// is any run of characters. An exact name wins, even if it holds a *. No match is
// an error. Each pattern is resolved once, so the caller must not modify the result.
func (b *Index) Match(pattern string) ([]int32, error) {
	m := &b.patterns
	found, known := m.found[pattern]
	if !known {
		if k, ok := b.Find([]byte(pattern)); ok {
			return []int32{k}, nil
		}
		if !IsPattern(pattern) {
			return nil, errors.New(b.Unknown([]byte(pattern)))
		}
		if m.comparisons > maxComparisons {
			return nil, ErrTooManyPatterns
		}
		if m.found == nil {
			m.found, m.plain = map[string][]int32{}, b.plainNames()
		}
		found = m.search(strings.Split(plainForm(pattern), "*"))
		m.found[pattern] = found
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("no %s matches %s", b.Noun, text.Quote(pattern))
	}
	return found, nil
}

func (b *Index) plainNames() []string {
	if b.ascii {
		return b.Names
	}
	plain := make([]string, len(b.Names))
	for k, name := range b.Names {
		plain[k] = plainForm(name)
	}
	return plain
}

// search takes the parts of a pattern between its wildcards.
func (m *matcher) search(parts []string) (found []int32) {
	parts = slices.Concat(parts[:1], slices.DeleteFunc(slices.Clone(parts[1:len(parts)-1]), func(part string) bool { return part == "" }), parts[len(parts)-1:])
	if parts[0] == "" || len(m.found) < scansBeforeSorting {
		m.comparisons += len(m.plain)
		for k, name := range m.plain {
			if fits(name, parts) {
				found = append(found, int32(k))
			}
		}
		return found
	}
	for _, k := range m.from(parts[0]) {
		if m.comparisons++; !strings.HasPrefix(m.plain[k], parts[0]) {
			break
		}
		if fits(m.plain[k], parts) {
			found = append(found, k)
		}
	}
	slices.Sort(found)
	return found
}

// from returns the names in sorted order, from the first that may start with prefix.
func (m *matcher) from(prefix string) []int32 {
	if m.sorted == nil {
		m.sorted = make([]int32, len(m.plain))
		for k := range m.sorted {
			m.sorted[k] = int32(k)
		}
		slices.SortFunc(m.sorted, func(j, k int32) int { return strings.Compare(m.plain[j], m.plain[k]) })
	}
	first, _ := slices.BinarySearchFunc(m.sorted, prefix, func(k int32, prefix string) int { return strings.Compare(m.plain[k], prefix) })
	return m.sorted[first:]
}

// fits takes each inner part at its first place, which leaves the most room for the rest, so it never backtracks.
func fits(name string, parts []string) bool {
	if strings.HasPrefix(name, Reserved) {
		return false
	}
	last := len(parts) - 1
	name, ok := strings.CutPrefix(name, parts[0])
	if ok {
		name, ok = strings.CutSuffix(name, parts[last])
	}
	for k := 1; ok && k < last; k++ {
		_, name, ok = strings.Cut(name, parts[k])
	}
	return ok
}
