package nonlinear

import (
	"context"
	"math"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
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

	b, x, residual, correction []float64
	clock                      *core.Stopwatch
}

func newSystem(ctx context.Context, d *model, settings *core.Settings, clock *core.Stopwatch) (*system, error) {
	defer clock.Charge("analyse", time.Now())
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
	factors, err := newFactors(ctx, lower, d.n, settings)
	zeros := func() []float64 { return make([]float64, size) }
	return &system{model: d, lower: lower, factors: factors, clock: clock,
		b: zeros(), x: zeros(), residual: zeros(), correction: zeros()}, err
}

// factor factors the system with the model's current W and J.
func (s *system) factor(t *form, diagonal []float64, deltaW, deltaC float64) (inertia, error) {
	defer s.clock.Charge("factor", time.Now())
	s.assemble(t, diagonal, deltaW, deltaC)
	return s.factors.compute()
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
	refined, mostRounds = 1e-10, 8
	// A solution is usable with this residual, against both sides; the unknowns count up to mostGrowth.
	usable, mostGrowth = 1e-7, 1e6
	// Shifted factors have to do better, and quickly, since exact ones can be had.
	usableIfShifted, mostRoundsIfShifted = 1e-8, 4
)

// refine solves for x by iterative refinement, as long as that helps.
func (s *system) refine() (accurate bool) {
	copy(s.x, s.b)
	s.invert(s.x)
	size, previous := vector.NormInf(s.b), math.Inf(1)
	for round := 0; ; round++ {
		copy(s.residual, s.b)
		addSymmetric(s.residual, -1, s.lower, s.x)
		addLowRankProduct(s.residual, -1, s.lowRank.columns, s.x)
		left := vector.NormInf(s.residual)
		if left > previous {
			vector.AddScaled(s.x, -1, s.correction)
			left = previous
		}
		if left <= refined*size || !(left < previous/2) || round == mostRounds {
			if s.factors.isShifted() {
				return left <= usableIfShifted*size && round <= mostRoundsIfShifted
			}
			if s.model.m == 0 && len(s.lowRank.columns) == 0 {
				return left < math.Inf(1) // a definite matrix is factored stably, however ill its condition
			}
			return left <= usable*(size+min(vector.NormInf(s.x), mostGrowth*size))
		}
		previous, s.correction, s.residual = left, s.residual, s.correction
		s.invert(s.correction)
		vector.AddScaled(s.x, 1, s.correction)
	}
}

func (s *system) invert(x []float64) {
	s.factors.solve(x)
	s.lowRank.correct(x)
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
