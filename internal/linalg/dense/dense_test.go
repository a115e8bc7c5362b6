package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func random(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// ascending returns n multiples of step, with gaps if sparse.
func ascending(r *rand.Rand, n, step int, sparse bool) []int32 {
	at := make([]int32, n)
	for i, next := 0, 0; i < n; i, next = i+1, next+step {
		if sparse && r.IntN(3) == 0 {
			next += step
		}
		at[i] = int32(next)
	}
	return at
}

func view(b Block, rows, columns int) mat.Matrix {
	return mat.NewDense(rows, b.Stride, b.Data).Slice(0, rows, 0, columns)
}

func TestEveryUpdateKernelSubtractsTheProduct(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		rows, groups, depth := 1+r.IntN(150), 1+r.IntN(14), 1+r.IntN(20)
		stride := 2 * groups * Group
		rowAt, groupAt := ascending(r, rows, stride, true), ascending(r, groups, Group, trial%2 == 0)
		a, b := Block{random(r, rows*(depth+3)), depth + 3}, Block{random(r, depth*stride), stride}
		before := random(r, 2*rows*stride)

		var product mat.Dense
		product.Mul(view(a, rows, depth), view(b, depth, groups*Group))
		want := slices.Clone(before)
		for i, row := range rowAt {
			for j := range groups * Group {
				want[int(row+groupAt[j/Group])+j%Group] -= product.At(i, j)
			}
		}
		for set := portable; set <= kernels; set++ {
			got := slices.Clone(before)
			set.update(got, rowAt, groupAt, a, b, depth)
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("instruction set %d is wrong for %d rows, %d groups, depth %d", set, rows, groups, depth)
			}
		}
	}
}

func TestProductsAgreeWithTheirTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		rows, columns := 1+r.IntN(30), Group*(1+r.IntN(6))
		at, a := ascending(r, rows, 1, true), Block{random(r, rows*(columns+4)), columns + 4}
		x, v := random(r, 2*rows), random(r, columns)
		twinX, twinV := slices.Clone(x), slices.Clone(v)
		ScatterProducts(x, at, a, v)
		GatherProducts(x, at, a, v)
		scatterProductsGo(twinX, at, a, twinV)
		gatherProductsGo(twinX, at, a, twinV)
		if !floats.EqualApprox(x, twinX, 1e-11) || !floats.EqualApprox(v, twinV, 1e-11) {
			t.Fatalf("they differ for %d×%d", rows, columns)
		}
	}
}

func TestFlushRemovesOnlyWhatIsNegligible(t *testing.T) {
	for v, want := range map[float64]float64{1e-200: 0, -1e-120: 0, 1e-60: 1e-60, -3: -3} {
		if got := Flush(v); got != want {
			t.Errorf("Flush(%g) = %g", v, got)
		}
	}
}
