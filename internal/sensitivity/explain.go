package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
)

// Explanation tells a planner why a candidate got its result.
type Explanation struct {
	Result        Result
	Maximize      bool
	BaseObjective float64
	// Steps tell what the procedure tried, and what it found.
	Steps []Step
	// Prices has, for each added column, its cost and the rows it uses.
	Prices []ColumnPrices
	// Moves lists the activities whose level differs from the base's: the added
	// ones, then the largest move first. For an unbounded result it lists those that grow along the ray.
	Moves []diagnose.Move
	// Conflict lists, for an infeasible result, the rows and bounds in the
	// certificate, the heaviest first.
	Conflict []diagnose.Weight
}

// ColumnPrices breaks down the reduced cost of an added column:
// ReducedCost = Cost − Σ Rows[k].Charge.
type ColumnPrices struct {
	Column            string
	Cost, ReducedCost float64
	Rows              []RowPrice // the largest charge first
}

// RowPrice is what one row charges a column.
type RowPrice struct {
	Row         string
	Coefficient float64
	Price       float64           // the base's dual
	Charge      float64           // Coefficient × Price
	NewPrice    Optional[float64] // the dual that proves the new optimum
}

// Explain is Screen with the reasons.
func (s *Screener) Explain(ctx context.Context, change *lp.Change) (*Explanation, error) {
	base := s.base.Model
	e := &Explanation{Maximize: base.Maximize, BaseObjective: s.base.Solution.Objective}
	var err error
	if e.Result, err = s.screen(ctx, change, &e.Steps); err != nil {
		return nil, err
	}
	var newPrices []float64
	switch answer := s.Answer(); {
	case answer.Status != e.Result.Status:
	case answer.Status == lp.Optimal:
		newPrices, e.Moves = answer.Y, s.moves()
	case answer.Status == lp.Unbounded:
		e.Moves = diagnose.Growth(base, change, s.changed(), answer)
	case answer.Status == lp.Infeasible:
		e.Conflict = diagnose.Conflict(base, change, s.changed(), answer.Y)
	}
	for _, column := range change.Columns {
		e.Prices = append(e.Prices, s.prices(&column, newPrices))
	}
	return e, nil
}

func (s *Screener) prices(column *lp.Column, newPrices []float64) ColumnPrices {
	p := ColumnPrices{Column: column.Name, Cost: column.Cost, ReducedCost: column.Cost}
	for _, entry := range column.Entries {
		row := RowPrice{Row: s.change.RowName(s.base.Model, int(entry.Index)), Coefficient: entry.Value}
		if prices := s.base.Solution.Y; int(entry.Index) < len(prices) {
			row.Price, row.Charge = prices[entry.Index], entry.Value*prices[entry.Index]+0
		}
		if newPrices != nil {
			row.NewPrice = Some(newPrices[entry.Index])
		}
		p.ReducedCost -= row.Charge
		p.Rows = append(p.Rows, row)
	}
	slices.SortStableFunc(p.Rows, func(a, b RowPrice) int { return cmp.Compare(math.Abs(b.Charge), math.Abs(a.Charge)) })
	return p
}

func (s *Screener) moves() (moves []diagnose.Move) {
	base := s.base.Solution.X
	for j, after := range s.Answer().X {
		move := diagnose.Move{Column: s.change.ColName(s.base.Model, j), After: after, Added: j >= len(base)}
		if !move.Added {
			move.Before = base[j]
		}
		if !sameLevel(move.Before, after) {
			moves = append(moves, move)
		}
	}
	diagnose.SortMoves(moves)
	return moves
}

func sameLevel(a, b float64) bool { return math.Abs(a-b) <= levelNoise*(1+math.Abs(a)) }
