package expr

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// QuadraticRow is g_Row(x) = Σ Value[k]·x_I[k]·x_J[k].
type QuadraticRow struct {
	Row   int
	I, J  []int
	Value []float64
}

// QuadraticRows returns the nonlinear part of a problem with m rows and n
// variables that has the given quadratic terms. Repeated ones are summed.
func QuadraticRows(m, n int, rows []QuadraticRow) core.Nonlinear {
	g, roots := NewGraph(), make([]Node, 1+m)
	for _, row := range rows {
		root := &roots[1+row.Row]
		for k, value := range row.Value {
			*root = g.AddScaled(*root, value, g.Mul(Variable(row.I[k]), Variable(row.J[k])))
		}
	}
	// Only expansion can fail, and these graphs neither share nor nest.
	parts, _ := split(g, n, roots)
	return &deferred{parts: parts}
}

// quadratic is constant + costᵀx + ½xᵀQx.
type quadratic struct {
	constant float64
	cost     []float64
	triangle *core.Matrix // of Q
}

const (
	// Multiplying out (x − b)² makes terms of size b² that cancel at the optimum.
	// Up to this size their rounding errors stay near 1e-10.
	maxCancellation = 1e6
	// Past this many entries for each term on the tape, and smallQ in all, the
	// squares of long sums are cheaper to evaluate than Q.
	maxGrowth, smallQ = 32, 100_000
)

// convexQuadratic multiplies out the objective if that makes the problem a convex
// quadratic program, and costs neither digits nor time.
func (f *functions) convexQuadratic(maximize bool) (q quadratic, ok bool) {
	if !allNone(f.nonlinear[1:]) || f.steps[f.nonlinear[0]].degree > 2 {
		return q, false
	}
	within := unlimited()
	within.most = smallQ + maxGrowth*len(f.operand)
	t, err := newTape(f, true, within)
	if err != nil {
		return q, false
	}
	n, origin := t.variables, make([]float64, t.variables)
	sense := 1.0
	if maximize {
		sense = -1
	}
	cancellation, isSumOfSquares := t.inspectTerms(origin, sense)
	if !(cancellation <= maxCancellation) {
		return q, false
	}
	q = quadratic{constant: t.Objective(origin), cost: make([]float64, n), triangle: &core.Matrix{
		Rows: n, Columns: n, Start: t.hessian.start, Index: t.hessian.column, Value: make([]float64, len(t.hessian.column))}}
	t.Gradient(origin, q.cost)
	secondOrder{t}.Hessian(origin, 1, nil, q.triangle.Value)
	if !vector.AllFinite(q.triangle.Value) || !vector.AllFinite(q.cost) {
		return q, false
	}
	q.triangle = q.triangle.Transpose()
	return q, isSumOfSquares || isConvex(q, maximize)
}

// inspectTerms returns the total size of the quadratic objective's terms at the
// origin, and whether each is a square that curves the way of sense.
func (t *tape) inspectTerms(origin []float64, sense float64) (size float64, areSquares bool) {
	w := t.acquire(origin)
	defer t.release(w)
	areSquares = true
	operands, weights := t.terms(&t.steps[t.objective])
	for k, v := range operands {
		size += math.Abs(weights[k] * w.value[v])
		areSquares = areSquares && t.steps[v].op == Square && sense*weights[k] > 0
	}
	return size, areSquares
}

// isConvex is strict: what the quadratic engine would take as convex only with a
// warning is left to the nonlinear one.
func isConvex(q quadratic, maximize bool) bool {
	p := &core.Problem{Q: q.triangle.Mirrored()}
	if maximize {
		for k, v := range p.Q.Value {
			p.Q.Value[k] = -v
		}
	}
	deficit, err := convexity.Check(context.Background(), p)
	return deficit == 0 && err == nil
}
