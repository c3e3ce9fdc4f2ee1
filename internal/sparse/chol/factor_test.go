package chol

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/order"
	"lpscreen/internal/sparse/sparsetest"
)

// normalSystem is the data of one matrix M.
type normalSystem struct {
	a, e                 *sparse.Matrix
	theta, delta, thetaE []float64
}

// wellPosed returns a well-conditioned system on a, with some extra columns.
func wellPosed(rng *rand.Rand, a *sparse.Matrix, extra int) normalSystem {
	s := normalSystem{a: a, theta: sparsetest.Uniform(rng, a.Cols(), -0.2, 2), delta: sparsetest.Uniform(rng, a.Rows, 0.1, 1)}
	for j := range s.theta {
		s.theta[j] = max(s.theta[j], 0)
	}
	if extra > 0 {
		s.e, s.thetaE = sparse.NewMatrix(a.Rows), sparsetest.Uniform(rng, extra, 0, 3)
		sparsetest.AddColumns(rng, s.e, extra, 5, a.Rows)
		s.thetaE[extra-1] *= float64(rng.IntN(3))
	}
	return s
}

// eachColumn visits the terms of M, other than delta, as weight · a aᵀ.
func (s normalSystem) eachColumn(visit func(rows []int32, values []float64, weight float64)) {
	for j, weight := range s.theta {
		rows, values := s.a.Column(j)
		visit(rows, values, weight)
	}
	for j, weight := range s.thetaE {
		rows, values := s.e.Column(j)
		visit(rows, values, weight)
	}
}

func (s normalSystem) times(x []float64) []float64 {
	y := floats.MulTo(make([]float64, len(x)), s.delta, x)
	s.eachColumn(func(rows []int32, values []float64, weight float64) {
		dot := 0.0
		for k, i := range rows {
			dot += values[k] * x[i]
		}
		for k, i := range rows {
			y[i] += weight * dot * values[k]
		}
	})
	return y
}

// oracle solves M x = b with gonum.
func (s normalSystem) oracle(t *testing.T, b []float64) []float64 {
	t.Helper()
	if len(b) == 0 {
		return nil
	}
	m := mat.NewSymDense(len(b), nil)
	for i, d := range s.delta {
		m.SetSym(i, i, d)
	}
	s.eachColumn(func(rows []int32, values []float64, weight float64) {
		for p, i := range rows {
			for q, k := range rows[:p+1] {
				m.SetSym(int(i), int(k), m.At(int(i), int(k))+weight*values[p]*values[q])
			}
		}
	})
	var dense mat.Cholesky
	var x mat.VecDense
	if !dense.Factorize(m) || dense.SolveVecTo(&x, mat.NewVecDense(len(b), b)) != nil {
		t.Fatal("the test matrix is singular")
	}
	return x.RawVector().Data
}

func mustAnalyze(tb testing.TB, a *sparse.Matrix, rows []int32) *Analysis {
	tb.Helper()
	an, err := Analyze(tb.Context(), a, rows)
	if err != nil {
		tb.Fatal(err)
	}
	return an
}

// solve factorises s into f and returns M⁻¹b.
func (s normalSystem) solve(t *testing.T, f *Factor, b []float64) []float64 {
	t.Helper()
	if err := f.Factor(t.Context(), s.theta, s.delta, s.e, s.thetaE); err != nil {
		t.Fatal(err)
	}
	x := slices.Clone(b)
	f.Solve(x, slices.Repeat([]float64{math.NaN()}, f.an.WorkLen()))
	return x
}

func TestSolveAgreesWithGonum(t *testing.T) {
	withEachKernelSet(t, func(t *testing.T) {
		for seed := range 60 {
			rng := rand.New(rand.NewPCG(1, uint64(seed)))
			a := sparse.NewMatrix(seed % 10 * rng.IntN(16))
			sparsetest.AddColumns(rng, a, rng.IntN(2*a.Rows+2), 2+rng.IntN(4), 4+rng.IntN(a.Rows+1))
			sparsetest.AddColumns(rng, a, rng.IntN(4), 30, 40)
			f := mustAnalyze(t, a, nil).NewFactor(1)
			for _, extra := range []int{3, 0, 1} {
				s, b := wellPosed(rng, a, extra), sparsetest.Uniform(rng, a.Rows, -1, 1)
				sparsetest.WantClose(t, fmt.Sprint("seed ", seed), s.solve(t, f, b), s.oracle(t, b), 1e-11)
			}
		}
	})
}

// linked returns a sparse matrix with some long columns.
func linked(rng *rand.Rand, rows, long, length int) *sparse.Matrix {
	a := sparse.NewMatrix(rows)
	sparsetest.AddColumns(rng, a, rows, 3, 6)
	for range long {
		for _, i := range rng.Perm(rows)[:length] {
			a.Push(int32(i), rng.NormFloat64())
		}
		a.EndColumn()
	}
	return a
}

