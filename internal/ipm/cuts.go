package ipm

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// cuts finds the shortest move u, in a metric H, that satisfies a growing set of
// inequalities nᵢᵀu ≥ needᵢ. It is u = Σ λᵢ H⁻¹nᵢ, where λ solves
//
//	minimise ½ λᵀGλ − needᵀλ  over  λ ≥ 0,   Gᵢⱼ = nᵢᵀH⁻¹nⱼ.
//
// So each inequality costs one solve with the factorisation that all candidates share.
type cuts struct {
	count  int
	normal []lp.Entry // of the inequality about to be added
	// previous is the normal of the last inequality, and previousShortfall what the point lacked of it.
	previous          []lp.Entry
	previousShortfall float64

	moves  [maxCuts][]float64 // H⁻¹nᵢ
	gram   [maxCuts][maxCuts]float64
	factor [maxCuts][maxCuts]float64
	need   [maxCuts]float64
	lambda [maxCuts]float64
}

func (c *cuts) push(index int32, value float64) {
	c.normal = append(c.normal, lp.Entry{Index: index, Value: value})
}

// repeats reports whether the inequality about to be added is the last one again, and
// hardly less violated. The last move was then rounding, and further ones would be too.
func (c *cuts) repeats(shortfall float64) bool {
	again := slices.Equal(c.normal, c.previous) && shortfall > fitGain*c.previousShortfall
	c.previous, c.previousShortfall = append(c.previous[:0], c.normal...), shortfall
	return again
}

// open returns a dense copy of the normal, which the caller turns into H⁻¹n before
// it calls impose. It fails if there is no room, because all inequalities bind.
func (c *cuts) open(dimension int) (move []float64, ok bool) {
	if c.count == maxCuts {
		idle := slices.Index(c.lambda[:], 0)
		if idle < 0 {
			return nil, false
		}
		c.drop(idle)
	}
	move = sparse.Resize(c.moves[c.count], dimension)
	c.moves[c.count] = move
	clear(move)
	for _, e := range c.normal {
		move[e.Index] += e.Value
	}
	return move, true
}

// drop puts the last inequality in the place of the k-th.
func (c *cuts) drop(k int) {
	c.count--
	last := c.count
	c.moves[k], c.moves[last] = c.moves[last], c.moves[k]
	c.need[k], c.lambda[k], c.gram[k] = c.need[last], c.lambda[last], c.gram[last]
	for j := range last {
		c.gram[j][k] = c.gram[j][last]
	}
}

// impose adds the opened inequality, which the point lacks by shortfall, and moves
// the point. The ridge keeps G regular. It returns uᵀHu.
func (c *cuts) impose(point []float64, shortfall, ridge float64) (energy float64) {
	k := c.count
	c.count++
	c.need[k], c.lambda[k] = shortfall, 0
	for j := range c.count {
		sum := 0.0
		for _, e := range c.normal {
			sum += e.Value * c.moves[j][e.Index]
		}
		c.gram[k][j], c.gram[j][k] = sum, sum
		c.need[k] += sum * c.lambda[j]
	}
	c.gram[k][k] += ridge + cutRidge*c.gram[k][k]
	before := c.lambda
	c.minimise(c.count)
	for j := range c.count {
		if step := c.lambda[j] - before[j]; step != 0 {
			vec.Axpy(point, step, c.moves[j])
		}
		energy += c.lambda[j] * c.need[j]
	}
	return energy
}

// minimise is Lawson and Hanson's active-set method, started from the last λ.
func (c *cuts) minimise(n int) {
	var active [maxCuts]int
	for range 2 * n {
		count, entering, steepest := 0, none, 0.0
		for j := range n {
			if c.lambda[j] > 0 {
				active[count] = j
				count++
			} else if slope := c.need[j] - vec.Dot(c.gram[j][:n], c.lambda[:n]); slope > steepest+cutRidge*math.Abs(c.need[j]) {
				entering, steepest = j, slope
			}
		}
		if entering == none {
			return
		}
		active[count] = entering
		for set := active[:count+1]; len(set) > 0; {
			set = c.descend(set)
		}
	}
}

// descend moves λ towards the minimum over the set. If an entry reaches zero on
// the way it returns the set without it, and otherwise nil.
func (c *cuts) descend(set []int) []int {
	var target [maxCuts]float64
	l := &c.factor
	for p, i := range set {
		for q, j := range set[:p] {
			l[p][q] = (c.gram[i][j] - vec.Dot(l[p][:q], l[q][:q])) / l[q][q]
		}
		l[p][p] = math.Sqrt(max(c.gram[i][i]-vec.Dot(l[p][:p], l[p][:p]), cutRidge*c.gram[i][i], smallestRadius))
		target[p] = (c.need[i] - vec.Dot(l[p][:p], target[:p])) / l[p][p]
	}
	for p := len(set) - 1; p >= 0; p-- {
		target[p] /= l[p][p]
		vec.Axpy(target[:p], -target[p], l[p][:p])
	}
	step, leaving := 1.0, none
	for p, i := range set {
		if target[p] < 0 && c.lambda[i] < step*(c.lambda[i]-target[p]) {
			step, leaving = c.lambda[i]/(c.lambda[i]-target[p]), p
		}
	}
	for p, i := range set {
		c.lambda[i] += step * (target[p] - c.lambda[i])
	}
	if leaving == none {
		return nil
	}
	c.lambda[set[leaving]] = 0
	return append(set[:leaving], set[leaving+1:]...)
}
