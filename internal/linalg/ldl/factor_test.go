package ldl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// quasiDefinite returns the lower triangle of a diagonally dominant matrix, with
// the given number of entries to a column on average, and its diagonal's signs.
func quasiDefinite(r *rand.Rand, n int, perColumn float64) (*core.Matrix, []float64) {
	lower, signs := core.NewMatrix(n, 0), make([]float64, n)
	for j := range n {
		signs[j] = float64(1 - 2*r.IntN(2))
		lower.Append(int32(j), signs[j]*(10+4*perColumn))
		for i := j + 1; i < n; i++ {
			if r.Float64()*float64(n) < 2*perColumn {
				lower.Append(int32(i), 2*r.Float64()-1)
			}
		}
		lower.EndColumn()
	}
	return lower, signs
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func permuted(a *Analysis, v []float64) []float64 {
	p := make([]float64, len(v))
	for i, k := range a.Position() {
		p[k] = v[i]
	}
	return p
}

func staticFactor(lower *core.Matrix, signs []float64, method order.Method, threads int) *Factor {
	ctx := context.Background()
	a := must(Analyse(ctx, lower, must(order.By(ctx, order.FromLower(lower), method, 1))))
	return must(a.NewFactor(ctx, permuted(a, signs), pool.New(ctx, threads)))
}

func TestStaticFactorSolvesWithTheSameBitsOnAnyThreads(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		n, perColumn := r.IntN(200), 6*r.Float64()
		if trial%20 == 0 {
			n, perColumn = 1500, 3+float64(trial)/20
		}
		lower, signs := quasiDefinite(r, n, perColumn)
		want, rhs := make([]float64, n), make([]float64, n)
		for j := range want {
			want[j] = r.NormFloat64()
			rhs[j] = -lower.Diagonal(j) * want[j]
		}
		lower.MulAdd(rhs, 1, want)
		lower.MulTransAdd(rhs, 1, want)

		var first []float64
		for threads := 1; threads <= 3; threads++ {
			f := staticFactor(lower, signs, order.MinimumDegree, threads)
			for range 2 {
				if err := f.ComputeValues(t.Context(), lower.Value); err != nil || f.Replaced() > 0 {
					t.Fatalf("n = %d: error %v, %d pivots replaced", n, err, f.Replaced())
				}
				x := permuted(f.Analysis, rhs)
				f.Solve(x)
				if first == nil {
					first = x
				}
				if !floats.EqualApprox(x, permuted(f.Analysis, want), 1e-10) || !slices.Equal(x, first) {
					t.Fatalf("n = %d, %d threads: the solution is wrong, or not the same", n, threads)
				}
			}
		}
	}
}

func TestDependentRowSolvesAndWrongSignIsReplaced(t *testing.T) {
	lower := &core.Matrix{Rows: 2, Columns: 2, Start: []int{0, 2, 3}, Index: []int32{0, 1, 1}, Value: []float64{4, 2, 1}}
	f := staticFactor(lower, []float64{1, 1}, order.None, 1)
	if err := f.ComputeValues(t.Context(), lower.Value); err != nil {
		t.Fatal(err)
	}
	x := []float64{2, 1}
	if f.Solve(x); math.Abs(4*x[0]+2*x[1]-2) > 1e-12 || math.Abs(x[1]) > 1 {
		t.Errorf("x = %v", x)
	}
	if err := f.ComputeValues(t.Context(), []float64{4, 2, -3}); err != nil || f.Replaced() != 1 {
		t.Fatalf("%v, %d pivots replaced", err, f.Replaced())
	}
	if v := f.FirstReplacedDirection(); !floats.EqualApprox(v, []float64{-0.5, 1}, 1e-12) {
		t.Errorf("the direction is %v", v)
	}
}

func TestCancelledFactorisationReturns(t *testing.T) {
	lower, signs := quasiDefinite(rand.New(rand.NewPCG(4, 4)), 600, 10)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := staticFactor(lower, signs, order.None, 2).ComputeValues(ctx, lower.Value); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

// microKernelRate returns the flops a second of the kernel on blocks that stay in cache.
func microKernelRate() float64 {
	const rows, columns, depth, repeats = 16, 24, 96, 20000
	block := func(rows, columns int) dense.Block {
		return dense.Block{Data: vector.Filled(rows*columns, 1e-3), Stride: columns}
	}
	a, b, c, rowAt := block(rows, depth), block(depth, columns), block(rows, columns), make([]int32, rows)
	for i := range rowAt {
		rowAt[i] = int32(i * columns)
	}
	start := time.Now()
	for range repeats {
		dense.Update(c.Data, rowAt, dense.Consecutive(0, columns), a, b, depth)
	}
	return 2 * rows * columns * depth * repeats / time.Since(start).Seconds()
}

// BenchmarkDense factors a full matrix of order 3000, beside the bare micro-kernel.
func BenchmarkDense(b *testing.B) {
	const n = 3000
	lower, signs := quasiDefinite(rand.New(rand.NewPCG(5, 5)), n, n)
	factors := []*Factor{staticFactor(lower, signs, order.None, 1), staticFactor(lower, signs, order.None, 2)}
	var kernel float64
	var rates [2]float64
	for b.Loop() {
		kernel = max(kernel, microKernelRate())
		for i, f := range factors {
			start := time.Now()
			if err := f.ComputeValues(b.Context(), lower.Value); err != nil {
				b.Fatal(err)
			}
			rates[i] = max(rates[i], n*n*n/3/time.Since(start).Seconds())
		}
	}
	b.ReportMetric(kernel/1e9, "kernel-GFlop/s")
	b.ReportMetric(rates[0]/kernel, "of-kernel")
	b.ReportMetric(rates[1]/rates[0], "two-thread-speedup")
}
