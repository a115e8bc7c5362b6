package linear

import (
	"context"

	"github.com/dikin-solver/dikin/internal/vector"
)

// keptShare is how much of a step has to survive the refinement of its direction.
const keptShare = 0.8

// mayErr spares the measurement of errors that were far below their allowance. They
// grow as the ratios z/t spread, which is as the square of the fall in μ.
func (s *step) mayErr() bool {
	const margin = 10
	fall := 1 - max(s.taken.primal, s.taken.dual)
	s.errors *= margin / (fall * fall)
	return !(s.errors < 1)
}

// refine removes the errors that regularisation and rounding have left in the
// direction's linear equations, if they are more than is allowed. Refining once,
// here, costs a fraction of refining each corrector. It reports false if the
// errors were so large that the correctors were made for the wrong step.
func (s *step) refine(ctx context.Context) bool {
	s.sweep((*step).measureErrors)
	worst := 0.0
	for i := range s.blocks {
		worst = max(worst, s.blocks[i].worstError)
	}
	if s.errors = max(worst, rounding); worst <= 1 {
		return true
	}
	before := s.longest
	s.sweep((*step).aimAtErrors)
	s.newton.solve(ctx, &s.corrector, true)
	s.sweep((*step).recoverCorrector)
	s.weight = lengths{1, 1}
	s.settle()
	return s.longest.primal >= keptShare*before.primal && s.longest.dual >= keptShare*before.dual
}

// measureErrors stores the residuals that a full step would leave, the dual in
// newton.rhs and the primal in corrector.y, and finds the worst against its allowance.
func (s *step) measureErrors(b *block) {
	d, dual, primal := &s.direction, s.newton.rhs, s.corrector.y
	s.linearTerms(b, d, primal, dual)
	vector.AddScaled(b.rows(primal), 1, b.rows(s.residuals.primal))
	vector.AddScaled(b.variables(dual), 1, b.variables(s.residuals.dual))
	if !b.isRows() {
		s.problem.Q.AddProducts(b.variables(dual), 1, b.from, d.v)
	}
	clear(b.scratch)
	vector.SubtractProducts(b.scratch, b.sides(s.point.z), b.sides(d.z))
	b.scatter(dual, 1, b.scratch)
	for _, j := range b.fixed {
		dual[j] = 0
	}
	errors := b.variables(dual)
	if b.isRows() {
		errors = b.rows(primal)
	}
	b.worstError = vector.WeightedLargest(errors, b.variables(s.newton.weights))
}

func (s *step) aimAtErrors(b *block) {
	clear(b.sides(s.corrector.z))
	s.newton.eliminateRows(b, s.corrector.y)
}
