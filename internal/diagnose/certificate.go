// Package diagnose reads a certificate in the user's terms: which rows and bounds
// conflict, and which activities grow without limit.
package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"lpscreen/internal/lp"
)

const (
	// certificateNoise is the share of a ray's largest entry below which an entry is not named.
	certificateNoise = 1e-7
	// namedInMessage is the number of rows, bounds or activities that a message names.
	namedInMessage = 5
)

// Move is the level of an activity before and after a change. Along a ray, After
// is Before plus one unit of the ray.
type Move struct {
	Column        string
	Before, After float64
	Added         bool // the change added this column
}

// Weight is one side of a row or one bound of a column in a proof of infeasibility.
type Weight struct {
	Name  string
	Row   bool // a row, not a column bound
	Upper bool // the upper side
	Bound float64
	Share float64 // of the whole certificate, from 0 to 1
}

// Describe returns the message of an infeasible or unbounded answer for the changed model, and otherwise nothing.
func Describe(base *lp.Model, change *lp.Change, changed *lp.Model, answer *lp.Answer) string {
	switch answer.Status {
	case lp.Infeasible:
		weights := Conflict(base, change, changed, answer.Y)
		if _, crossed := changed.Crossed(); !crossed {
			// That activities cannot be negative is no news.
			weights = slices.DeleteFunc(weights, func(w Weight) bool { return !w.Row && !w.Upper && w.Bound == 0 })
		}
		return "these cannot all hold: " + firstFew(weights, func(w Weight) string {
			kind, relation := "bound", ">="
			if w.Row {
				kind = "row"
			}
			if w.Upper {
				relation = "<="
			}
			return fmt.Sprintf("%s %s %s %.6g", kind, w.Name, relation, w.Bound)
		})
	case lp.Unbounded:
		return "these grow without limit: " + firstFew(Growth(base, change, changed, answer), func(m Move) string {
			if m.After < m.Before {
				return m.Column + " (downwards)"
			}
			return m.Column
		})
	default:
		return ""
	}
}

func firstFew[T Weight | Move](items []T, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), namedInMessage)] {
		names = append(names, name(item))
	}
	if more := len(items) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(names, ", ")
}

// Conflict lists the sides and bounds that a Farkas ray adds up. Each weighs what it
// adds to the sum, so the shares do not depend on the units of a row. Those at zero add
// nothing, and follow in the order of their multipliers.
func Conflict(base *lp.Model, change *lp.Change, changed *lp.Model, y []float64) []Weight {
	type entry struct {
		Weight
		multiplier float64
	}
	var entries []entry
	total := 0.0
	add := func(v int, multiplier float64) {
		lower, upper := changed.Bounds(v)
		w := Weight{Row: v >= changed.Cols(), Upper: multiplier < 0, Bound: lp.Weighed(multiplier, lower, upper)}
		if !lp.Finite(w.Bound) {
			return
		}
		if w.Row {
			w.Name = change.RowName(base, v-changed.Cols())
		} else {
			w.Name = change.ColName(base, v)
		}
		w.Share = math.Abs(multiplier * w.Bound)
		total += w.Share
		entries = append(entries, entry{w, math.Abs(multiplier)})
	}
	if v, crossed := changed.Crossed(); crossed {
		add(v, 1)
		add(v, -1)
	} else {
		noise := certificateNoise * largest(y)
		for i, weight := range y {
			if math.Abs(weight) > noise {
				add(changed.Cols()+i, weight)
			}
		}
		for j, d := range changed.ReducedCosts(y) {
			if d -= changed.Cost[j]; math.Abs(d) > noise+certificateNoise*math.Abs(changed.Cost[j]) {
				add(j, d)
			}
		}
	}
	slices.SortStableFunc(entries, func(p, q entry) int {
		return cmp.Or(cmp.Compare(q.Share, p.Share), cmp.Compare(q.multiplier, p.multiplier))
	})
	weights := make([]Weight, len(entries))
	for k, e := range entries {
		weights[k] = e.Weight
		weights[k].Share /= max(total, math.SmallestNonzeroFloat64)
	}
	return weights
}

// Growth lists the columns along an improving ray: the added ones, then the fastest first.
func Growth(base *lp.Model, change *lp.Change, changed *lp.Model, answer *lp.Answer) []Move {
	var moves []Move
	length := largest(answer.Ray)
	for j, step := range answer.Ray {
		if math.Abs(step) > certificateNoise*length && !lp.Blocks(step, changed.ColLower[j], changed.ColUpper[j]) {
			moves = append(moves, Move{change.ColName(base, j), answer.X[j], answer.X[j] + step/length, j >= base.Cols()})
		}
	}
	SortMoves(moves)
	return moves
}

// SortMoves puts the added columns first, then the largest move.
func SortMoves(moves []Move) {
	slices.SortStableFunc(moves, func(p, q Move) int {
		if p.Added != q.Added {
			if p.Added {
				return -1
			}
			return 1
		}
		return cmp.Compare(math.Abs(q.After-q.Before), math.Abs(p.After-p.Before))
	})
}

func largest(values []float64) (size float64) {
	for _, value := range values {
		size = max(size, math.Abs(value))
	}
	return size
}
