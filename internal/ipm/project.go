package ipm

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// Near the end each step multiplies one member of a pair by about one, and the
// other by about zero (Tapia's indicator). Unlike x > z, this ignores scaling.
func (s *Solver) shrinkage(k int) (x, z float64) {
	return s.at.x[k] * s.newton.xInv[k], s.at.z[k] * s.newton.zInv[k]
}

// partitionIsClear reports whether the last step told every pair apart.
func (s *Solver) partitionIsClear() bool {
	f, n := s.form, len(s.form.c)
	for k := f.free; k < len(s.at.x); k++ {
		if !s.unclear(k) {
			continue
		}
		box, boxed := k-n, true
		if box < 0 {
			box, boxed = slices.BinarySearch(f.boxed, int32(k))
		}
		if !boxed || s.narrowSide(box) == 0 {
			return false
		}
	}
	return true
}

func (s *Solver) unclear(k int) bool {
	x, z := s.shrinkage(k)
	return x > clearRatio*z && z > clearRatio*x
}

// narrowSide returns 1 or −1 if box k is so narrow that its pairs are told apart only at
// a tiny μ, while its reduced cost z − v has settled and points to its lower or upper bound.
func (s *Solver) narrowSide(k int) float64 {
	f := s.form
	if f.upper[k] > narrowBox*s.at.primalSize {
		return 0
	}
	j, w := f.boxed[k], len(f.c)+k
	now, before := s.at.z[j]-s.at.z[w], 1/s.newton.zInv[j]-1/s.newton.zInv[w]
	if !(math.Abs(now-before) < (1-clearRatio)*math.Abs(before)) {
		return 0
	}
	return math.Copysign(1, now)
}

// vanishes reports whether x[k], rather than z[k], goes to zero. Where rounding has
// stopped both from moving, their sizes decide.
func (s *Solver) vanishes(k int) bool {
	if s.unclear(k) {
		return s.at.x[k]*s.at.dualSize < s.at.z[k]*s.at.primalSize
	}
	x, z := s.shrinkage(k)
	return x < z
}

// guessPartition copies the iterate to s.trial with the columns of N at their
// bounds, and sets s.weight to Θ on B and to zero on N.
func (s *Solver) guessPartition() {
	f, t := s.form, &s.trial
	n := len(f.c)
	t.copyFrom(&s.at.point)
	copy(t.x, s.at.level)
	copy(s.weight, s.newton.normal.theta)
	for j := f.free; j < n; j++ {
		if s.vanishes(j) {
			t.x[j], s.weight[j] = f.lower[j], 0
		}
	}
	for k, j := range f.boxed {
		switch side := s.narrowSide(k); {
		case side > 0:
			t.x[j], s.weight[j] = f.lower[j], 0
		case side < 0, s.vanishes(n+k) && (s.weight[j] != 0 || s.at.x[n+k] < s.at.x[j]):
			t.x[j], t.x[n+k], s.weight[j] = f.top(k), 0, 0
		}
	}
}

// project is the Mehrotra-Ye projection. It guesses the partition, and moves to
// the nearest point, in the norm of Θ, with
//
//	A_B x_B = b − A_N x_N   and   A_Bᵀ y = c_B.
//
// That point is optimal if x_B and z_N keep their signs, and proves the partition
// if they do so strictly. The last factorisation usually serves; afresh makes one for B alone.
func (s *Solver) project(ctx context.Context, tolerance float64, afresh bool) (found, strict bool, err error) {
	s.guessPartition()
	if found, strict = s.fitPartition(tolerance); strict || !afresh {
		return found, strict, nil
	}
	s.guessPartition()
	vec.Fill(s.newton.normal.theta, 0)
	for j, weight := range s.weight {
		if weight != 0 {
			s.newton.normal.theta[j] = min(max(weight*s.at.mu/square(s.at.primalSize), flatWeight), 1)
		}
	}
	copy(s.weight, s.newton.normal.theta)
	if err := s.newton.normal.factorise(ctx, flatWeight*projectionRegularisation, minLift); err != nil {
		return false, false, err
	}
	again, strict := s.fitPartition(tolerance)
	return found || again, strict, nil
}

func (s *Solver) fitPartition(tolerance float64) (found, strict bool) {
	f, t := s.form, &s.trial
	n := len(f.c)
	residual := s.newton.normal.fitPrimal(&s.newton.work, t.x, f.b, s.weight, exactError*s.at.primalSize)
	if !(residual <= tolerance*s.at.primalSize) {
		return false, false
	}
	// least is the smallest share that a member of a pair keeps of its value at the iterate.
	least := 1.0
	for j := f.free; j < n; j++ {
		if s.weight[j] != 0 && t.x[j]-f.lower[j] < least*s.at.x[j] {
			least = (t.x[j] - f.lower[j]) / s.at.x[j]
		}
	}
	for k, j := range f.boxed {
		if s.weight[j] != 0 {
			t.x[n+k] = f.top(k) - t.x[j]
			least = min(least, t.x[n+k]/s.at.x[n+k])
		}
	}
	if least < -strictShare {
		return false, false
	}
	d := t.z[:n]
	residual = s.newton.normal.fitDual(&s.newton.work, t.y, d, f.c, s.weight, exactError*s.at.dualSize)
	if !(residual <= tolerance*s.at.dualSize) {
		return false, false
	}
	for j := f.free; j < n; j++ {
		if s.weight[j] == 0 && t.x[j] == f.lower[j] && d[j] < least*s.at.z[j] {
			least = d[j] / s.at.z[j]
		}
	}
	for k, j := range f.boxed {
		if t.x[n+k] == 0 {
			least = min(least, -d[j]/s.at.z[n+k])
		}
	}
	if least < -strictShare {
		return false, false
	}
	s.newton.normal.polishPrimal(&s.newton.work, t.x, f.b, s.weight)
	s.newton.normal.polishDual(&s.newton.work, t.y, f.c, s.weight)
	f.optimum(&s.claim, t.x, t.y)
	found = s.accept()
	s.projected = s.projected || found
	return found, found && least >= strictShare
}

// partition reads the partition from s.trial and s.weight.
func (s *Solver) partition(confirmed bool) lp.Partition {
	places := func(links []link) []lp.Place {
		out := make([]lp.Place, len(links))
		for v, l := range links {
			switch {
			case l.column == none:
				out[v] = lp.Fixed
			case s.weight[l.column] != 0:
				out[v] = lp.Between
			case (s.trial.x[l.column] == s.form.lower[l.column]) != math.Signbit(l.scale):
				out[v] = lp.AtLower
			default:
				out[v] = lp.AtUpper
			}
		}
		return out
	}
	return lp.Partition{Cols: places(s.form.cols), Rows: places(s.form.rows), Confirmed: confirmed}
}
