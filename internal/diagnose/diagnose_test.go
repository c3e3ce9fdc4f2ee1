package diagnose_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/diagnose"
	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
	"lpscreen/internal/sparse"
)

const workshop = `maximize 3 table + 2 chair
subject to
 LABOUR: 2 table + chair <= 10
 WOOD: table + chair <= 90
 TABLES: table >= 3
 CHAIRS: chair >= %v
end`

func Example() {
	ctx := context.Background()
	model, _ := modelfile.Read("workshop.lp", strings.NewReader(fmt.Sprintf(workshop, 5)))
	solution, _ := solve.Solve(ctx, model, 1)
	d, _ := diagnose.Diagnose(ctx, model, &lp.Change{}, model, solution.Y)
	fmt.Println(d.Conflict, d.Irreducible)
	fmt.Println(d.Relaxation)
	fmt.Println(d.OtherAlternatives())
	// Output:
	// [row LABOUR <= 10 row TABLES >= 3 row CHAIRS >= 5] true
	// [LABOUR needs 1 more]
	// [TABLES needs 0.5 less CHAIRS needs 1 less]
}

func solved(t *testing.T, m *lp.Model) *solve.Solution {
	t.Helper()
	solution, err := solve.Solve(t.Context(), m, 1)
	if err != nil || solution.Status == lp.Failed {
		t.Fatal(err, solution.Message)
	}
	return solution
}

func diagnosed(t *testing.T, base *lp.Model, change *lp.Change) (d *diagnose.Diagnosis, message string) {
	t.Helper()
	changed := new(lp.Editor).Apply(base, change)
	answer := &solved(t, changed).Answer
	d, err := diagnose.Diagnose(t.Context(), base, change, changed, answer.Y)
	if err != nil {
		t.Fatal(err)
	}
	return d, diagnose.Describe(base, change, changed, answer)
}

func feasibleWorkshop(t *testing.T) *lp.Model {
	t.Helper()
	m, err := modelfile.Read("workshop.lp", strings.NewReader(fmt.Sprintf(workshop, 2)))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAScenarioNamesItsOwnChangesFirst(t *testing.T) {
	base, inf := feasibleWorkshop(t), math.Inf(1)
	for first, change := range map[string]*lp.Change{
		"row CHAIRS >= 5 (changed)":               {RHS: []lp.Entry{{Index: 3, Value: 5}}},
		"bound chair <= 0 (changed)":              {Bounds: []lp.Bounds{{Column: 1}}},
		"bound chair <= -1 (changed)":             {Bounds: []lp.Bounds{{Column: 1, Upper: -1}}},
		"row LABOUR <= 10 (changed coefficients)": {Coefficients: []lp.Coefficient{{Row: 0, Column: 1, Value: 3}}},
		"row CAP <= 1 (new)":                      {Rows: []lp.Row{{Name: "CAP", Lower: -inf, Upper: 1, Entries: []lp.Entry{{Index: 0, Value: 1}}}}},
		"bound shelf >= 1 (new)":                  {Columns: []lp.Column{{Name: "shelf", Lower: 1, Upper: inf, Entries: []lp.Entry{{Index: 0, Value: 3}}}}},
	} {
		d, message := diagnosed(t, base, change)
		if !strings.HasPrefix(message, "these cannot all hold: "+first) || d.Conflict[0].String() != first || !d.Irreducible || len(d.Relaxation) == 0 {
			t.Errorf("want %s first in\n%s\n%s", first, message, d)
		}
	}
}

func TestCrossedSidesOfARow(t *testing.T) {
	m := feasibleWorkshop(t)
	m.RowLower[0] = 12
	d, _ := diagnosed(t, m.With(&lp.Change{}), &lp.Change{})
	if want := "row LABOUR >= 12, row LABOUR <= 10; the least relaxation that mends it: LABOUR needs 2 less; or else LABOUR needs 2 more"; !strings.HasSuffix(d.String(), want) {
		t.Errorf("%s, want %s", d, want)
	}
}

// randomModel has rows of every kind, and is infeasible more often than not.
func randomModel(random *rand.Rand) *lp.Model {
	rows, columns, inf := 6+random.IntN(10), 4+random.IntN(5), math.Inf(1)
	m := &lp.Model{A: sparse.NewMatrix(rows), Cost: make([]float64, columns)}
	for j := range columns {
		for i := range rows {
			if random.IntN(3) == 0 || i%columns == j {
				m.A.Push(int32(i), random.NormFloat64())
			}
		}
		m.A.EndColumn()
		m.ColNames = append(m.ColNames, fmt.Sprint("x", j))
		m.ColLower, m.ColUpper = append(m.ColLower, []float64{0, 0, -inf}[random.IntN(3)]), append(m.ColUpper, []float64{inf, 1 + random.Float64()}[random.IntN(2)])
	}
	for i := range rows {
		side := random.NormFloat64()
		sides := [][2]float64{{side, inf}, {-inf, side}, {side, side + 1}, {0, 0}}[random.IntN(4)]
		m.RowNames, m.RowLower, m.RowUpper = append(m.RowNames, fmt.Sprint("r", i)), append(m.RowLower, sides[0]), append(m.RowUpper, sides[1])
	}
	return m
}

func copyOf(m *lp.Model) *lp.Model {
	c, a := *m, *m.A
	c.A, a.Value = &a, slices.Clone(a.Value)
	c.ColLower, c.ColUpper, c.RowLower, c.RowUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper), slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	return &c
}

