package names

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func ExampleIndex_Match() {
	rows := NewIndex("row", []string{"demand_north", "supply", "demand_south", "a*b", "acb", Reserved + "one"})
	for _, pattern := range []string{"demand*", "*", "a*b", "oil*", "suply"} {
		fmt.Println(rows.Match(pattern))
	}
	// Output:
	// [0 2] <nil>
	// [0 1 2 3 4] <nil>
	// [3] <nil>
	// [] no row matches "oil*"
	// [] unknown row "suply"; did you mean "supply"?
}

func TestPatternsAgreeWithRegularExpressions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	word := func(letters ...string) (w string) {
		for range 1 + r.IntN(6) {
			w += letters[r.IntN(len(letters))]
		}
		return w
	}
	var list []string
	for range 200 {
		list = append(list, word("a", "b", "é"))
	}
	slices.Sort(list)
	list = slices.Compact(list)
	r.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	index := NewIndex("row", list)
	for range 500 { // enough for the names to be sorted on the way
		pattern := word("a", "b", "é", "*")
		expression := regexp.MustCompile("^" + strings.ReplaceAll(pattern, "*", ".*") + "$")
		var want []int32
		for k, name := range list {
			if expression.MatchString(name) {
				want = append(want, int32(k))
			}
		}
		if got, err := index.Match(pattern); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Fatalf("%s matches %v (%v), want %v", pattern, got, err, want)
		}
	}
}

func TestPatternsAreResolvedOnceAndWithinALimit(t *testing.T) {
	index := NewIndex("row", []string{"a", "b"})
	if _, err := index.Match("*a"); err != nil {
		t.Fatal(err)
	}
	index.patterns.comparisons = maxComparisons + 1
	if _, err := index.Match("*a"); err != nil {
		t.Errorf("a known pattern gave %v", err)
	}
	if _, err := index.Match("*b"); !errors.Is(err, ErrTooManyPatterns) {
		t.Errorf("a new pattern gave %v", err)
	}
}

// numbered returns distinct names on both sides of the length at which a name stops being its own key.
func numbered(n int) *List {
	var list List
	for k := range n {
		list.Add(fmt.Appendf(nil, []string{"%d", "x%d", "x%dé", "flow_%d"}[k%4], k))
	}
	return &list
}

func TestTableAgreesWithAMap(t *testing.T) {
	list := numbered(5000)
	for _, name := range []string{"", "a", "a\x00", "a\x00\x00", "aa", "aaa", "aaaa", "aaaaaaaa", "aaaaaaa\x80", "aaaaaaaaa", "a", "x1"} {
		list.Add([]byte(name))
	}
	var single, batched Table
	numbers, want := batched.AddAll(list, nil), map[string]int32{}
	for k, name := range list.Strings() {
		first, seen := want[name]
		if !seen {
			first = int32(len(want))
			want[name] = first
		}
		if _, found := single.Find([]byte(name)); found != seen {
			t.Fatalf("%q: found is %v", name, found)
		}
		if got, isNew := single.Add([]byte(name)); got != first || isNew == seen || numbers[k] != first || string(single.Name(got)) != name {
			t.Fatalf("%q has the numbers %d and %d, want %d", name, got, numbers[k], first)
		}
	}
}

// BenchmarkTable numbers a million names, as a large file of candidates needs, beside a Go map.
func BenchmarkTable(b *testing.B) {
	list := numbered(1_000_000)
	b.Run("table", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			var table Table
			for k := range int32(list.Len()) {
				table.Add(list.Name(k))
			}
		}
	})
	b.Run("map", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			table := map[string]int32{}
			for k := range int32(list.Len()) {
				if _, ok := table[string(list.Name(k))]; !ok {
					table[string(list.Name(k))] = k
				}
			}
		}
	})
}
