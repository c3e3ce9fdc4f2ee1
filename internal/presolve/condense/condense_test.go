package condense_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/presolve/condense"
	"lpscreen/internal/simplex"
	"lpscreen/internal/sparse"
)

var inf = math.Inf(1)

func ExampleAlways() {
	// min x + 3y with x − 2y = 0, x + y ≥ 3 and x, y ≥ 0. The rules leave nothing to solve.
	model := &lp.Model{
		Cost: []float64{1, 3}, ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf},
		A:        &sparse.Matrix{Rows: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, 1, -2, 1}},
		RowLower: []float64{0, 3}, RowUpper: []float64{0, inf},
	}
	condensed := condense.Always(model)
	optimum, partition := condensed.Expand(&lp.Answer{}, lp.Partition{Confirmed: true})
	fmt.Println(condensed.Model.Rows(), optimum.X, partition.Rows[1], partition.Confirmed)
	// Output: 0 [2 1] at_lower true
}

// network draws a closed network with parallel arcs, limits that repeat a shared capacity, a
// capacity that costs nothing, and a row that cannot bind. A dear ring keeps it feasible.
func network(r *rand.Rand) *lp.Model {
	nodes := 4 + r.Int32N(12)
	var change lp.Change
	total := 0.0
	for i := range nodes {
		supply := float64(r.IntN(5) * r.IntN(2))
		if total += supply; i == nodes-1 {
			supply -= total
		}
		change.Rows = append(change.Rows, lp.Row{Lower: supply, Upper: supply})
	}
	arc := func(from, to int32, cost, upper float64) int32 {
		change.Columns = append(change.Columns, lp.Column{Cost: cost, Upper: upper, Entries: []lp.Entry{{Index: from, Value: 1}, {Index: to, Value: -1}}})
		return int32(len(change.Columns) - 1)
	}
	limit := func(upper float64, entries ...lp.Entry) {
		change.Rows = append(change.Rows, lp.Row{Lower: -inf, Upper: upper, Entries: entries})
	}
	change.Columns = append(change.Columns, lp.Column{Upper: inf})
	for i := range nodes {
		ring, other := arc(i, (i+1)%nodes, 9, inf), (i+1+r.Int32N(nodes-1))%nodes
		capacity := float64(r.IntN(5))
		first, second := arc(i, other, float64(r.IntN(4)), capacity), arc(i, other, float64(r.IntN(4)), []float64{capacity, inf}[r.IntN(2)])
		switch r.IntN(5) {
		case 0:
			limit(capacity, lp.Entry{Index: first, Value: 1}, lp.Entry{Index: second, Value: 1})
			limit(20, lp.Entry{Index: first, Value: 1}, lp.Entry{Index: second, Value: 2})
		case 1:
			limit(0, lp.Entry{Index: ring, Value: 1}, lp.Entry{Index: 0, Value: -1})
		}
	}
	return (&lp.Model{A: sparse.NewMatrix(0)}).With(&change)
}

func interior(t *testing.T, model *lp.Model) ipm.Outcome {
	t.Helper()
	form, err := ipm.NewForm(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	run, err := new(ipm.Solver).Solve(t.Context(), form, ipm.Goal{Partition: true})
	if err != nil || run.Status != lp.Optimal {
		t.Fatalf("the solve ends as %s (%v)", run.Status, err)
	}
	return run
}

// strict reports whether each variable on a bound has a multiplier, as the partition claims.
func strict(model *lp.Model, optimum *lp.Answer, partition lp.Partition) bool {
	multipliers := slices.Concat(model.ReducedCosts(optimum.Y), optimum.Y)
	for v, place := range slices.Concat(partition.Cols, partition.Rows) {
		if place != lp.Fixed && (place == lp.Between) != (math.Abs(multipliers[v]) < 1e-9) {
			return false
		}
	}
	return true
}

func TestOptimaComeBackWithTheirPartitionAndBasis(t *testing.T) {
	const seeds = 1500
	confirmed, bases, share := 0, 0, 0.0
	for seed := range seeds {
		r := lptest.Rand(seed)
		model := network(r)
		if seed%3 != 0 {
			model, _ = lptest.Model(r, lptest.AnyShape(seed, r))
		}
		c := condense.Always(model)
		if c == nil {
			t.Fatalf("seed %d: a model with an optimum is given up", seed)
		}
		share += c.Share() / seeds
		run := interior(t, c.Model)
		optimum, partition := c.Expand(&run.Answer, run.Partition)
		if _, err := new(lp.Checker).Check(model, &optimum); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if want := interior(t, model).Partition; partition.Confirmed && want.Confirmed {
			confirmed++
			if !slices.Equal(partition.Cols, want.Cols) || !slices.Equal(partition.Rows, want.Rows) || !strict(model, &optimum, partition) {
				t.Errorf("seed %d: the partition is\n%v, want\n%v", seed, partition, want)
			}
		}
		vertex, basis := simplex.Push(t.Context(), c.Model, run.X, run.Y)
		if _, err := simplex.NewVertex(model, c.ExpandBasis(&vertex, basis)); err == nil {
			bases++
		}
	}
	if confirmed < seeds*95/100 || bases < seeds-2 || share > 0.6 {
		t.Errorf("%d partitions are confirmed, %d bases are optimal, and %.2f of a model is left", confirmed, bases, share)
	}
}

// Each row of a dead end forces the next, and needs a dual beyond that one's.
func TestDualsStayModestAlongADeadEnd(t *testing.T) {
	const length = 500
	var chain lp.Change
	for k := range int32(length) {
		chain.Columns = append(chain.Columns, lp.Column{Cost: -1, Upper: inf})
		row := lp.Row{Entries: []lp.Entry{{Index: k, Value: 1}}}
		if k > 0 {
			row.Entries = append(row.Entries, lp.Entry{Index: k - 1, Value: -1})
		}
		chain.Rows = append(chain.Rows, row)
	}
	model := (&lp.Model{A: sparse.NewMatrix(0)}).With(&chain)
	optimum, partition := condense.Always(model).Expand(&lp.Answer{}, lp.Partition{Confirmed: true})
	if least := slices.Min(optimum.Y); !partition.Confirmed || !strict(model, &optimum, partition) || least < -10*length {
		t.Errorf("the duals reach %g, and the partition is %v", least, partition)
	}
}

func TestAModelWithoutAnOptimumIsLeftWhole(t *testing.T) {
	row := &sparse.Matrix{Rows: 1, Start: []int32{0, 1, 2}, Index: []int32{0, 0}, Value: []float64{1, 1}}
	for name, model := range map[string]*lp.Model{
		"infeasible": {A: row, Cost: []float64{1, 1}, ColLower: []float64{0, 0}, ColUpper: []float64{1, 1}, RowLower: []float64{3}, RowUpper: []float64{inf}},
		"unbounded":  {A: row, Cost: []float64{-1, 1}, ColLower: []float64{0, 0}, ColUpper: []float64{inf, 1}, RowLower: []float64{3}, RowUpper: []float64{inf}},
	} {
		if condense.Always(model) != nil {
			t.Errorf("the %s model is condensed", name)
		}
	}
}
