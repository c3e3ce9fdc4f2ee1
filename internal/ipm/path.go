package ipm

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Path holds iterates of a base's solve, from which changed models restart. The
// solve fills it, Survey completes it, and goroutines may then share it.
type Path struct {
	form      *Form
	waypoints []waypoint
	last      point // the last iterate, for the paper's start
}

// waypoint is an iterate, with a sketch of how far it can move and stay interior.
//
// The Dikin ellipsoids at the iterate allow the linear form aᵀy to move by
// √(μ aᵀM⁻¹a), and rᵀx by √(μ rᵀ(Θ − ΘAᵀM⁻¹AΘ)r). For a vector ξ of random signs,
//
//	g = √μ M⁻¹AΘ^½ξ   and   h = √μ Θ^½ξ − ΘAᵀg
//
// make these the root mean squares of aᵀg and rᵀh. So a few samples of g and h
// stand in for a factorisation, and measure a change in the time it takes to read it.
type waypoint struct {
	point
	mu   float64
	g, h []sample // by row and by column
	// objectiveStrain is the strain of taking away the objective. Where it is small the
	// iterate is near the analytic centre, and stays central when y and z are multiplied.
	objectiveStrain float64
}

type sample = [sketchSize]float32

// record keeps the iterate if μ has fallen enough since the last one kept.
func (p *Path) record(s *Solver) {
	p.form = s.form
	p.last.copyFrom(&s.at.point)
	if !(s.at.mu > 0) || s.at.gap() < lastWaypointGap && len(p.waypoints) > 0 {
		return
	}
	for len(p.waypoints) > 0 && p.waypoints[len(p.waypoints)-1].mu <= s.at.mu {
		p.waypoints = p.waypoints[:len(p.waypoints)-1]
	}
	p.waypoints = append(p.waypoints, waypoint{point: s.at.clone(), mu: s.at.mu})
	limit := min(maxWaypoints, max(minWaypoints, int(pathBytes/s.form.waypointBytes())))
	if len(p.waypoints) > limit {
		// Drop the one whose neighbours are nearest to each other.
		drop, nearest := 0, math.Inf(1)
		for k := 1; k < limit; k++ {
			if spacing := p.waypoints[k-1].mu / p.waypoints[k+1].mu; spacing < nearest {
				drop, nearest = k, spacing
			}
		}
		p.waypoints = slices.Delete(p.waypoints, drop, drop+1)
	}
}

func (f *Form) waypointBytes() int64 {
	return int64(8*(2*f.pairs()+len(f.b)) + 4*sketchSize*(len(f.b)+len(f.c)) + 1)
}

// Len returns the number of waypoints. They are in the order of falling μ.
func (p *Path) Len() int { return len(p.waypoints) }

// Bytes estimates the memory of the surveyed path.
func (p *Path) Bytes() int64 {
	return int64(len(p.waypoints)+1) * p.form.waypointBytes()
}

// Survey sketches each waypoint, on several goroutines. It goes on where an interrupted call stopped.
func (p *Path) Survey(ctx context.Context, threads int) error {
	var (
		group errgroup.Group
		next  atomic.Int32
	)
	survey := func() error {
		s := Solver{safeguards: safeguards{lift: minLift}}
		for k := int(next.Add(1) - 1); k < len(p.waypoints); k = int(next.Add(1) - 1) {
			if w := &p.waypoints[k]; w.h == nil {
				if err := s.standAt(ctx, p.form, &w.point); err != nil {
					return err
				}
				w.g, w.h = s.sketch(rand.New(rand.NewPCG(sketchSeed, uint64(k))))
			}
			p.waypoints[k].measureObjective(p.form.c)
		}
		return nil
	}
	for range min(threads, maxSurveyors) - 1 {
		group.Go(survey)
	}
	return cmp.Or(survey(), group.Wait())
}

func (w *waypoint) measureObjective(c []float64) {
	var along probe
	for j, cost := range c {
		if cost != 0 {
			along.add(cost, &w.h[j])
		}
	}
	w.objectiveStrain = rootMeanSquare(along[:]) / w.mu
}

// standAt factorises the system at a stored iterate.
func (s *Solver) standAt(ctx context.Context, f *Form, at *point) error {
	s.Load(f)
	s.at.copyFrom(at)
	s.at.measure(s.form)
	if err := s.factorise(ctx); err != nil {
		return err
	}
	return ctx.Err()
}

func (s *Solver) sketch(random *rand.Rand) (g, h []sample) {
	f := s.form
	g, h = make([]sample, len(f.b)), make([]sample, len(f.c))
	signs := s.weight
	for j, theta := range s.newton.normal.theta {
		signs[j] = math.Sqrt(s.at.mu * theta)
	}
	for t := range sketchSize {
		var bits uint64
		for j := range signs {
			if j%64 == 0 {
				bits = random.Uint64()
			}
			signs[j] *= float64(2*int(bits>>(j%64)&1) - 1)
		}
		f.mul(s.newton.work.row, signs)
		s.newton.normal.solve(&s.newton.work, s.newton.work.row)
		f.mulT(s.newton.work.col, s.newton.work.row)
		for i, value := range s.newton.work.row {
			g[i][t] = float32(value)
		}
		for j, value := range s.newton.work.col {
			h[j][t] = float32(signs[j] - s.newton.normal.theta[j]*value)
		}
	}
	return g, h
}

// probe accumulates a linear form over a sketch.
type probe [sketchSize]float64

func (p *probe) add(coefficient float64, s *sample) {
	for t := range p {
		p[t] += coefficient * float64(s[t])
	}
}
