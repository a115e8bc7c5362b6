package presolve_test

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// shapes are problems of any size on which a careless presolve takes quadratic time.
var shapes = []struct {
	name string
	make func(n int) *core.Problem
}{{"simplex", simplex}, {"chain", chain}, {"star", star}, {"stock", stock}}

// fromRows returns the problem in x ≥ 0 with costs 2, 1, 2, 1, ... and equations whose
// transpose is given.
func fromRows(transpose *core.Matrix, rhs []float64) *core.Problem {
	n := transpose.Rows
	p := &core.Problem{A: transpose.Transpose(), Q: core.NewMatrix(n, n), Cost: make([]float64, n),
		Lower: make([]float64, n), Upper: vector.Filled(n, inf), RowLower: rhs, RowUpper: rhs}
	for j := range p.Cost {
		p.Cost[j] = float64(2 - j%2)
	}
	return p
}

// sumOfAll returns the transpose of one row of n ones.
func sumOfAll(n int) *core.Matrix {
	t := core.NewMatrix(n, 0)
	for j := range int32(n) {
		t.Append(j, 1)
	}
	t.EndColumn()
	return t
}

// simplex is Σx = 1.
func simplex(n int) *core.Problem { return fromRows(sumOfAll(n), []float64{1}) }

// linked adds to Σx = 1 the equations xⱼ = x_partner(j).
func linked(n int, partner func(j int32) int32) *core.Problem {
	t, rhs := sumOfAll(n), make([]float64, n)
	for j := int32(1); int(j) < n; j++ {
		t.Append(partner(j), 1)
		t.Append(j, -1)
		t.EndColumn()
	}
	rhs[0] = 1
	return fromRows(t, rhs)
}

func chain(n int) *core.Problem { return linked(n, func(j int32) int32 { return j - 1 }) }
func star(n int) *core.Problem  { return linked(n, func(int32) int32 { return 0 }) }

// stock is sₜ = sₜ₋₁ + xₜ, where every stock is implied free and rows merge into ever longer ones.
func stock(n int) *core.Problem {
	t := core.NewMatrix(n, 0)
	for j := int32(2); int(j) < n; j += 2 {
		t.Append(j-2, -1)
		t.Append(j-1, -1)
		t.Append(j, 1)
		t.EndColumn()
	}
	p := fromRows(t, make([]float64, t.Columns))
	p.Lower[len(p.Lower)-2] = 1
	return p
}