func TestDenseColumnsAreKeptOut(t *testing.T) {
	for _, c := range []struct {
		name               string
		rows, long, length int
		product, border    bool
	}{
		{"small enough to leave in", 60, 20, 50, false, false},
		{"few", 2000, 6, 2000, true, false},
		{"many", 6000, 130, 2500, false, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(2, 0))
			a := linked(rng, c.rows, c.long, c.length)
			an := mustAnalyze(t, a, nil)
			if product, border := len(an.split.product) > 0, len(an.split.border) > 0; product != c.product || border != c.border {
				t.Fatalf("product form %v and border %v, want %v and %v", product, border, c.product, c.border)
			}
			s, want := wellPosed(rng, a, 2), sparsetest.Uniform(rng, a.Rows, -1, 1)
			x := s.solve(t, an.NewFactor(1), s.times(want))
			sparsetest.WantClose(t, "solution", x, want, 1e-9)
			if again := s.solve(t, mustAnalyze(t, a, an.Order()).NewFactor(1), s.times(want)); !slices.Equal(x, again) {
				t.Error("an analysis from the stored order gives other bits")
			}
		})
	}
}

// withRepeatedRow returns a with one more row, a copy of row 0.
func withRepeatedRow(a *sparse.Matrix) *sparse.Matrix {
	b := sparse.NewMatrix(a.Rows + 1)
	for j := range a.Cols() {
		rows, values := a.Column(j)
		for k, i := range rows {
			if b.Push(i, values[k]); i == 0 {
				b.Push(int32(a.Rows), values[k])
			}
		}
		b.EndColumn()
	}
	return b
}

func TestDependentRows(t *testing.T) {
	withEachKernelSet(t, func(t *testing.T) {
		for seed := range 20 {
			rng := rand.New(rand.NewPCG(3, uint64(seed)))
			a := sparse.NewMatrix(40)
			sparsetest.AddColumns(rng, a, 30+10*seed, 2+seed/3, 10)
			for i := range int32(a.Rows) {
				a.Push(i, 1)
				a.EndColumn()
			}
			a = withRepeatedRow(a)
			a.Rows++ // and an empty one
			s := normalSystem{a: a, theta: sparsetest.Uniform(rng, a.Cols(), 1e6, 1e8), delta: make([]float64, a.Rows)}
			f := mustAnalyze(t, a, nil).NewFactor(1)

			want := sparsetest.Uniform(rng, a.Rows, -1, 1)
			b := s.times(want)
			sparsetest.WantClose(t, "consistent rows", s.times(s.solve(t, f, b)), b, 1e-12)

			b[0] += 1e8
			if x := s.solve(t, f, b); !(x[0] > 1e9 && x[40] < -1e9) {
				t.Fatalf("rows that contradict each other give %g and %g", x[0], x[40])
			}

			s.e = &sparse.Matrix{Rows: a.Rows, Start: []int32{0, 2, 4}, Index: []int32{0, 7, 41, 3}, Value: []float64{1, 2, 1, -1}}
			s.thetaE = []float64{1e8, 1e8}
			sparsetest.WantClose(t, "rows that new columns make independent", s.solve(t, f, s.times(want)), want, 1e-9)
		}
	})
}

// Late in an interior-point solve θ spans many orders of magnitude and M is
// singular to working precision. With a few ulps added to the diagonal, the
// solution must still be exact for a matrix that is close to M.
func TestExtremeWeightsLeaveASmallBackwardError(t *testing.T) {
	withEachKernelSet(t, func(t *testing.T) {
		for seed := range 20 {
			rng := rand.New(rand.NewPCG(13, uint64(seed)))
			a := sparse.NewMatrix(120)
			sparsetest.AddColumns(rng, a, 300, 4, 10+5*seed)
			s, tolerance := wellPosed(rng, a, 0), 10*pivotLift
			if seed%2 == 1 { // the product form loses a little more, as L⁻¹e may be far larger than e
				s, tolerance = wellPosed(rng, a, 2), 1e-10
			}
			for _, theta := range [][]float64{s.theta, s.thetaE} {
				for j := range theta {
					theta[j] = math.Pow(10, 40*rng.Float64()-20)
				}
			}
			size := make([]float64, a.Rows) // the square root of the diagonal
			s.eachColumn(func(rows []int32, values []float64, weight float64) {
				for k, i := range rows {
					size[i] = math.Hypot(size[i], math.Sqrt(weight)*values[k])
				}
			})
			for i := range size {
				s.delta[i] = 1e-15 * size[i] * size[i]
			}
			b := s.times(sparsetest.Uniform(rng, a.Rows, -1, 1))
			x := s.solve(t, mustAnalyze(t, a, nil).NewFactor(1), b)
			norm := floats.Norm(floats.MulTo(make([]float64, a.Rows), size, x), 2)
			for i, got := range s.times(x) {
				if !(math.Abs(got-b[i]) <= tolerance*size[i]*norm) {
					t.Fatalf("seed %d: row %d misses by %g of its size", seed, i, math.Abs(got-b[i])/size[i]/norm)
				}
			}
		}
	})
}

