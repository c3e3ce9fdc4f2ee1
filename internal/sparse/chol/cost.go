package chol

import "lpscreen/internal/sparse"

// The cost model. All figures are nanoseconds on a current x86 core; only their
// ratios steer decisions, and no decision depends on a clock.
const (
	// solvesPerFactor is how often an interior-point iteration uses a factor.
	solvesPerFactor = 4

	nsSlicedEntry  = sparse.SlicedEntryWork // one product of a sliced matrix
	nsThinProduct  = 0.5                    // one product of the thin elimination
	nsThinEntry    = 1.0                    // scaling an entry of a thin column and copying it for the solves
	nsLevel        = 100.0                  // the waits between two levels of thin columns, over an iteration
	nsColumn       = 2.0                    // the passes over the diagonal
	nsUpdate       = 4.0                    // starting an update of a panel
	nsUpdateRow    = 0.2                    // each row of an update
	nsUpdateEntry  = 0.19                   // each entry of the source of an update
	nsPanel        = 100.0                  // factorising a diagonal block
	nsPanelEntry   = 0.4                    // finishing an entry of a panel
	nsSolveColumn  = 0.8                    // permuting and scaling an entry of a right-hand side
	nsSolvePanel   = 30.0                   // both passes of a solve over a diagonal block
	nsSolveRow     = 0.5                    // the same over a row of a panel
	nsSolveEntry   = 0.12                   // the same over an entry
	nsRankOneEntry = 0.7                    // one row of a rank-one factor, one way

)

// thinCost estimates what a thin column of the given height adds to an iteration.
func thinCost(height int32) float64 {
	h := float64(height)
	return 6 + 2.5*h + 0.2*h*h
}

// panelCost estimates what a panel adds to an iteration.
func panelCost(width, height int32) float64 {
	w, h := float64(width), float64(height)
	return 70 + 20*w + h*(3+1.3*w) + h*h*(0.015+0.02*w)
}

// productFormCost estimates what k rank-one factors on n rows add to a
// factorisation and to a solve.
func productFormCost(k, n int) (factor, solve float64) {
	pass := nsRankOneEntry * float64(k) * float64(n)
	return pass * (float64(k)/2 + 4), 2 * pass
}

// estimateWork sets the estimates of one factorisation and one solve.
func (an *Analysis) estimateWork() {
	thinEntries := float64(an.thinStart[an.thin])
	factor := an.assembly.Work() + nsColumn*float64(an.n) + nsThinEntry*thinEntries + nsThinProduct*float64(len(an.thinProducts))
	solve := an.thinForward.Work() + an.thinBackward.Work() + nsSolveColumn*float64(an.n)
	for s, p := range an.panels {
		factor += an.panelWork(s)
		solve += nsSolvePanel + float64(p.stride)*(nsSolveRow+nsSolveEntry*float64(p.width))
	}
	k := len(an.split.product)
	moreFactor, moreSolve := productFormCost(k, int(an.n))
	an.factorWork, an.solveWork = factor+moreFactor+float64(k)*solve/2, solve+moreSolve
}

// panelWork estimates the time to compute panel s.
func (an *Analysis) panelWork(s int) float64 {
	p := &an.panels[s]
	work := nsPanel + nsPanelEntry*float64(p.width)*float64(p.stride)
	for _, u := range an.updatesOf(s) {
		work += u.work()
	}
	return work
}

func (u *update) work() float64 {
	return nsUpdate + float64(u.height)*(nsUpdateRow+nsUpdateEntry*float64(u.width))
}
