package lu

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/internal/core"
)

func anyMemory(int64) error { return nil }

// randomMatrix has n columns of small integers, so that entries cancel and
// columns depend on each other, and then the logicals.
func randomMatrix(r *rand.Rand, m, n, perColumn int) *core.Matrix {
	a := core.NewMatrix(m, 0)
	for range n {
		for _, i := range r.Perm(m)[:min(m, r.IntN(perColumn+1))] {
			a.Append(int32(i), float64(r.IntN(5)-2))
		}
		a.EndColumn()
	}
	for i := range int32(m) {
		a.Append(i, -1)
		a.EndColumn()
	}
	return a
}

func firstColumns(n int) []int32 {
	columns := make([]int32, n)
	for j := range columns {
		columns[j] = int32(j)
	}
	return columns
}

func denseColumns(a *core.Matrix, columns []int32) *mat.Dense {
	d := mat.NewDense(a.Rows, len(columns), nil)
	for k, j := range columns {
		rows, values := a.Column(int(j))
		for at, i := range rows {
			d.Set(int(i), k, values[at])
		}
	}
	return d
}

func denseVector(v *Vector, m int) *mat.VecDense {
	d := mat.NewVecDense(m, nil)
	for at, i := range v.Index {
		d.SetVec(int(i), d.AtVec(int(i))+v.Value[at])
	}
	return d
}

func rank(d *mat.Dense) int {
	var svd mat.SVD
	svd.Factorize(d, mat.SVDNone)
	return svd.Rank(1e-10)
}

// checkSolves tests Bx = b and Bᵀy = b for a b of random density.
func checkSolves(t *testing.T, r *rand.Rand, f *Factor) {
	t.Helper()
	var b, x Vector
	for _, i := range r.Perm(f.m)[:1+r.IntN(1+r.IntN(f.m))] {
		b.Append(int32(i), r.NormFloat64())
	}
	check := func(basis mat.Matrix) {
		t.Helper()
		var residual mat.VecDense
		solution := denseVector(&x, f.m)
		residual.MulVec(basis, solution)
		residual.SubVec(&residual, denseVector(&b, f.m))
		if size := residual.Norm(2); !(size <= 1e-9*(1+solution.Norm(2))) {
			t.Fatalf("residual %g after %d updates", size, f.Updates())
		}
	}
	basis := denseColumns(f.a, f.Basis)
	f.Solve(&x, &b)
	check(basis)
	f.SolveTransposed(&x, &b)
	check(basis.T())
}

func TestChosenBasisHasTheCandidatesRank(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		m, n := 1+r.IntN(30), 1+r.IntN(50)
		f := New(randomMatrix(r, m, n, 1+r.IntN(8)), anyMemory)
		if err := f.Choose(t.Context(), firstColumns(n)); err != nil {
			t.Fatal(err)
		}
		chosen := len(slices.DeleteFunc(slices.Clone(f.Basis), func(j int32) bool { return int(j) >= n }))
		if want := rank(denseColumns(f.a, firstColumns(n))); chosen != want || rank(denseColumns(f.a, f.Basis)) != m {
			t.Fatalf("seed %d: chose %d candidates of rank %d, or a singular basis", seed, chosen, want)
		}
		checkSolves(t, r, f)
	}
}

func TestSolvesHoldThroughReplacements(t *testing.T) {
	mostSeen := 0
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 2))
		m := 2 + r.IntN(90)
		f := New(randomMatrix(r, m, 3*m, 5), anyMemory)
		if err := f.Choose(t.Context(), firstColumns(m)); err != nil {
			t.Fatal(err)
		}
		var column Vector
		for range 300 {
			j := r.IntN(4 * m)
			rows, values := f.a.Column(j)
			f.Solve(&column, &Vector{rows, values})
			at := slices.IndexFunc(column.Value, func(v float64) bool { return math.Abs(v) >= 0.5 })
			if at < 0 {
				continue
			}
			if !f.Replace(column.Index[at], int32(j), column.Value[at]) {
				if err := f.Refactor(t.Context()); err != nil {
					t.Fatal(err)
				}
			}
			mostSeen = max(mostSeen, f.Updates())
			checkSolves(t, r, f)
		}
	}
	if mostSeen < 50 {
		t.Errorf("at most %d updates in a row were accepted", mostSeen)
	}
}

func TestSingularBasisIsNoticedAndRepaired(t *testing.T) {
	// The third column is the sum of the first two; the fourth is independent.
	a := &core.Matrix{Rows: 3, Columns: 7, Start: []int{0, 2, 4, 7, 8, 9, 10, 11},
		Index: []int32{0, 1, 1, 2, 0, 1, 2, 0, 0, 1, 2}, Value: []float64{1, 2, 3, 4, 1, 5, 4, 7, -1, -1, -1}}
	f := New(a, anyMemory)
	if err := f.Choose(t.Context(), []int32{0, 1, 3}); err != nil {
		t.Fatal(err)
	}
	rows, values := a.Column(2)
	f.Solve(new(Vector), &Vector{rows, values})
	if f.Replace(int32(slices.Index(f.Basis, 3)), 2, 1e-7) {
		t.Fatal("a pivot that is really zero was accepted")
	}
	if err := f.Refactor(t.Context()); err != nil {
		t.Fatal(err)
	}
	if basis := slices.Sorted(slices.Values(f.Basis)); basis[1] > 2 || basis[2] < 4 {
		t.Fatalf("basis %v, want two of the first three columns and a logical", basis)
	}
	checkSolves(t, rand.New(rand.NewPCG(1, 1)), f)
}

func TestFactorisationStopsWhenToldTo(t *testing.T) {
	const m = 600
	a := randomMatrix(rand.New(rand.NewPCG(1, 3)), m, m, 30)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := New(a, anyMemory).Choose(ctx, firstColumns(m)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	full := errors.New("full")
	err := New(a, func(bytes int64) error {
		if bytes > 100_000 {
			return full
		}
		return nil
	}).Choose(t.Context(), firstColumns(m))
	if !errors.Is(err, full) {
		t.Errorf("short of memory: %v", err)
	}
}
