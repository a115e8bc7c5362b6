package ldl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
)

// saddleMatrix returns [H Jᵀ; J 0] with an indefinite H and a J of full rank.
func saddleMatrix(r *rand.Rand, n, m int, density float64) *mat.SymDense {
	a := mat.NewSymDense(n+m, nil)
	for j := range n {
		for i := j; i < n+m; i++ {
			if i == j && j >= m || i == n+j || r.Float64() < density {
				a.SetSym(i, j, r.NormFloat64())
			}
		}
	}
	return a
}

func pivotedFor(t *testing.T, a *mat.SymDense) (*Pivoted, []float64) {
	t.Helper()
	n := a.SymmetricDim()
	lower := core.NewMatrix(n, 0)
	for j := range n {
		for i := j; i < n; i++ {
			if i == j || a.At(i, j) != 0 {
				lower.Append(int32(i), a.At(i, j))
			}
		}
		lower.EndColumn()
	}
	e, err := order.Best(t.Context(), order.FromLower(lower), 1)
	if err != nil {
		t.Fatal(err)
	}
	analysis, err := Analyse(t.Context(), lower, e)
	if err != nil {
		t.Fatal(err)
	}
	return analysis.NewPivoted(pool.New(t.Context(), 3)), lower.Value
}

func TestPivotedSolvesAndCountsNegativeEigenvalues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	blocks := 0
	for trial := range 120 {
		n := 1 + r.IntN(1+trial)
		a := saddleMatrix(r, n, r.IntN(n+1), []float64{0.01, 0.05, 0.5}[trial%3])
		n = a.SymmetricDim()
		var eigen mat.EigenSym
		eigen.Factorize(a, false)
		want := 0
		for _, value := range eigen.Values(nil) {
			if value < 0 {
				want++
			}
		}
		f, values := pivotedFor(t, a)
		f.Threshold = 0.01
		if got, err := f.Compute(t.Context(), values, n); err != nil || got != want {
			t.Fatalf("trial %d: %d negative eigenvalues (%v), want %d", trial, got, err, want)
		}
		b := mat.NewVecDense(n, nil)
		for i := range n {
			b.SetVec(i, r.NormFloat64())
		}
		x, residual := mat.VecDenseCopyOf(b), mat.NewVecDense(n, nil)
		f.Solve(x.RawVector().Data)
		residual.MulVec(a, x)
		residual.SubVec(residual, b)
		if size := residual.Norm(math.Inf(1)) / x.Norm(math.Inf(1)); !(size < 1e-10) {
			t.Fatalf("trial %d: relative residual %g", trial, size)
		}
		for _, p := range f.parts[len(f.parts)-1].pivots {
			blocks += int(p.order) - 1
		}
		if _, err := f.Compute(t.Context(), values, want-1); !errors.Is(err, ErrIndefinite) {
			t.Fatalf("trial %d: allowing one negative eigenvalue too few gave %v", trial, err)
		}
	}
	if blocks == 0 {
		t.Error("no 2×2 pivot was tested")
	}
}

// arrow returns a matrix whose only entries are in its last row and column.
func arrow(n int, diagonal float64) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for j := range n - 1 {
		a.SetSym(j, j, diagonal)
		a.SetSym(n-1, j, 1)
	}
	return a
}

func TestPivotedReportsSingularMatrices(t *testing.T) {
	for name, a := range map[string]*mat.SymDense{
		"zero":                mat.NewSymDense(1, nil),
		"equal rows":          mat.NewSymDense(2, []float64{1, 1, 1, 1}),
		"not a number":        mat.NewSymDense(2, []float64{math.NaN(), 1, 1, 1}),
		"rank two":            arrow(30, 0),
		"rank two, and large": arrow(2*smallFront, 0),
	} {
		f, values := pivotedFor(t, a)
		if _, err := f.Compute(t.Context(), values, a.SymmetricDim()); !errors.Is(err, ErrSingular) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestPivotedTakesTinyPivotsRatherThanFillTheFactor(t *testing.T) {
	const n = 3 * smallFront
	f, values := pivotedFor(t, arrow(n, 1e-14))
	if negative, err := f.Compute(t.Context(), values, n); err != nil || negative != 1 || stored(f) > 10*n {
		t.Errorf("%d negative eigenvalues and %d entries (%v)", negative, stored(f), err)
	}
}

func TestPivotedKeepsItsLimits(t *testing.T) {
	f, values := pivotedFor(t, arrow(150, 1e-14))
	f.MemoryLimit = 100_000
	var refusal *memory.Error
	if _, err := f.Compute(t.Context(), values, 200); !errors.As(err, &refusal) {
		t.Errorf("delays past the memory limit gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f.Compute(ctx, values, 200); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gave %v", err)
	}
}

func stored(f *Pivoted) (entries int) {
	for _, p := range f.parts {
		entries += len(p.upper)
	}
	return entries
}

func TestPivotedHasTheSameBitsOnAnyThreads(t *testing.T) {
	a := saddleMatrix(rand.New(rand.NewPCG(5, 6)), 900, 400, 0.002)
	shared, values := pivotedFor(t, a)
	var results [2][]float64
	for k, f := range []*Pivoted{shared, shared.NewPivoted(pool.Serial())} {
		if _, err := f.Compute(t.Context(), values, len(values)); err != nil || len(f.parts) < 3 {
			t.Fatalf("%d parts, %v", len(f.parts), err)
		}
		results[k] = slices.Repeat([]float64{1}, f.n)
		f.Solve(results[k])
	}
	if !slices.Equal(results[0], results[1]) {
		t.Error("the threads change the bits")
	}
}
