package nonlinear

import (
	"math"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// gridSystem returns [h·I Jᵀ; J 0], where J is the Laplacian on a square grid.
func gridSystem(side int, h float64) *core.Matrix {
	n := side * side
	lower := core.NewMatrix(2*n, 0)
	for j := range n {
		lower.Append(int32(j), h)
		for _, i := range []int{j - side, j - 1, j, j + 1, j + side} {
			if i == j {
				lower.Append(int32(n+i), 4)
			} else if i >= 0 && i < n && (i/side == j/side || i%side == j%side) {
				lower.Append(int32(n+i), -1)
			}
		}
		lower.EndColumn()
	}
	for i := range n {
		lower.Append(int32(n+i), 0)
		lower.EndColumn()
	}
	return lower
}

func TestDelaysLeadToAPairedOrder(t *testing.T) {
	lower := gridSystem(60, 0)
	f := newFactors(t.Context(), lower, lower.Columns/2, &core.Settings{Threads: 1})
	f.sharpen()
	if found, err := f.compute(&model{hessian: extract{Matrix: lower}}); found != regular || f.pivoted.Impatient {
		t.Fatalf("inertia %v (%v), ordered again: %v", found, err, !f.pivoted.Impatient)
	}
	f.pivoted.Impatient = true
	if _, err := f.pivoted.Compute(t.Context(), lower.Value, lower.Columns); err != nil {
		t.Fatalf("the paired order gives %v", err)
	}
	x := make([]float64, lower.Columns)
	addSymmetric(x, 1, lower, vector.Filled(lower.Columns, 1.0))
	f.inUse.Solve(x)
	for j, v := range x {
		if math.Abs(v-1) > 1e-8 {
			t.Fatalf("x[%d] = %v, want 1", j, v)
		}
	}
}

func TestStaticFactorsCountTheInertia(t *testing.T) {
	// With all rows no direction is left, so any h will do. With none, h decides.
	for _, c := range []struct {
		h    float64
		rows bool
		want inertia
	}{{1, true, regular}, {-1, true, regular}, {-1, false, indefinite}} {
		lower := gridSystem(30, c.h)
		n := lower.Columns
		if c.rows {
			n /= 2
		}
		f := newFactors(t.Context(), lower, n, &core.Settings{Threads: 1})
		if found, err := f.compute(&model{hessian: extract{Matrix: lower}}); found != c.want || f.pivoted != nil {
			t.Errorf("%+v: inertia %v (%v), pivoted: %v", c, found, err, f.pivoted != nil)
		}
	}
}
