package order

import "math"

// The cost of an interior-point iteration, as far as the tree alone tells it. The
// figures are nanoseconds on a current x86 core, and only their ratios steer decisions.
const (
	// EntryWork is what an entry of the factor costs beside its products.
	EntryWork = 3.0
	// productWork is one multiplication of the factorisation.
	productWork = 0.025
)

// Cost estimates an iteration with the factor that t describes.
func (t *Tree) Cost() float64 {
	entries, products := t.Size()
	return EntryWork*entries + productWork*products
}

// CliqueCost is Cost for a dense block of n rows, or infinity if that is too large.
func CliqueCost(n int) float64 {
	entries := float64(n) * float64(n) / 2
	if entries > MaxEntries {
		return math.Inf(1)
	}
	return entries * (EntryWork + productWork*float64(n)/3)
}

// greedyWork and dissectWork estimate the time to order g by each method.
func greedyWork(g *graph) float64 { return 100*float64(len(g.edge)) + 500*float64(g.nodes()) }

func dissectWork(g *graph) float64 { return 6 * greedyWork(g) }
