package ipm

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// Face is one of the two optimal faces of a base, with the factorisation that moves
// within it. Goroutines may share it, each with a Shifter of its own.
type Face struct {
	normalEquations
	point // the base's solution; z holds the reduced costs
	// c holds the costs for which that solution is exact on B, so that its rounding
	// is not mistaken for a move that has left the face.
	c    []float64
	side []float64 // by column: 1 at zero, −1 at the upper bound, 0 in B
	inB  []float64 // Θ on B, and zero on N
	// pull is side/|z| on N, so that −pull·d is the violation relative to the base's own slack.
	pull   []float64
	rounds int // the most inequalities that a shift may add
}

// Shifter moves within faces, in storage that it reuses. The zero value is ready.
type Shifter struct {
	scratch
	*cuts
	point
	b, c, lower, upper []float64
	steps              coefficientSteps
}

func (s *Shifter) begin(f *Form, change *lp.Change) {
	s.steps.set(f.model, change)
	if s.cuts == nil {
		s.cuts = new(cuts)
	}
	s.count, s.previous = 0, s.previous[:0]
	s.reserve(f)
}

// PrimalFace prepares moves of x_B that keep Ax = b, measured against each
// column's distance from its bounds.
func (f *Form) PrimalFace(ctx context.Context, optimum *lp.Answer, partition *lp.Partition) (*Face, error) {
	face := f.newFace(optimum, partition)
	gaps := make([]float64, len(f.c))
	for j, level := range face.x {
		gaps[j] = math.Abs(level - f.lower[j])
	}
	vec.Fill(gaps[:f.free], 1+vec.MaxAbs(face.x))
	for k, j := range f.boxed {
		gaps[j] = min(gaps[j], math.Abs(f.top(k)-face.x[j]))
	}
	vec.Product(gaps, gaps, face.inB)
	typical := geometricMean(gaps)
	for j, gap := range gaps {
		face.inB[j] *= min(max(square(gap/typical), 1/primalSpread), primalSpread)
	}
	copy(face.theta, face.inB)
	return face, face.factorise(ctx, primalFaceRegularisation, minLift)
}

// DualFace prepares moves of y that keep A_Bᵀy = c_B, measured against each column's
// slack: the metric is A_N S⁻² A_Nᵀ, and the equations are a penalty 1/faceWeight times as heavy.
func (f *Form) DualFace(ctx context.Context, optimum *lp.Answer, partition *lp.Partition) (*Face, error) {
	face := f.newFace(optimum, partition)
	typical := 1 / geometricMean(face.pull)
	for j, pull := range face.pull {
		face.theta[j] = face.inB[j]
		if pull != 0 {
			face.theta[j] = faceWeight * min(max(square(typical*pull), 1/dualSpread), dualSpread)
		}
	}
	return face, face.factorise(ctx, dualFaceRegularisation, minLift)
}

// PaperFace is DualFace for the paper's shift: one step along the orthogonal
// projection on the null space of A_Bᵀ, which is the limit of ε(A_B A_Bᵀ + εI)⁻¹.
func (f *Form) PaperFace(ctx context.Context, optimum *lp.Answer, partition *lp.Partition) (*Face, error) {
	face := f.newFace(optimum, partition)
	face.rounds = 1
	copy(face.theta, face.inB)
	return face, face.factorise(ctx, paperFaceRegularisation, minLift)
}

func (f *Form) newFace(optimum *lp.Answer, partition *lp.Partition) *Face {
	face := &Face{c: slices.Clone(f.c), rounds: shiftRounds}
	face.load(f, 1)
	n := len(f.c)
	face.y = make([]float64, len(f.b))
	resizeAll(n, &face.x, &face.z, &face.side, &face.inB, &face.pull)
	for i, dual := range optimum.Y {
		face.y[i] = f.model.Sense() * dual / f.rowScale[i]
	}
	f.mulT(face.z, face.y)
	vec.Difference(face.z, f.c, face.z)
	floor := cancellation * (1 + vec.MaxAbs(f.c))
	set := func(links []link, levels []float64, places []lp.Place) {
		for v, l := range links {
			if l.column == none {
				continue
			}
			j := l.column
			face.x[j] = (levels[v] - l.shift) / l.scale
			switch places[v] {
			case lp.AtLower:
				face.side[j] = math.Copysign(1, l.scale)
			case lp.AtUpper:
				face.side[j] = -math.Copysign(1, l.scale)
			default:
				face.inB[j], face.c[j], face.z[j] = 1, f.c[j]-face.z[j], 0
			}
			face.pull[j] = face.side[j] / max(math.Abs(face.z[j]), floor)
		}
	}
	set(f.cols, optimum.X, partition.Cols)
	set(f.rows, f.model.Activities(optimum.X), partition.Rows)
	return face
}

// geometricMean is that of the magnitudes that are not zero, or one.
func geometricMean(values []float64) float64 {
	sum, count := 0.0, 0
	for _, value := range values {
		if value != 0 {
			sum += math.Log(math.Abs(value))
			count++
		}
	}
	return math.Exp(sum / float64(max(1, count)))
}

// FaceBytes estimates the memory of a Face of the form, or of another shared factorisation.
func (f *Form) FaceBytes() int64 {
	return f.analysis.FactorBytes() + 8*int64(7*len(f.c)+2*len(f.b))
}
