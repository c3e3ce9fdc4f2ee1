package sensitivity_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"lpscreen/internal/input/candidates"
	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
)

func open(t *testing.T, name string) *os.File {
	file, err := os.Open(filepath.Join("testdata", "awkward", name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64) // a blank is zero
	return value
}

// Each of these models once got a wrong answer, or none. The references are in rational arithmetic.
func TestModelsWithAwkwardNumbers(t *testing.T) {
	lines, err := csv.NewReader(open(t, "expected.csv")).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	wanted := map[string]map[string][]string{}
	for _, line := range lines[1:] {
		if wanted[line[0]] == nil {
			wanted[line[0]] = map[string][]string{}
		}
		wanted[line[0]][line[1]] = line[2:]
	}
	for name, want := range wanted {
		model, err := modelfile.Read(name, open(t, name))
		if err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { checkAwkward(t, name, model, want) })
		t.Run(name+" in a larger model", func(t *testing.T) { checkAwkward(t, name, lptest.Padded(model, len(name)%2 == 0), want) })
	}
}

func checkAwkward(t *testing.T, name string, model *lp.Model, want map[string][]string) {
	base := newBase(t, model)
	if own, stated := want[""]; stated {
		if objective := number(own[1]); math.Abs(base.Solution.Objective-objective) > 1e-12*math.Abs(objective) {
			t.Errorf("the base's objective is %v, want %v", base.Solution.Objective, objective)
		}
		if len(want) == 1 {
			return
		}
	}
	list, err := candidates.Read(t.Context(), name, open(t, strings.TrimSuffix(name, filepath.Ext(name))+".jsonl"), model, candidates.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer list.Close()
	for _, method := range methods {
		s := base.NewScreener(sensitivity.Options{Method: method, BreakEven: strings.HasPrefix(name, "be_")})
		for change, err := range list.All() {
			if err != nil {
				t.Fatal(err)
			}
			got, line := screen(t, s, change), want[change.Name]
			if fault := broken(&got, lp.Status(line[0]), number(line[1]), number(line[2])); fault != "" {
				t.Errorf("%s, %s, %s: %s", change.Name, method, got.Branch, fault)
			}
			if cost := got.BreakEvenCost; line[3] != "" && (!cost.Valid || cost.Value != number(line[3]) && !near(cost.Value, number(line[3]))) {
				t.Errorf("%s, %s: the break-even cost is %v, want %s", change.Name, method, cost, line[3])
			}
		}
	}
}

// Seven shares of 0.142857142857143 add up to more than one, and three of 0.333333333333 to less.
func TestRoundedSharesStayFeasible(t *testing.T) {
	for _, c := range []struct {
		parts  int
		share  float64
		status lp.Status
	}{{7, 0.142857142857143, lp.Optimal}, {3, 0.333333333333, lp.Optimal}, {3, 0.3333, lp.Infeasible}} {
		const total = 7e6
		// Each part is its share of the first column, and the parts add up to it.
		change := &lp.Change{Columns: []lp.Column{{Name: "total", Lower: total, Upper: total}}}
		sum := lp.Row{Name: "sum"}
		for _, model := range []*lp.Model{workshop(), lptest.Padded(workshop(), true)} {
			first := int32(model.Cols())
			change.Columns, change.Rows, sum.Entries = change.Columns[:1], nil, []lp.Entry{{Index: first, Value: -1}}
			for k := range int32(c.parts) {
				change.Columns = append(change.Columns, lp.Column{Name: "part", Cost: 1, Upper: inf})
				change.Rows = append(change.Rows, lp.Row{Name: "share", Entries: []lp.Entry{{Index: first, Value: -c.share}, {Index: first + 1 + k, Value: 1}}})
				sum.Entries = append(sum.Entries, lp.Entry{Index: first + 1 + k, Value: 1})
			}
			change.Rows = append(change.Rows, sum)
			base := newBase(t, model)
			for _, method := range methods {
				got := screen(t, base.NewScreener(sensitivity.Options{Method: method}), change)
				if got.Status != c.status || c.status == lp.Optimal && !near(got.ObjectiveChange.Value, total) {
					t.Errorf("%v, %d rows, %s: got %+v", c.share, model.Rows(), method, got)
				}
			}
			if c.status == lp.Optimal && !near(newBase(t, model.With(change)).Solution.Objective, total+10) {
				t.Errorf("%v, %d rows: the model is not solved as a base", c.share, model.Rows())
			}
		}
	}
}
