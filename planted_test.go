package dikin_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

// planted is a problem that was built around its optimum.
type planted struct {
	*dikin.Problem
	x         []float64
	objective float64
}

// plant returns a random problem with every kind of bound, degenerate duals and
// repeated rows. Q, if there is one, is singular.
func plant(r *rand.Rand, m, n int, quadratic bool) planted {
	return plantDistorted(r, m, n, quadratic, func([][]float64, []float64) {})
}

// plantDistorted lets distort change A and the optimum before bounds and costs are fitted to them.
func plantDistorted(r *rand.Rand, m, n int, quadratic bool, distort func(a [][]float64, x []float64)) planted {
	number := func() float64 { return float64(r.IntN(19)-9) / 2 }
	randomRows := func(count int) [][]float64 {
		rows := make([][]float64, count)
		for i := range rows {
			rows[i] = make([]float64, n)
			for range 1 + r.IntN(5) {
				rows[i][r.IntN(n)] = number()
			}
			if i > 0 && r.IntN(10) == 0 {
				rows[i] = rows[r.IntN(i)]
			}
		}
		return rows
	}
	p := planted{Problem: &dikin.Problem{Offset: number(), Cost: make([]float64, n)}, x: make([]float64, n)}
	for j := range n {
		p.x[j] = number()
		lower, upper, dual := boundsAround(r, p.x[j])
		p.Lower, p.Upper, p.Cost[j] = append(p.Lower, lower), append(p.Upper, upper), dual
	}
	a, given := randomRows(m), slices.Clone(p.x)
	distort(a, p.x)
	for j, x := range p.x {
		p.Lower[j], p.Upper[j] = p.Lower[j]+(x-given[j]), p.Upper[j]+(x-given[j])
	}
	for _, row := range a {
		lower, upper, dual := boundsAround(r, inner(row, p.x))
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
		for j := range row {
			p.Cost[j] += dual * row[j]
		}
	}
	p.A = matrixOf(a, n)
	p.objective = p.Offset + inner(p.Cost, p.x)
	if quadratic {
		p.addCurvature(randomRows(1 + n/2))
	}
	if p.Maximize = r.IntN(2) == 0; p.Maximize {
		p.Offset, p.objective = -p.Offset, -p.objective
		scaleAll(p.Cost, -1)
		if quadratic {
			scaleAll(p.Q.Value, -1)
		}
	}
	return p
}

// addCurvature sets Q = FᵀF, and keeps the gradient at the optimum.
func (p *planted) addCurvature(factor [][]float64) {
	q := make([][]float64, len(p.x))
	for i := range q {
		q[i] = make([]float64, len(p.x))
		for _, f := range factor {
			for j := range q[i] {
				q[i][j] += f[i] * f[j]
			}
		}
		slope := inner(q[i], p.x)
		p.Cost[i], p.objective = p.Cost[i]-slope, p.objective-slope*p.x[i]/2
	}
	p.Q = matrixOf(q, len(q))
}

// boundsAround returns bounds that v meets, and a dual that may rest on them.
func boundsAround(r *rand.Rand, v float64) (lower, upper, dual float64) {
	away := func() float64 { return []float64{1, 4, math.Inf(1), math.Inf(1)}[r.IntN(4)] }
	price := float64(r.IntN(5))
	switch r.IntN(7) {
	case 0:
		return v, v, price - 2
	case 1, 2:
		return v, v + away(), price
	case 3:
		return v - away(), v, -price
	}
	return v - away(), v + away(), 0
}

func inner(u, v []float64) (sum float64) {
	for i := range u {
		sum += u[i] * v[i]
	}
	return sum
}

func scaleAll(v []float64, factor float64) {
	for i := range v {
		v[i] *= factor
	}
}

func matrixOf(rows [][]float64, columns int) *sparse.Matrix {
	if len(rows) == 0 {
		return &sparse.Matrix{Columns: columns, Start: make([]int, columns+1)}
	}
	a, err := sparse.FromRows(rows)
	if err != nil {
		panic(err)
	}
	return a
}

func cloneProblem(p *dikin.Problem) *dikin.Problem {
	c := *p
	for _, v := range []*[]float64{&c.Cost, &c.Lower, &c.Upper, &c.RowLower, &c.RowUpper} {
		*v = slices.Clone(*v)
	}
	for _, m := range []**sparse.Matrix{&c.A, &c.Q} {
		if a := *m; a != nil {
			*m = &sparse.Matrix{Rows: a.Rows, Columns: a.Columns,
				Start: slices.Clone(a.Start), Index: slices.Clone(a.Index), Value: slices.Clone(a.Value)}
		}
	}
	return &c
}

// inOtherUnits scales each row and column by up to the given power of ten, either way.
func inOtherUnits(r *rand.Rand, given *dikin.Problem, powers float64) *dikin.Problem {
	return inUnits(given, func() float64 { return math.Pow(10, powers*(2*r.Float64()-1)) })
}

func inUnits(given *dikin.Problem, unit func() float64) *dikin.Problem {
	p := cloneProblem(given)
	units := func(count int) []float64 {
		u := make([]float64, count)
		for i := range u {
			u[i] = unit()
		}
		return u
	}
	row, column := units(len(p.RowLower)), units(len(p.Cost))
	for i, u := range row {
		p.RowLower[i], p.RowUpper[i] = p.RowLower[i]*u, p.RowUpper[i]*u
	}
	for j, u := range column {
		p.Cost[j], p.Lower[j], p.Upper[j] = p.Cost[j]*u, p.Lower[j]/u, p.Upper[j]/u
		for k := p.A.Start[j]; k < p.A.Start[j+1]; k++ {
			p.A.Value[k] *= u * row[p.A.Index[k]]
		}
		if p.Q != nil {
			for k := p.Q.Start[j]; k < p.Q.Start[j+1]; k++ {
				p.Q.Value[k] *= u * column[p.Q.Index[k]]
			}
		}
	}
	return p
}

// solveAndVerify fails the test on an error, and on a verdict that Verify does not confirm.
func solveAndVerify(t testing.TB, p *dikin.Problem, options ...dikin.Option) *dikin.Solution {
	t.Helper()
	s, err := dikin.Solve(t.Context(), p, options...)
	if err != nil {
		t.Fatal(err)
	}
	if isVerdict(s.Status) {
		if v, err := dikin.Verify(t.Context(), p, s, options...); err != nil || !v.Holds {
			t.Fatalf("%s does not verify: %v %s", s.Status, err, v.Reason)
		}
	}
	return s
}

func isVerdict(s dikin.Status) bool {
	return s == dikin.Optimal || s == dikin.Infeasible || s == dikin.Unbounded
}

func sameObjective(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }
