package ipm

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// Certify is for a model on which a run failed. It decides whether the model is
// infeasible or unbounded by two auxiliary models, which always have an optimum.
// Ray and feasible are what is known already, or empty. The status is lp.Failed
// if the model seems to have an optimum.
func Certify(ctx context.Context, model *lp.Model, feasible, ray []float64) (Outcome, error) {
	var (
		out    Outcome
		solver Solver
		test   tester
	)
	solve := func(auxiliary *lp.Model) (lp.Answer, error) {
		form, err := NewForm(ctx, auxiliary)
		if err != nil {
			return lp.Answer{}, err
		}
		run, err := solver.Solve(ctx, form, Goal{Partition: true})
		out.Iterations += run.Iterations
		return run.Clone(), err
	}
	holds := func(claim lp.Answer) bool {
		out.Answer = claim
		return test.passes(model, &claim)
	}

	if len(feasible) == 0 {
		elastic, err := solve(elasticModel(model))
		if err != nil || holds(lp.Answer{Status: lp.Infeasible, Y: elastic.Y}) {
			return out, err
		}
		feasible = elastic.X[:model.Cols()]
	}
	if test.violation(model, feasible) <= residualTolerance {
		if len(ray) == 0 {
			cone, err := solve(rayModel(model))
			if err != nil {
				return out, err
			}
			ray = cone.X
		}
		if holds(lp.Answer{Status: lp.Unbounded, X: feasible, Ray: ray}) {
			return out, nil
		}
	}
	return Outcome{Answer: lp.Answer{Status: lp.Failed}, Stop: Stalled, Iterations: out.Iterations}, nil
}

// elasticModel minimises the total violation of the rows. At zero its solution is
// feasible, and above zero its duals are a Farkas ray.
func elasticModel(model *lp.Model) *lp.Model {
	a := model.A
	e := &lp.Model{
		A:        &sparse.Matrix{Rows: a.Rows, Start: slices.Clone(a.Start), Index: slices.Clone(a.Index), Value: slices.Clone(a.Value)},
		Cost:     make([]float64, model.Cols()),
		ColLower: slices.Clone(model.ColLower), ColUpper: slices.Clone(model.ColUpper),
		RowLower: model.RowLower, RowUpper: model.RowUpper,
	}
	for i := range model.Rows() {
		for _, sign := range []float64{1, -1} {
			if lp.Finite(lp.Weighed(sign, model.RowLower[i], model.RowUpper[i])) {
				e.A.Push(int32(i), sign)
				e.A.EndColumn()
				e.Cost, e.ColLower, e.ColUpper = append(e.Cost, 1), append(e.ColLower, 0), append(e.ColUpper, math.Inf(1))
			}
		}
	}
	return e
}

// rayModel optimises over the directions that meet no bound, with entries up to one.
func rayModel(model *lp.Model) *lp.Model {
	cone := func(bounds []float64, missing float64) []float64 {
		out := make([]float64, len(bounds))
		for k, bound := range bounds {
			if !lp.Finite(bound) {
				out[k] = missing
			}
		}
		return out
	}
	return &lp.Model{
		Maximize: model.Maximize, A: model.A, Cost: model.Cost,
		ColLower: cone(model.ColLower, -1), ColUpper: cone(model.ColUpper, 1),
		RowLower: cone(model.RowLower, math.Inf(-1)), RowUpper: cone(model.RowUpper, math.Inf(1)),
	}
}