func boundOf(m *lp.Model, l diagnose.Limit) *float64 {
	names, sides := m.ColNames, map[bool][]float64{false: m.ColLower, true: m.ColUpper}
	if l.Row {
		names, sides = m.RowNames, map[bool][]float64{false: m.RowLower, true: m.RowUpper}
	}
	return &sides[l.Upper][slices.Index(names, l.Name)]
}

// only returns the model without any limits but the given ones.
func only(m *lp.Model, limits []diagnose.Limit) *lp.Model {
	c := copyOf(m)
	for k, sides := range [][]float64{c.ColUpper, c.ColLower, c.RowUpper, c.RowLower} {
		for v := range sides {
			sides[v] = math.Inf(-(k % 2))
		}
	}
	for _, l := range limits {
		*boundOf(c, l) = l.Bound
	}
	return c
}

func relaxed(m *lp.Model, share float64, relaxations ...diagnose.Relaxation) *lp.Model {
	c := copyOf(m)
	for _, r := range relaxations {
		*boundOf(c, r.Limit) += share * (r.To() - r.Bound)
	}
	return c
}

func inOtherUnits(m *lp.Model, random *rand.Rand) *lp.Model {
	c, factors := copyOf(m), make([]float64, m.Rows())
	for i := range factors {
		factors[i] = math.Pow10(random.IntN(13) - 6)
		c.RowLower[i] *= factors[i]
		c.RowUpper[i] *= factors[i]
	}
	for k, i := range c.A.Index {
		c.A.Value[k] *= factors[i]
	}
	return c
}

func names(d *diagnose.Diagnosis) (names []string) {
	for _, l := range d.Conflict {
		names = append(names, l.Name)
	}
	for _, r := range d.Relaxation {
		names = append(names, "relax "+r.Name)
	}
	return names
}

func TestConflictsAreIrreducibleAndRelaxationsJustEnough(t *testing.T) {
	random, tried := rand.New(rand.NewPCG(5, 6)), 0
	for trial := range 60 {
		m := randomModel(random)
		if solved(t, m).Status != lp.Infeasible {
			continue
		}
		tried++
		d, _ := diagnosed(t, m, &lp.Change{})
		want := func(m *lp.Model, status lp.Status, what string) {
			if got := solved(t, m).Status; got != status || !d.Irreducible {
				t.Fatalf("trial %d: %s is %s: %s", trial, what, got, d)
			}
		}
		want(only(m, d.Conflict), lp.Infeasible, "the conflict")
		for k := range d.Conflict {
			want(only(m, slices.Delete(slices.Clone(d.Conflict), k, k+1)), lp.Optimal, "a part of the conflict")
		}
		want(relaxed(m, 1+1e-6, d.Relaxation...), lp.Optimal, "the relaxed model")
		want(relaxed(m, 0.99, d.Relaxation...), lp.Infeasible, "a smaller relaxation")
		for _, r := range d.Alternatives {
			want(relaxed(m, 1+1e-6, r), lp.Optimal, "an alternative")
		}
		if other, _ := diagnosed(t, inOtherUnits(m, random), &lp.Change{}); !slices.Equal(names(d), names(other)) {
			t.Errorf("trial %d: %v, but in other units %v", trial, names(d), names(other))
		}
	}
	if tried < 20 {
		t.Errorf("only %d models were infeasible", tried)
	}
}

func TestASearchThatIsCutShortSaysSo(t *testing.T) {
	base, change := feasibleWorkshop(t), &lp.Change{RHS: []lp.Entry{{Index: 3, Value: 5}}}
	changed := base.With(change)
	ray := solved(t, changed).Y
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	d, err := diagnose.Diagnose(ctx, base, change, changed, ray)
	if !errors.Is(err, context.Canceled) || len(d.Conflict) < 3 || !strings.Contains(d.String(), "not proven irreducible") {
		t.Errorf("%v: %s", err, d)
	}
}
