package chol

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/order"
)

// split says which columns of A are kept out of the sparse product A Θ Aᵀ,
// where each would fill a dense block. At most one of its lists is in use.
//
// Columns in product form are applied to the finished factor as rank-one
// updates, which is stable, but costs the square of their number. Columns V
// on the border become the last nodes of the quasi-definite matrix
//
//	⎡ A Θ Aᵀ   V Θ^½ ⎤
//	⎣ Θ^½ Vᵀ    −I   ⎦
//
// which keeps their sparsity, but loses digits when A Θ Aᵀ is nearly singular
// without them.
type split struct {
	longest         int // longer columns are kept out
	product, border []int32
}

// plan is a split with the elimination tree that results.
type plan struct {
	split split
	tree  *order.Tree
	cost  float64
}

// cutoff is a value of split.longest that is worth a trial.
type cutoff struct {
	longest int
	least   float64 // about the least that an iteration can cost with it
	pairs   float64 // the most entries that A Θ Aᵀ can have with it
}

// cutoffs returns the cutoffs for a, the most promising first. One of them keeps
// every column in.
func cutoffs(a *sparse.Matrix) []cutoff {
	longest, entries, columns := 0, 0, 1
	for j := range a.Cols() {
		if length := len(a.Pattern(j)); length > 1 {
			longest, entries, columns = max(longest, length), entries+length, columns+1
		}
	}
	// Long columns may be so many that they set the mean themselves.
	limit := max(minDenseLength, min(denseLengthRatio*entries/columns, int(math.Sqrt(float64(a.Rows)))))
	list := []cutoff{newCutoff(a, limit)}
	for ; limit < longest; limit *= 3 {
		list = append(list, newCutoff(a, 3*limit))
	}
	list = slices.Compact(list)
	slices.SortStableFunc(list, func(b, c cutoff) int {
		return cmp.Compare(b.least+order.EntryWork*b.pairs, c.least+order.EntryWork*c.pairs)
	})
	return list
}

func newCutoff(a *sparse.Matrix, limit int) cutoff {
	c, out := cutoff{longest: 1}, 0
	for j := range a.Cols() {
		if length := len(a.Pattern(j)); length > limit {
			out++
		} else {
			c.longest, c.pairs = max(c.longest, length), c.pairs+float64(length)*float64(length-1)/2
		}
	}
	factor, solve := productFormCost(out, a.Rows)
	c.least = order.CliqueCost(c.longest) + min(productFormPenalty*(factor+solvesPerFactor*solve), minBorderSaving)
	c.pairs = min(c.pairs, float64(a.Rows)*float64(a.Rows)/2)
	return c
}

// An orderer returns the tree of the columns that are kept in. toBeat is the
// cost of the best plan so far.
type orderer func(kept *sparse.Matrix, toBeat float64) (*order.Tree, error)

// bestPlan returns the cheapest way to treat the long columns of a.
func bestPlan(ctx context.Context, a *sparse.Matrix, orderFor orderer) (*plan, error) {
	best, maxPairs := &plan{cost: math.Inf(1)}, math.Inf(1)
	for _, c := range cutoffs(a) {
		if c.least*trialMargin >= best.cost || c.pairs > maxPairs {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		kept, out := withoutLongColumns(a, c.longest)
		tree, err := orderFor(kept, best.cost)
		if errors.Is(err, order.ErrTooLarge) {
			continue
		} else if err != nil {
			return nil, err
		}
		p := planFor(a, kept, out, tree)
		if entries, _ := p.tree.Size(); p.cost < best.cost && entries <= order.MaxEntries {
			best, p.split.longest, maxPairs = p, c.longest, max(maxTrialPairs, borderPenalty*entries)
		}
	}
	if best.tree == nil {
		return nil, order.ErrTooLarge
	}
	return best, nil
}

// planFor chooses between product form and border for the columns in out.
func planFor(a, kept *sparse.Matrix, out []int32, tree *order.Tree) *plan {
	p := &plan{split: split{product: out}, tree: tree, cost: tree.Cost()}
	if len(out) == 0 {
		return p
	}
	entries, _ := tree.Size()
	factor, solve := productFormCost(len(out), a.Rows)
	p.cost += productFormPenalty * (factor + solvesPerFactor*solve + nsSlicedEntry*entries*float64(len(out)))
	if 2*len(out)*a.Rows > order.MaxEntries {
		p.cost = math.Inf(1)
	}
	if p.cost < minBorderSaving {
		return p
	}
	rows := slices.Clone(tree.Order)
	for _, j := range out {
		node := int32(len(rows))
		rows = append(rows, node)
		for _, i := range a.Pattern(int(j)) {
			kept.Index = append(kept.Index, i, node)
			kept.EndColumn()
		}
	}
	bordered := order.NewTree(kept, rows)
	if cost := borderPenalty*bordered.Cost() + minBorderSaving; cost < p.cost {
		return &plan{split: split{border: out}, tree: bordered, cost: cost}
	}
	return p
}

// withoutLongColumns returns the pattern of the columns that join rows and have
// at most limit entries, and a list of the longer ones.
func withoutLongColumns(a *sparse.Matrix, limit int) (kept *sparse.Matrix, out []int32) {
	kept = &sparse.Matrix{Rows: a.Rows, Start: make([]int32, 1, len(a.Start)), Index: make([]int32, 0, len(a.Index))}
	for j := range a.Cols() {
		if rows := a.Pattern(j); len(rows) > limit {
			out = append(out, int32(j))
		} else if len(rows) > 1 {
			kept.Index = append(kept.Index, rows...)
			kept.EndColumn()
		}
	}
	return kept, out
}
