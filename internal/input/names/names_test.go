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
