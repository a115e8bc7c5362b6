package main

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// While every asset is held, the optimum solves Lagrange's linear equations.
func TestHoldingsAndPriceAgreeWithLagrange(t *testing.T) {
	const target, n = 0.06, 4
	equations := mat.NewSymDense(n+2, nil)
	for i, row := range covariance {
		for j, c := range row {
			equations.SetSym(i, j, 2*c)
		}
		equations.SetSym(i, n, 1)
		equations.SetSym(i, n+1, returns[i])
	}
	var want mat.VecDense
	if err := want.SolveVec(equations, mat.NewVecDense(n+2, []float64{n: 1, target})); err != nil {
		t.Fatal(err)
	}
	p, err := invest(t.Context(), target)
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range append(p.holdings, -p.price) {
		if i == n {
			i++ // past the budget's multiplier
		}
		if math.Abs(got-want.AtVec(i)) > 1e-6 {
			t.Errorf("unknown %d is %v, want %v", i, got, want.AtVec(i))
		}
	}
}

func TestNoMixBeatsTheBestAsset(t *testing.T) {
	if _, err := invest(t.Context(), 0.13); err == nil || !strings.Contains(err.Error(), "infeasible") {
		t.Errorf("got %v", err)
	}
}