func TestFactorPastTheLimitIsRefused(t *testing.T) {
	a := sparse.NewMatrix(50000)
	for i := int32(1); i < int32(a.Rows); i++ {
		a.Push(0, 1)
		a.Push(i, 1)
		a.EndColumn()
	}
	// With row 0 first, all other rows fill in.
	if _, err := Analyze(t.Context(), a, []int32{0}); !errors.Is(err, order.ErrTooLarge) {
		t.Errorf("Analyze returned %v", err)
	}
}

func TestBytesMatchTheHeap(t *testing.T) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	a := sparsetest.Cube(14)
	start := heap()
	an := mustAnalyze(t, a, nil)
	analyzed := heap()
	f := an.NewFactor(1)
	for _, ratio := range []float64{float64(an.Bytes()) / (analyzed - start), float64(an.FactorBytes()) / (heap() - analyzed)} {
		if ratio < 0.8 || ratio > 1.2 {
			t.Errorf("the bytes reported are %g of those on the heap", ratio)
		}
	}
	runtime.KeepAlive(f)
}

func TestStoredOrderServesAddedRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	a := linked(rng, 90, 3, 10)
	rows := mustAnalyze(t, a, nil).Order()
	b := withRepeatedRow(a)
	sparsetest.AddColumns(rng, b, 5, 6, b.Rows)
	an := mustAnalyze(t, b, rows)
	if !slices.Equal(an.Order(), append(rows, 90)) {
		t.Errorf("the order became %v", an.Order())
	}
	s, rhs := wellPosed(rng, b, 0), sparsetest.Uniform(rng, b.Rows, -1, 1)
	sparsetest.WantClose(t, "solution", s.solve(t, an.NewFactor(1), rhs), s.oracle(t, rhs), 1e-11)

	for _, bad := range [][]int32{{0, 0}, {1, 2}, {-1}, an.Order()} {
		if _, err := Analyze(t.Context(), a, bad); err == nil {
			t.Errorf("order %v was accepted", bad)
		}
	}
}

// filling returns a matrix whose factor is large enough for threads.
func filling(rng *rand.Rand) *sparse.Matrix {
	a := sparse.NewMatrix(1500)
	sparsetest.AddColumns(rng, a, 3300, 4, a.Rows)
	sparsetest.AddColumns(rng, a, 10, 30, a.Rows)
	return a
}

func TestThreadsAndTasksChangeNoBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	a := filling(rng)
	an := mustAnalyze(t, a, nil)
	s, want := wellPosed(rng, a, 1), sparsetest.Uniform(rng, a.Rows, -1, 1)
	alone := s.solve(t, an.NewFactor(1), s.times(want))
	sparsetest.WantClose(t, "solution", alone, want, 1e-10)
	for _, an.abreast = range []int32{1, maxAbreast} {
		an.planTasks()
		for _, threads := range []int{1, 2, 5} {
			f := an.NewFactor(threads)
			if len(f.sums) < min(threads, 2) {
				t.Fatal("the factor is too small to test threads")
			}
			if !slices.Equal(s.solve(t, f, s.times(want)), alone) {
				t.Errorf("%d threads with %d panels abreast give other bits", threads, an.abreast)
			}
		}
	}
}

func TestCancelledContextStopsWork(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	a := filling(rng)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Analyze(ctx, a, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("Analyze returned %v", err)
	}
	an := mustAnalyze(t, a, nil)
	s, want := wellPosed(rng, a, 0), sparsetest.Uniform(rng, a.Rows, -1, 1)
	for _, threads := range []int{1, 2} {
		f := an.NewFactor(threads)
		if err := f.Factor(expiring(t, 5), s.theta, s.delta, nil, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("Factor on %d threads returned %v", threads, err)
		}
		sparsetest.WantClose(t, "the next factorisation", s.solve(t, f, s.times(want)), want, 1e-10)
	}
}

// countedContext reports cancellation once its tokens are used up.
type countedContext struct {
	context.Context
	tokens chan struct{}
}

func (c countedContext) Err() error {
	select {
	case c.tokens <- struct{}{}:
		return nil
	default:
		return context.Canceled
	}
}

func expiring(t *testing.T, looks int) context.Context {
	t.Helper()
	return countedContext{t.Context(), make(chan struct{}, looks)}
}

func TestIterationAllocatesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 0))
	a := linked(rng, 600, 4, 600)
	sparsetest.AddColumns(rng, a, 100, 20, 60)
	an, o := mustAnalyze(t, a, nil), sparse.NewOperator(a)
	s, f, ctx := wellPosed(rng, a, 2), an.NewFactor(1), t.Context()
	x, y, work := make([]float64, a.Cols()), make([]float64, a.Rows), make([]float64, an.WorkLen())
	allocations := testing.AllocsPerRun(3, func() {
		if err := f.Factor(ctx, s.theta, s.delta, s.e, s.thetaE); err != nil {
			t.Error(err)
		}
		o.Mul(y, x)
		f.Solve(y, work)
		o.MulT(x, y)
	})
	if allocations != 0 {
		t.Errorf("%g allocations", allocations)
	}
}
