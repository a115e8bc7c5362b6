package classic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/model"
	"github.com/dikin-solver/dikin/sparse"
)

var inf = math.Inf(1)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func matrix(rows ...[]float64) *sparse.Matrix { return must(sparse.FromRows(rows)) }

// equations returns min cᵀx subject to Ax = b and x ≥ 0.
func equations(c, b []float64, rows ...[]float64) *dikin.Problem {
	return &dikin.Problem{Cost: c, A: matrix(rows...), RowLower: b, RowUpper: b, Lower: make([]float64, len(c))}
}

// inequalities returns min cᵀx subject to Ax ≤ b and x ≥ 0.
func inequalities(c, b []float64, rows ...[]float64) *dikin.Problem {
	p := equations(c, b, rows...)
	p.RowLower = nil
	return p
}

// castro is his worked example, with the optimum −5.5 at (1.5, 0.5).
func castro() *dikin.Problem {
	return equations([]float64{-3, -2, 0, 0, 0}, []float64{5, 1, 2},
		[]float64{4, -2, 1, 0, 0}, []float64{3, 4, 0, -1, 0}, []float64{1, 1, 0, 0, 1})
}

// randomLP returns a problem in standard form that has an interior, as its dual has.
func randomLP(seed uint64, m, n int) *dikin.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	x, c, b, rows := make([]float64, n), make([]float64, n), make([]float64, m), make([][]float64, m)
	for j := range x {
		x[j], c[j] = math.Exp(random.NormFloat64()), math.Exp(random.NormFloat64())
	}
	for i := range rows {
		rows[i] = make([]float64, n)
		for range 6 {
			rows[i][random.IntN(n)] = random.NormFloat64()
		}
		b[i] = floats.Dot(rows[i], x)
		floats.AddScaled(c, random.NormFloat64(), rows[i])
	}
	return equations(c, b, rows...)
}

// everyKind returns a problem with each kind of bound on its variables and rows,
// and its optimum, from which it is built.
func everyKind(seed uint64, withQ bool) (p *dikin.Problem, optimum float64) {
	const m, n = 14, 21
	random := rand.New(rand.NewPCG(seed, 1))
	// bound returns bounds around a value, and a dual that fits them.
	bound := func(kind int, v float64) (lower, upper, dual float64) {
		width, size := 1+random.Float64(), 0.5+random.Float64()
		return [...]float64{v, -inf, v, v - width, v - width, v, -inf}[kind],
			[...]float64{inf, v, v + width, v, v + width, v, inf}[kind],
			[...]float64{size, -size, size, -size, 0, random.NormFloat64(), 0}[kind]
	}
	p = &dikin.Problem{Offset: 3, Cost: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n),
		RowLower: make([]float64, m), RowUpper: make([]float64, m), Maximize: seed%2 == 1}
	x, rows, q := make([]float64, n), make([][]float64, m), make([][]float64, n)
	for j := range x {
		x[j], q[j] = 3*random.NormFloat64(), make([]float64, n)
	}
	// Few bounds are active, so that there is an interior.
	for j := range x {
		p.Lower[j], p.Upper[j], p.Cost[j] = bound([]int{j % 7, 4, 4}[j/7], x[j])
	}
	for i := range rows {
		rows[i] = make([]float64, n)
		for j := range x {
			rows[i][j] = random.NormFloat64()
		}
		var y float64
		p.RowLower[i], p.RowUpper[i], y = bound(i%7, floats.Dot(rows[i], x))
		floats.AddScaled(p.Cost, y, rows[i])
	}
	sense := 1.0
	if p.A = matrix(rows...); p.Maximize {
		sense = -1
	}
	for j := 1; withQ && j < n; j += 3 { // ½(xⱼ − xⱼ₋₁)²
		q[j][j], q[j-1][j-1], q[j][j-1], q[j-1][j] = sense, sense, -sense, -sense
		step := x[j] - x[j-1]
		p.Cost[j], p.Cost[j-1], optimum = p.Cost[j]-step, p.Cost[j-1]+step, optimum+step*step/2
	}
	optimum = p.Offset + sense*(optimum+floats.Dot(p.Cost, x))
	floats.Scale(sense, p.Cost)
	p.Q = matrix(q...)
	return p, optimum
}

