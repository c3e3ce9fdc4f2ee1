package sparse

import (
	"context"
	"errors"
)

// chooseOrder returns the elimination tree of a fill-reducing order of A Aᵀ.
func chooseOrder(ctx context.Context, a *Matrix) (*etree, error) {
	g, err := normalGraph(ctx, a)
	if err != nil {
		return nil, err
	}
	order, err := greedyOrder(ctx, g, leastMeanFill)
	if err != nil {
		return nil, err
	}
	return newEtree(a, order), nil
}

// extendOrder returns a copy of order with the rows that it lacks at its end.
func extendOrder(order []int32, rows int) ([]int32, error) {
	seen := make([]bool, len(order))
	for _, i := range order {
		if i < 0 || int(i) >= min(rows, len(order)) || seen[i] {
			return nil, errors.New("the stored ordering is not a permutation of the rows")
		}
		seen[i] = true
	}
	extended := append(make([]int32, 0, rows), order...)
	for i := len(order); i < rows; i++ {
		extended = append(extended, int32(i))
	}
	return extended, nil
}
