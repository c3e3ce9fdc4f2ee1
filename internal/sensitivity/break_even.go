package sensitivity

import (
	"context"
	"math"
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// Let φ(t) be the best objective of the base when a column a runs at the level t for
// free. At the cost γ the column improves a minimisation if φ(t) + γt < φ(0) for some
// t within its bounds. As φ is convex, the least t decides, and the break-even cost is
//
//	γ* = −(φ(t) − φ(0))/t  at the lower bound t > 0,  or  γ* = −φ′(0⁺).
//
// By duality −φ′(0⁺) is the least aᵀy over all optimal duals: the paper's problem P1.
// It is found from the primal side, as the optimum of the base's tangent cone with
// the column fixed at one. No feasible solution means that no cost makes it pay.

// cone is the base with only the bounds that bind at its optimum, moved to zero.
type cone struct {
	model  *lp.Model
	vertex *simplex.Vertex // nil if the base has none
}

func (b *Base) newCone(ctx context.Context) (*cone, error) {
	basis, err := b.basis.get(ctx)
	if err != nil {
		return nil, err
	}
	partition := b.Solution.Partition
	if basis != nil {
		if x, ok := b.vertexLevels(ctx); ok {
			partition = solve.GuessPartition(b.Model, x)
		} else {
			basis = nil
		}
	}
	model := *b.Model
	model.Offset = 0
	model.ColLower, model.ColUpper = coneBounds(partition.Cols)
	model.RowLower, model.RowUpper = coneBounds(partition.Rows)
	c := &cone{model: &model}
	if basis != nil {
		if vertex, err := simplex.NewVertex(c.model, basis); err == nil {
			c.vertex = vertex
		}
	}
	return c, ctx.Err()
}

func (b *Base) vertexLevels(ctx context.Context) (x []float64, ok bool) {
	vertex, err := b.vertex.get(ctx)
	if err != nil || vertex == nil {
		return nil, false
	}
	answer, _, err := vertex.NewPivoter().Solve(ctx, &lp.Change{}, b.pivotBudget())
	if err != nil || answer.Status != lp.Optimal {
		return nil, false
	}
	return answer.X, true
}

func coneBounds(places []lp.Place) (lower, upper []float64) {
	lower, upper = make([]float64, len(places)), make([]float64, len(places))
	for v, place := range places {
		if place == lp.Between || place == lp.AtUpper {
			lower[v] = math.Inf(-1)
		}
		if place == lp.Between || place == lp.AtLower {
			upper[v] = math.Inf(1)
		}
	}
	return lower, upper
}

// breakEven fills Result.BreakEvenCost. A column that can only be negative is judged in that direction.
func (s *Screener) breakEven() error {
	column := s.change.Plain()
	if !s.options.BreakEven || column == nil {
		return nil
	}
	level := min(max(0, column.Lower), column.Upper)
	direction := 1.0
	if column.Upper <= 0 && column.Lower < 0 {
		direction = -1
	}
	var (
		slope float64
		err   error
	)
	switch {
	case column.Lower == 0 && column.Upper == 0:
		slope = s.base.Model.Sense() * math.Inf(1)
	case level != 0:
		slope, err = s.secant(fixedAt(column, level))
		slope /= math.Abs(level)
	default:
		slope, err = s.tangent(fixedAt(column, direction))
	}
	switch {
	case err != nil:
	case math.IsNaN(slope):
		s.result.Message = strings.TrimPrefix(s.result.Message+"; no break-even cost passed the check", "; ")
	default:
		if math.Abs(slope) <= priceTolerance*(math.Abs(column.Cost)+s.base.costUnit) {
			slope = 0
		}
		s.result.BreakEvenCost = Some(0 - slope*direction)
		s.note(Step{Kind: BrokeEven, Value: s.result.BreakEvenCost.Value})
	}
	return err
}

func fixedAt(column *lp.Column, level float64) *lp.Change {
	return &lp.Change{Columns: []lp.Column{{Lower: level, Upper: level, Entries: column.Entries}}}
}

// secant returns φ(t) − φ(0). Like tangent, it returns NaN if that cannot be verified.
func (s *Screener) secant(fixed *lp.Change) (float64, error) {
	result, err := s.base.NewScreener(Options{Method: Hybrid}).Screen(s.ctx, fixed)
	return s.valueOf(result.Status, result.ObjectiveChange.Value), err
}

// tangent returns the optimum of the cone with the column fixed.
func (s *Screener) tangent(fixed *lp.Change) (float64, error) {
	c, err := use(&s.candidate, &s.base.cone)
	if err != nil {
		return 0, err
	}
	model := s.coneEditor.Apply(c.model, fixed)
	if c.vertex != nil {
		if s.conePivoter == nil {
			s.conePivoter = c.vertex.NewPivoter()
		}
		answer, _, err := s.conePivoter.Solve(s.ctx, fixed, s.base.pivotBudget())
		if err != nil {
			return 0, err
		}
		if evidence, ok := s.checker.MeasureNear(c.vertex.Anchor(), fixed, model, answer); ok {
			return s.valueOf(answer.Status, evidence.Objective), nil
		}
	}
	solution, err := solve.Solve(s.ctx, model, 1)
	if err != nil {
		return 0, err
	}
	return s.valueOf(solution.Status, solution.Objective), nil
}

func (s *Screener) valueOf(status lp.Status, objective float64) float64 {
	switch status {
	case lp.Optimal:
		return objective
	case lp.Infeasible:
		return s.base.Model.Sense() * math.Inf(1)
	default:
		return math.NaN()
	}
}
