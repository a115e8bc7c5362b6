package schur

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

const blocks, blockOrder, borderOrder = 6, 140, 45

// bordered is a matrix with a dominant diagonal, whose last vertices are the border.
func bordered(r *rand.Rand, borderSign float64) (*mat.SymDense, *order.Graph) {
	const inner = blocks * blockOrder
	m := mat.NewSymDense(inner+borderOrder, nil)
	for v := range inner {
		m.SetSym(v, v-v%blockOrder+(v+1)%blockOrder, r.NormFloat64())
		m.SetSym(v, v-v%blockOrder+r.IntN(blockOrder), r.NormFloat64())
		m.SetSym(v, inner+r.IntN(borderOrder), r.NormFloat64())
	}
	m.SetSym(inner, inner+borderOrder-1, 1)
	g := &order.Graph{Start: []int{0}}
	for v := range inner + borderOrder {
		diagonal := 0.1
		for u := range inner + borderOrder {
			if u != v && m.At(u, v) != 0 {
				g.Index, diagonal = append(g.Index, int32(u)), diagonal+math.Abs(m.At(u, v))
			}
		}
		if g.Start = append(g.Start, len(g.Index)); v >= inner {
			diagonal *= borderSign
		}
		m.SetSym(v, v, diagonal)
	}
	return m, g
}

type permuted struct {
	*mat.SymDense
	order []int32
}

func (p permuted) AddColumn(k int, column []float64) {
	for i := k; i < len(p.order); i++ {
		if entry := p.At(int(p.order[i]), int(p.order[k])); entry != 0 {
			column[i] += entry
		}
	}
}

func TestFactorAndConjugateGradientsSolveOnAnyThreads(t *testing.T) {
	for _, c := range []struct {
		sign      float64
		steps     int
		iterative bool
		accuracy  float64
	}{{1, 0, false, 1e-11}, {-1, 0, false, 1e-11}, {1, 100, true, 1e-3}, {1, 1, false, 1e-11}} {
		r := rand.New(rand.NewPCG(1, 2))
		m, g := bordered(r, c.sign)
		parts := order.FindBlocks(g)
		if len(parts.Blocks) != blocks || len(parts.Border) != borderOrder {
			t.Fatalf("%d blocks, and a border of %d", len(parts.Blocks), len(parts.Border))
		}
		var results [][]float64
		for _, threads := range []int{1, 3} {
			plan, err := NewPlan(t.Context(), g, parts, threads)
			if err != nil {
				t.Fatal(err)
			}
			signs, want, x := vector.Filled(len(plan.Order), 1.0), make([]float64, len(plan.Order)), make([]float64, len(plan.Order))
			vector.Fill(signs[blocks*blockOrder:], c.sign)
			for k, v := range plan.Order {
				want[k] = math.Sin(float64(v))
				for u := range plan.Order {
					x[k] += m.At(int(v), u) * math.Sin(float64(u))
				}
			}
			f, err := plan.NewFactor(t.Context(), signs, c.steps, pool.New(t.Context(), threads))
			if err != nil || f.Compute(t.Context(), permuted{m, plan.Order}) != nil {
				t.Fatal(err)
			}
			if f.Solve(x); !floats.EqualApprox(x, want, c.accuracy) || f.iterative.inUse != c.iterative {
				t.Errorf("%+v: an error of %g, iterative %v", c, floats.Distance(x, want, math.Inf(1)), f.iterative.inUse)
			}
			results = append(results, x)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("%+v: the threads change the bits", c)
		}
	}
}
