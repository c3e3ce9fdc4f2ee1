package watch_test

import (
	"fmt"
	"strings"
	"testing"

	"lpscreen/internal/input/names"
	"lpscreen/internal/watch"
)

func newSelection(rows, columns []string) *watch.Selection {
	return &watch.Selection{
		Rows:    watch.Names{List: rows, Matcher: names.NewIndex("row", rows)},
		Columns: watch.Names{List: columns, Matcher: names.NewIndex("column", columns)},
	}
}

func TestSelectionResolvesWhatIsAskedFor(t *testing.T) {
	rows, columns := []string{"CO2", "cap_a", "cap_b", "both", "x*"}, []string{"coal", "gas", "both", "row:7", "a:b", "x1"}
	for asked, want := range map[string]string{
		"CO2 gas":                "row:CO2 column:gas",
		"price:cap* row:cap_b":   "price:cap_a price:cap_b row:cap_b",
		"gas column:*a* coal":    "column:gas column:coal column:a:b",
		"column:both price:both": "column:both price:both",
		"a:b column:a:b row:7":   "column:a:b column:row:7",
		"x*":                     "row:x*",
	} {
		s := newSelection(rows, columns)
		for what := range strings.FieldsSeq(asked) {
			if err := s.Watch(what); err != nil {
				t.Fatalf("%s: %v", what, err)
			}
		}
		if got := strings.Join(s.List().Keys(), " "); got != want {
			t.Errorf("%s gave %s, want %s", asked, got, want)
		}
	}
	for what, cause := range map[string]string{
		"":           "name what to watch",
		"both":       "write column:both, row:both or price:both",
		"c*":         "both a column and a row match",
		"price:gas":  "write column:gas",
		"column:CO2": "write row:CO2",
		"row:cap_c":  "did you mean",
		"row:z*":     "no row matches",
		"dual:CO2":   "column, row and price",
	} {
		if err := newSelection(rows, columns).Watch(what); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gave %v, want %q", what, err, cause)
		}
	}
}

func TestAMeasureNeedsAKeyOfItsOwn(t *testing.T) {
	s := newSelection(nil, nil)
	if first, second := s.Measure("co2", nil), s.Measure("co2", nil); first != nil || second == nil {
		t.Errorf("got %v, then %v", first, second)
	}
}

func TestLimits(t *testing.T) {
	rows := make([]string, watch.MaxItems/2)
	for i := range rows {
		rows[i] = fmt.Sprint("r", i)
	}
	s := newSelection(rows, []string{"x"})
	for _, what := range []string{"row:*", "price:*", "r0"} {
		if err := s.Watch(what); err != nil {
			t.Fatalf("%s: %v", what, err)
		}
	}
	if err := s.Watch("x"); err == nil || !strings.Contains(err.Error(), "at most") {
		t.Errorf("one too many gave %v", err)
	}
	most := watch.MaxStoredValues / watch.MaxItems
	if at, past := s.List().CheckBatch(most), s.List().CheckBatch(most+1); at != nil || past == nil {
		t.Errorf("at the limit: %v; past it: %v", at, past)
	}
}
