package pipeline

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/sparse"
)

type input = core.Input[core.Nonlinear, core.Cone]

var inf = math.Inf(1)

func matrix(rows ...[]float64) *sparse.Matrix {
	a, err := sparse.FromRows(rows)
	if err != nil {
		panic(err)
	}
	return a
}

// illScaled returns a small problem with an optimum, whose numbers lie up to the
// given number of powers of ten apart. An odd seed gives it a quadratic objective.
func illScaled(seed uint64, powers float64) *input {
	r := rand.New(rand.NewPCG(seed, 13))
	number := func() float64 { return math.Pow(10, math.Round(powers*(r.Float64()-0.5))) * float64(1+r.IntN(9)) }
	m, n := 2+r.IntN(8), 2+r.IntN(10)
	p, x := &input{}, make([]float64, n)
	around := func(v float64) (lower, upper, dual float64) {
		return [...]float64{v, v, v, -inf}[r.IntN(4)], [...]float64{v, inf, inf, v + number()}[r.IntN(4)], number() * float64(r.IntN(2))
	}
	rests := func(v, lower, dual float64) float64 {
		if lower != v {
			return 0
		}
		return dual
	}
	for j := range x {
		x[j] = number()
		lower, upper, dual := around(x[j])
		p.Lower, p.Upper, p.Cost = append(p.Lower, lower), append(p.Upper, upper), append(p.Cost, rests(x[j], lower, dual))
		if r.IntN(2) == 0 {
			p.Lower[j], p.Upper[j], p.Cost[j] = 0, inf, 0
		}
	}
	a, q := make([][]float64, m), make([][]float64, n)
	for i := range a {
		a[i] = make([]float64, n)
		activity := 0.0
		for _, j := range r.Perm(n)[:min(n, 2+r.IntN(3))] {
			a[i][j] = number() * float64(2*r.IntN(2)-1)
			activity += a[i][j] * x[j]
		}
		lower, upper, dual := around(activity)
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
		for j, entry := range a[i] {
			p.Cost[j] += rests(activity, lower, dual) * entry
		}
	}
	for j := range q {
		q[j] = make([]float64, n)
		q[j][j] = number() * float64(r.IntN(2)) * float64(seed%2)
		p.Cost[j] -= q[j][j] * x[j]
	}
	p.A, p.Q = matrix(a...), matrix(q...)
	return p
}

func newSolver(without ...string) *Solver {
	return &Solver{Settings: core.Settings{Tolerance: core.DefaultTolerance, IterationLimit: -1, Threads: 1}, without: without}
}

func statusOf(t *testing.T, s *Solver, p *input) core.Status {
	if err := Solve(t.Context(), s, p); err != nil {
		t.Fatal(err)
	}
	return s.Status
}
