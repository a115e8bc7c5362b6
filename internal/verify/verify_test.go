package verify

import (
	"math"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

var inf = math.Inf(1)

// nonnegative returns min cᵀx over lower ≤ Ax ≤ upper and x ≥ 0, with A given by columns.
func nonnegative(cost []float64, columns [][]float64, lower, upper []float64) *core.Problem {
	n, a := len(cost), core.NewMatrix(len(lower), 0)
	for _, column := range columns {
		for i, v := range column {
			a.Append(int32(i), v)
		}
		a.EndColumn()
	}
	return &core.Problem{Cost: cost, A: a, Q: core.NewMatrix(n, n), RowLower: lower, RowUpper: upper,
		Lower: make([]float64, n), Upper: vector.Filled(n, inf)}
}

func TestEachKindOfWrongOptimumFails(t *testing.T) {
	// A small row beside a huge one: x₀ ≥ 1 and x₁ ≥ 1e9.
	p := nonnegative([]float64{1, 1e-9}, [][]float64{{1, 0}, {0, 1}}, []float64{1, 1e9}, []float64{inf, inf})
	optimum := func() *core.Point {
		return &core.Point{X: []float64{1, 1e9}, Y: []float64{1, 1e-9}, Z: []float64{0, 0}}
	}
	if got := New(p).Measure(optimum()).Worst(); got > 1e-15 {
		t.Errorf("the optimum has the error %g", got)
	}
	for name, spoil := range map[string]func(v *core.Point){
		"the small row is violated":            func(v *core.Point) { v.X[0] -= 1e-4 },
		"feasible, but not optimal":            func(v *core.Point) { v.X[0] += 1e-4 },
		"a tiny dual error on a huge variable": func(v *core.Point) { v.Y[1] = 0 },
		"a dual with no bound to rest on":      func(v *core.Point) { v.Y[0], v.Z[0] = 2, -1 },
		"a row's dual of the wrong sign":       func(v *core.Point) { v.Y[0], v.Z[0] = -1, 2 },
		"NaN":                                  func(v *core.Point) { v.X[1] = math.NaN() },
		"an infinite dual":                     func(v *core.Point) { v.Z[1] = inf },
	} {
		v := optimum()
		if spoil(v); New(p).Measure(v).Worst() < 1e-6 {
			t.Errorf("%s: passes with %+v", name, New(p).Measure(v))
		}
	}
}

func TestConflictDoesNotVanishFarOut(t *testing.T) {
	// x₀ − x₁ is to be both 0 and 1.
	p := nonnegative([]float64{0, 0}, [][]float64{{1, 1}, {-1, -1}}, []float64{0, 1}, []float64{0, 1})
	if got := New(p).linear.feasibility([]float64{1e17, 1e17}); got < 1e-7 {
		t.Errorf("the violation counts as %g", got)
	}
	// x₀ + x₁ − x₂ is to be 0 with x₁ ≥ 1 and x₀ = x₂, and the sum rounds to that.
	p = nonnegative([]float64{0, 0, 0}, [][]float64{{1, 1}, {1, 0}, {-1, -1}}, []float64{0, 0}, []float64{0, 0})
	p.Lower[1] = 1
	if got := New(p).linear.feasibility([]float64{1e17, 1, 1e17}); got < 1e-7 {
		t.Errorf("the violation that rounding erased counts as %g", got)
	}
}

func TestSmallObjectiveGetsItsDigits(t *testing.T) {
	for name, p := range map[string]*core.Problem{
		"small costs":          nonnegative([]float64{1e-9}, [][]float64{{1}}, []float64{1}, []float64{inf}),
		"small quantities":     nonnegative([]float64{1}, [][]float64{{1}}, []float64{1e-9}, []float64{inf}),
		"a row in small units": nonnegative([]float64{1}, [][]float64{{1e-9}}, []float64{1e-9}, []float64{inf}),
	} {
		x, y := p.RowLower[0]/p.A.Value[0], p.Cost[0]/p.A.Value[0]
		for _, off := range []float64{-1e-5, 1e-5} {
			if got := New(p).Measure(&core.Point{X: []float64{x * (1 + off)}, Y: []float64{y}, Z: []float64{0}}); got.Worst() < 1e-6 {
				t.Errorf("%s: five digits pass with %+v", name, got)
			}
		}
	}
}

func TestOnlyTrueRaysPass(t *testing.T) {
	conflict := New(nonnegative([]float64{0, 0}, [][]float64{{1, 1}, {1, 1}}, []float64{2, -inf}, []float64{inf, 1}))
	open := New(nonnegative([]float64{-1, 0}, [][]float64{{1}, {-1}}, []float64{-inf}, []float64{1}))
	// x₀ ≥ 1 and x₁ ≥ 1e12·x₀ can be met, though only far out.
	far := New(nonnegative([]float64{0, 0}, [][]float64{{1, -1}, {0, 1e-12}}, []float64{1, 0}, []float64{inf, inf}))
	for name, c := range map[string]struct {
		measured float64
		passes   bool
	}{
		"a certificate":            {conflict.linear.farkasError([]float64{1, -1}, nil, 1e-8), true},
		"its negative":             {conflict.linear.farkasError([]float64{-1, 1}, nil, 1e-8), false},
		"one that leaves a column": {conflict.linear.farkasError([]float64{1, -0.999}, nil, 1e-8), false},
		"zero":                     {conflict.linear.farkasError([]float64{0, 0}, nil, 1e-8), false},
		"one with a tiny stray":    {far.linear.farkasError([]float64{1, 1}, nil, 1e-8), false},
		"a direction":              {open.linear.directionError(nil, []float64{1, 1}, 1e-8), true},
		"one that meets a row":     {open.linear.directionError(nil, []float64{1, 0.999}, 1e-8), false},
		"one that gains nothing":   {open.linear.directionError(nil, []float64{0, 1}, 1e-8), false},
		"one that meets a bound":   {open.linear.directionError(nil, []float64{-1, -1}, 1e-8), false},
	} {
		if (c.measured <= core.DefaultTolerance) != c.passes {
			t.Errorf("%s has the error %g", name, c.measured)
		}
	}
}
