package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// resultColumns lists the fields of sensitivity.Result.
const resultColumns = `candidate, status, branch, objective, objective_change, activity, reduced_cost, break_even_cost,
	iterations, pivots, cold_iterations, start_feasible, primal_residual, dual_residual, gap, seconds, message`

// Order is an order of results.
type Order string

// BestFirst is the order of the view lpscreen.ranking, and comes from an index.
const (
	InFileOrder Order = "position"
	BestFirst   Order = "CASE WHEN abs(gain) BETWEEN 1e-37 AND 1e38 THEN gain::real::float8 ELSE gain END DESC NULLS LAST, fault, position"
)

// Results streams the results of a batch that Store.Batch returned, as they stand at one moment.
// A limit of zero means all. The result that emit gets is overwritten by the next.
func (s *Store) Results(ctx context.Context, batch Batch, order Order, limit int, emit func(*sensitivity.Result) error) error {
	rows, err := s.pool.Query(ctx, `SELECT `+resultColumns+`, case_number, watched FROM lpscreen.result
		WHERE batch_id = $1 ORDER BY `+string(order)+` LIMIT nullif($2::bigint, 0)`, batch.ID, limit)
	if err != nil {
		return err
	}
	var (
		r                                                             sensitivity.Result
		status, branch, message                                       pgtype.Text
		objective, change, activity, reduced, even, primal, dual, gap pgtype.Float8
		pivots, cold                                                  pgtype.Int4
		caseNumber                                                    int
		watched                                                       []float64
		feasible                                                      pgtype.Bool
	)
	outcomes := batch.outcomesByNumber()
	float := func(x pgtype.Float8) optFloat { return optFloat{Value: x.Float64, Valid: x.Valid} }
	count := func(n pgtype.Int4) optInt { return optInt{Value: int(n.Int32), Valid: n.Valid} }
	_, err = pgx.ForEachRow(rows, []any{
		&r.Candidate, &status, &branch, &objective, &change, &activity, &reduced, &even,
		&r.Iterations, &pivots, &cold, &feasible, &primal, &dual, &gap, &r.Seconds, &message, &caseNumber, &watched,
	}, func() error {
		r.Status, r.Branch, r.Message = lp.Status(status.String), sensitivity.Branch(branch.String), message.String
		r.Objective, r.ObjectiveChange, r.Activity = float(objective), float(change), float(activity)
		r.ReducedCost, r.BreakEvenCost = float(reduced), float(even)
		r.Pivots, r.ColdIterations = count(pivots), count(cold)
		r.StartFeasible = sensitivity.Optional[bool]{Value: feasible.Bool, Valid: feasible.Valid}
		r.PrimalResidual, r.DualResidual, r.Gap = float(primal), float(dual), float(gap)
		r.Case, r.Watched = outcomes[caseNumber].Name, nil
		if watched != nil {
			r.Watched = make([]sensitivity.Reading, len(watched)) // emit may keep it
			for k, value := range watched {
				r.Watched[k] = sensitivity.Reading{Value: value, Base: outcomes[caseNumber].Watched[k]}
			}
		}
		return emit(&r)
	})
	return err
}