// entropy returns min Σ pⱼ ln pⱼ over the distributions on 1…n whose mean is that of
// pⱼ ∝ exp(−j/4). That one is the optimum.
func entropy(n int) (p *dikin.Problem, optimum float64) {
	weights := make([]float64, n)
	for j := range weights {
		weights[j] = math.Exp(-float64(j+1) / 4)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	faces := floats.Span(make([]float64, n), 1, float64(n))
	for _, w := range weights {
		optimum += w * math.Log(w)
	}
	p = equations(make([]float64, n), []float64{1, floats.Dot(weights, faces)}, vector.Filled(n, 1.0), faces)
	p.Nonlinear = negativeEntropy(n)
	return p, optimum
}

// negativeEntropy is Σ xⱼ ln xⱼ for that many variables.
type negativeEntropy int

func (negativeEntropy) JacobianPattern() (rows, columns []int) { return nil, nil }
func (negativeEntropy) Constraints(_, _ []float64)             {}
func (negativeEntropy) Jacobian(_, _ []float64)                {}

func (negativeEntropy) Objective(x []float64) (sum float64) {
	for _, v := range x {
		if v < 0 {
			panic("a function was evaluated outside the bounds")
		}
		sum += v * math.Log(v)
	}
	return sum
}

func (negativeEntropy) Gradient(x, gradient []float64) {
	for j, v := range x {
		gradient[j] = 1 + math.Log(v)
	}
}

func (n negativeEntropy) HessianPattern() (rows, columns []int) {
	for j := range int(n) {
		rows = append(rows, j)
	}
	return rows, rows
}

func (negativeEntropy) Hessian(x []float64, weight float64, _, values []float64) {
	for j, v := range x {
		values[j] = weight / v
	}
}

// disc returns max x + y + z over a unit disc around (5, 5), with z = 2 and a concave
// row that does not bind. The optimum is 12 + √2.
func disc() *dikin.Problem {
	m := model.New()
	x, y, z := m.Var("x", -inf, inf), m.Var("y", 0, 20), m.Var("z", 2, 2)
	square := func(e model.Expr) model.Expr { return e.Plus(model.Const(-5)).Square() }
	m.AtMost("disc", square(x).Plus(square(y)), 1)
	m.AtLeast("log", model.Log(y).Plus(z), 3)
	m.Maximize(x.Plus(y).Plus(z))
	return must(m.Problem())
}

// trace solves p and returns copies of the iterates that follow the search for a start.
func trace(t *testing.T, p *dikin.Problem, name string, parameters ...string) (iterates []*point) {
	t.Helper()
	r := started(t, p)
	r.watch = func(v *point) {
		if r.stage == iterating {
			iterates = append(iterates, clone(v))
		}
	}
	if must(New(name, parameters...)).algorithm.solve(r); r.end.Status != core.Optimal || len(iterates) < 3 {
		t.Fatalf("%s ended %s after %d iterates: %s", name, r.end.Status, len(iterates), r.end.Reason)
	}
	return iterates
}

// started returns a run that has not yet iterated.
func started(t *testing.T, p *dikin.Problem, options ...dikin.Option) (r *run) {
	must(solveBy(t.Context(), "the test", convex, p, options, func(given *run) { r = given }))
	r.enter(iterating)
	return r
}

func clone(v *point) *point {
	c := *v
	for _, part := range []*[]float64{&c.x, &c.y, &c.s, &c.gradient, &c.rb, &c.rc} {
		*part = slices.Clone(*part)
	}
	return &c
}

func solve(t *testing.T, p *dikin.Problem, name string, parameters ...string) *dikin.Solution {
	return must(must(New(name, parameters...)).Solve(t.Context(), p))
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }

// wantVerdict checks the status, and that the solution as returned proves it.
func wantVerdict(t *testing.T, what any, p *dikin.Problem, s *dikin.Solution, status dikin.Status) {
	t.Helper()
	if s.Status != status {
		t.Errorf("%v: %s after %d iterations (%s), want %s", what, s.Status, s.Iterations, s.Reason, status)
	} else if v := must(dikin.Verify(t.Context(), p, s)); !v.Holds {
		t.Errorf("%v: %s", what, v.Reason)
	}
}

func wantOptimum(t *testing.T, what any, p *dikin.Problem, s *dikin.Solution, optimum float64) {
	t.Helper()
	if wantVerdict(t, what, p, s, dikin.Optimal); !near(s.Objective, optimum, 1e-7) {
		t.Errorf("%v: the objective is %.10g, want %.10g", what, s.Objective, optimum)
	}
}
