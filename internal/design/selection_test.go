package design

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/watch"
)

func TestSelectionResolvesWhatIsAskedFor(t *testing.T) {
	model := &lp.Model{
		ObjectiveName: "COST",
		RowNames:      []string{"CO2", "cap_a", "cap_b", "both", "x*"},
		ColNames:      []string{"coal", "gas", "both", "row:7", "a:b", "x1"},
	}
	for asked, want := range map[string]string{
		"CO2 gas":                "row:CO2 column:gas",
		"price:cap* Row:cap_b":   "price:cap_a price:cap_b row:cap_b",
		"gas column:*a* coal":    "column:gas column:coal column:a:b",
		"column:both price:both": "column:both price:both",
		"a:b column:a:b row:7":   "column:a:b column:row:7",
		"x*":                     "row:x*",
	} {
		s := newSelection(model)
		for what := range strings.FieldsSeq(asked) {
			if err := s.watch(what); err != nil {
				t.Fatalf("%s: %v", what, err)
			}
		}
		if got := strings.Join(s.list.Keys(), " "); got != want {
			t.Errorf("%s gave %s, want %s", asked, got, want)
		}
	}
	for what, cause := range map[string]string{
		"":           "name what to watch",
		"both":       "write column:both, row:both or price:both",
		"c*":         "both a column and a row match",
		"price:gas":  "write column:gas",
		"column:CO2": "write row:CO2",
		"co2":        `unknown column or row "co2"; did you mean "CO2"?`,
		"row:z*":     "no row matches",
		"row:COST":   "that is the objective",
		"coal,gas":   "once for each name",
		"dual:CO2":   "column, row and price",
	} {
		if err := newSelection(model).watch(what); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gave %v, want %q", what, err, cause)
		}
	}
}

func TestAMeasureCannotTakeTheNameOfAnotherResultColumn(t *testing.T) {
	for name, allowed := range map[string]bool{
		"co2": true, "price": true, "scope:1": true, "objective": false, "case": false, "row:CO2": false, "base:co2": false, "change:co2": false,
	} {
		if err := newSelection(&lp.Model{}).measure(name, nil); (err == nil) != allowed {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestLimitsOfWatchedValues(t *testing.T) {
	rows := make([]string, watch.MaxItems/2)
	for i := range rows {
		rows[i] = fmt.Sprint("r", i)
	}
	s := newSelection(&lp.Model{RowNames: rows, ColNames: []string{"x"}})
	for _, what := range []string{"row:*", "price:*", "r0"} {
		if err := s.watch(what); err != nil {
			t.Fatalf("%s: %v", what, err)
		}
	}
	if err := s.watch("x"); !errors.Is(err, errTooManyItems) {
		t.Errorf("one too many gave %v", err)
	}
	most := watch.MaxStoredValues / watch.MaxItems
	if at, past := s.list.CheckBatch(most), s.list.CheckBatch(most+1); at != nil || past == nil {
		t.Errorf("at the limit: %v; past it: %v", at, past)
	}
}
