// Package chol factorises the normal equations A Θ Aᵀ of an interior-point method.
// One Analysis of A serves any number of factorisations, and a few columns may be
// added to each without a new analysis.
package chol

import (
	"context"
	"unsafe"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/order"
)

// Analysis is the ordering and symbolic factorisation of A Θ Aᵀ: all that does
// not depend on Θ. It is immutable, so goroutines may share it.
type Analysis struct {
	a        *sparse.Matrix
	rowOrder []int32
	split    split
	layout
	assemblyProgram
	thinProgram
	panelProgram
	taskProgram
	factorWork, solveWork float64
}

// Analyze prepares to factorise A Θ Aᵀ. It keeps a, which must not change.
//
// With a nil order it chooses one. Otherwise rows is the Order of an earlier
// analysis, of a matrix whose rows are the first rows of a; other rows go last.
func Analyze(ctx context.Context, a *sparse.Matrix, rows []int32) (*Analysis, error) {
	p, err := choosePlan(ctx, a, rows)
	if err != nil {
		return nil, err
	}
	return analyzePlan(ctx, a, p)
}

// OrderForReuse returns an order to pass to Analyze when thousands of
// factorisations will follow. It searches longer than one solve would repay.
func OrderForReuse(ctx context.Context, a *sparse.Matrix) ([]int32, error) {
	p, err := bestPlan(ctx, a, searching(ctx, reuseIterations))
	if err != nil {
		return nil, err
	}
	return p.tree.Order[:a.Rows:a.Rows], nil
}

func searching(ctx context.Context, iterations float64) orderer {
	return func(kept *sparse.Matrix, toBeat float64) (*order.Tree, error) {
		return order.Choose(ctx, kept, iterations, toBeat)
	}
}

// choosePlan gives the same plan whether it finds an order or is given it back.
func choosePlan(ctx context.Context, a *sparse.Matrix, rows []int32) (*plan, error) {
	if rows == nil {
		p, err := bestPlan(ctx, a, searching(ctx, solveIterations))
		if err != nil || len(cutoffs(a)) == 1 {
			return p, err
		}
		rows = p.tree.Order[:a.Rows]
	}
	rows, err := order.Extend(rows, a.Rows)
	if err != nil {
		return nil, err
	}
	return bestPlan(ctx, a, func(kept *sparse.Matrix, _ float64) (*order.Tree, error) { return order.NewTree(kept, rows), nil })
}

func analyzePlan(ctx context.Context, a *sparse.Matrix, p *plan) (*Analysis, error) {
	l, err := newLayout(p.tree, a.Rows)
	if err != nil {
		return nil, err
	}
	an := &Analysis{a: a, rowOrder: p.tree.Order[:a.Rows:a.Rows], split: p.split, layout: *l}
	if an.abreast = 1; an.values > cachedEntries {
		an.abreast = maxAbreast
	}
	for _, step := range []func(){an.planAssembly, an.planThin, an.planUpdates, an.planTasks, an.estimateWork} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step()
	}
	return an, nil
}

// Order returns the order of elimination of the rows. The caller must not change it.
func (an *Analysis) Order() []int32 { return an.rowOrder }

// FactorWork estimates the nanoseconds of one factorisation, from counts alone.
func (an *Analysis) FactorWork() float64 { return an.factorWork }

// SolveWork estimates the nanoseconds of one solve, from counts alone.
func (an *Analysis) SolveWork() float64 { return an.solveWork }

// WorkLen returns the length of the scratch vector that Solve needs.
func (an *Analysis) WorkLen() int { return an.paddedLen() + int(an.n) }

// paddedLen is the length of a vector in the order of L, with the rows that pad panels.
func (an *Analysis) paddedLen() int { return int(an.n) + rowChunk }

// Bytes returns the memory that the analysis holds, leaving out the matrix.
func (an *Analysis) Bytes() int64 {
	total := an.assembly.Bytes() + an.thinForward.Bytes() + an.thinBackward.Bytes() +
		sizeOf(an.assemblyValue) + sizeOf(an.longValue) + sizeOf(an.longColumns) + sizeOf(an.borderEntries) + sizeOf(an.parts) +
		sizeOf(an.thinProducts) + sizeOf(an.panels) + sizeOf(an.updates) + sizeOf(an.tasks) + sizeOf(an.schedule)
	for _, s := range [][]int32{
		an.rowOrder, an.order, an.place, an.levels, an.thinStart, an.panelOf, an.rows,
		an.thinColumn, an.levelProducts, an.forwardSource, an.backwardSource, an.updateStart,
	} {
		total += sizeOf(s)
	}
	return total
}

// FactorBytes returns the memory of one Factor on one thread.
func (an *Analysis) FactorBytes() int64 {
	n := int(an.n)
	return 8 * int64(an.valueLen()+len(an.thinColumn)+len(an.forwardSource)+len(an.backwardSource)+
		int(an.abreast)*an.sumsLen()+len(an.longColumns)+(8+2*len(an.split.product))*n)
}

func sizeOf[T int32 | float64 | longColumn | borderEntry | assemblyPart | thinProduct | panel | update | task](s []T) int64 {
	var item T
	return int64(cap(s)) * int64(unsafe.Sizeof(item))
}
