package nonlinear

import (
	"context"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/krylov"
	"github.com/dikin-solver/dikin/internal/vector"
)

// system is the Newton system with the slacks eliminated,
//
//	[ W + Σ + δw   Jᵀ       ] [ Δx ]
//	[ J            −D − δc  ] [ Δy ],   D = Σ over a row's slacks of 1/(Σ + δw).
//
// Both phases have this pattern, so they share one analysis.
type system struct {
	model   *model
	lower   *core.Matrix
	factors *factors

	form         *form
	slackInverse []float64
	lowRank      lowRank

	b, x, weights []float64
	rough         bool // the solution only serves to choose μ
	refiner       krylov.Refiner
	clock         *core.Stopwatch
}

func newSystem(ctx context.Context, d *model, settings *core.Settings, clock *core.Stopwatch) *system {
	size, entries := d.n+d.m, d.hessian.Nonzeros()+d.jacobian.Nonzeros()+d.m
	lower := &core.Matrix{Rows: size, Start: make([]int, 1, size+1), Index: make([]int32, 0, entries), Value: make([]float64, entries)}
	for j := range size {
		if j >= d.n {
			lower.Index = append(lower.Index, int32(j))
		} else {
			rows, _ := d.hessian.Column(j)
			lower.Index = append(lower.Index, rows...)
			rows, _ = d.jacobian.Column(j)
			for _, i := range rows {
				lower.Index = append(lower.Index, int32(d.n)+i)
			}
		}
		lower.EndColumn()
	}
	return &system{model: d, lower: lower, factors: newFactors(ctx, lower, d.n, settings), clock: clock,
		b: make([]float64, size), x: make([]float64, size), weights: make([]float64, size), refiner: krylov.Refiner{Order: size, Columns: d.n}}
}

// factor factors the system with the model's current W and J.
func (s *system) factor(t *form, diagonal []float64, deltaW, deltaC float64) (inertia, error) {
	defer s.clock.Charge("factor", time.Now())
	s.assemble(t, diagonal, deltaW, deltaC)
	return s.factors.compute(s.model)
}

func (s *system) assemble(t *form, diagonal []float64, deltaW, deltaC float64) {
	d, values := s.model, s.lower.Value
	for j := range d.n {
		_, w := d.hessian.Column(j)
		_, a := d.jacobian.Column(j)
		copy(values, w)
		copy(values[len(w):], a)
		values[0] += diagonal[j] + deltaW
		values = values[len(w)+len(a):]
	}
	for i := range values {
		values[i] = -deltaC
	}
	s.form, s.slackInverse, s.lowRank.columns = t, vector.Resize(s.slackInverse, len(t.slacks)), nil
	for k, slack := range t.slacks {
		s.slackInverse[k] = 1 / (diagonal[t.n+k] + deltaW)
		values[slack.row] -= s.slackInverse[k]
	}
}

// solve stores the step for the given right-hand sides, and reports whether it is accurate.
func (s *system) solve(rhs, rowRHS, dv, dy []float64) bool {
	defer s.clock.Charge("solve", time.Now())
	n := s.model.n
	copy(s.b, rhs[:n])
	copy(s.b[n:], rowRHS)
	for k, slack := range s.form.slacks {
		s.b[n+int(slack.row)] -= slack.sign * rhs[n+k] * s.slackInverse[k]
	}
	accurate := s.refine()
	copy(dv, s.x[:n])
	copy(dy, s.x[n:])
	for k, slack := range s.form.slacks {
		dv[n+k] = (rhs[n+k] - slack.sign*dy[slack.row]) * s.slackInverse[k]
	}
	return accurate
}

const (
	// Refinement aims at this residual, against the right-hand side.
	refined = 1e-10
	// A solution is usable with this residual, against both sides; the unknowns count up to mostGrowth.
	usable, mostGrowth = 1e-7, 1e6
)

// refine solves for x. Shifted factors have to do well against the right-hand side alone, since exact ones can be had.
func (s *system) refine() (accurate bool) {
	s.Solve(s.x, s.b)
	size := vector.NormInf(s.b)
	if !vector.AllFinite(s.x) || size == 0 {
		return size == 0
	}
	if s.rough {
		return true
	}
	aim := refined * size
	if s.factors.isShifted() {
		aim = usable * size
	}
	vector.Fill(s.weights, 1/aim)
	left := aim * s.refiner.Refine(s.factors.ctx, s, s.x, s.b, s.weights).After
	switch {
	case s.factors.isShifted():
		return left <= 2*aim
	case s.model.m == 0 && len(s.lowRank.columns) == 0:
		return true // a definite matrix is factored stably, however ill its condition
	}
	return left <= usable*(size+min(vector.NormInf(s.x), mostGrowth*size))
}

// Solve implements krylov.Operator.
func (s *system) Solve(x, rhs []float64) {
	copy(x, rhs)
	s.factors.inUse.Solve(x)
	s.lowRank.correct(x)
}

// Multiply implements krylov.Operator.
func (s *system) Multiply(product, x []float64) {
	clear(product)
	addSymmetric(product, 1, s.lower, x)
	addLowRankProduct(product, 1, s.lowRank.columns, x)
}

// addSymmetric adds αAx to y, for a lower triangle whose columns begin on the diagonal.
func addSymmetric(y []float64, alpha float64, lower *core.Matrix, x []float64) {
	index, values := lower.Index, lower.Value
	for j := range lower.Columns {
		k, end := lower.Start[j], lower.Start[j+1]
		own, sum := alpha*x[j], values[k]*x[j]
		for k++; k < end; k++ {
			i, v := index[k], values[k]
			y[i] += v * own
			sum += v * x[i]
		}
		y[j] += alpha * sum
	}
}
