package solve

import (
	"testing"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/presolve/condense"
)

func TestARunThatStallsEndsAtAVertexOfTheCondensedModel(t *testing.T) {
	for seed := range 40 {
		r := lptest.Rand(seed)
		model, objective := lptest.Model(r, lptest.AnyShape(seed, r))
		core := condense.Always(model)
		run := ipm.Outcome{Answer: lp.Answer{Status: lp.Failed, X: make([]float64, core.Model.Cols()), Y: make([]float64, core.Model.Rows())}}
		if _, err := endAtVertex(t.Context(), core.Model, &run); err != nil || run.Status != lp.Optimal {
			t.Fatalf("seed %d: %s (%v)", seed, run.Status, err)
		}
		optimum, partition := core.Expand(&run.Answer, run.Partition)
		evidence, err := new(lp.Checker).Check(model, &optimum)
		if off := evidence.Objective - objective; err != nil || off*off > 1e-16 || partition.Confirmed {
			t.Errorf("seed %d: %g for %g, confirmed: %t (%v)", seed, evidence.Objective, objective, partition.Confirmed, err)
		}
	}
}
