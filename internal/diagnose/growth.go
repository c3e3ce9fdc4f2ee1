package diagnose

import (
	"cmp"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// Move is the level of an activity before and after a change. Along a ray, After
// is Before plus one unit of the ray.
type Move struct {
	Column        string
	Before, After float64
	Added         bool // the change added this column
}

func (m Move) String() string {
	if m.After < m.Before {
		return m.Column + " (downwards)"
	}
	return m.Column
}

// Growth lists the columns along an improving ray: the added ones, then the fastest first.
func Growth(base *lp.Model, change *lp.Change, changed *lp.Model, answer *lp.Answer) []Move {
	var moves []Move
	length := 0.0
	for _, step := range answer.Ray {
		length = max(length, math.Abs(step))
	}
	for j, step := range answer.Ray {
		if math.Abs(step) > rayNoise*length && !lp.Blocks(step, changed.ColLower[j], changed.ColUpper[j]) {
			moves = append(moves, Move{change.ColName(base, j), answer.X[j], answer.X[j] + step/length, j >= base.Cols()})
		}
	}
	SortMoves(moves)
	return moves
}

// SortMoves puts the added columns first, then the largest move. Moves that are equal but for rounding keep their order.
func SortMoves(moves []Move) {
	size := func(m Move) float32 { return float32(math.Abs(m.After - m.Before)) }
	slices.SortStableFunc(moves, func(p, q Move) int {
		if p.Added != q.Added {
			if p.Added {
				return -1
			}
			return 1
		}
		return cmp.Compare(size(q), size(p))
	})
}
