package linear

import (
	"context"

	"github.com/dikin-solver/dikin/internal/core"
)

const (
	// A side is undecided if its slack and its dual both exceed visible, and lie within the factor alike.
	visible, alike = 1e-7, 1e4
	// vanished is what stands for zero in a product.
	vanished = 1e-20
)

// polish finishes a quadratic program on its active set where strict
// complementarity fails. A slack and its dual then both fall like √μ, so x has only
// half the digits of the objective. Either may be set to zero, and one Newton step
// ends at the optimum. If the guess was wrong, the claim before it stands.
func (e *Engine) polish(ctx context.Context, supervisor core.Supervisor) {
	it := &e.point
	if !e.form.problem.IsQuadratic() || !it.hasUndecidedSide() {
		return
	}
	for k, t := range it.t {
		if t < it.z[k] {
			it.t[k] = vanished
			e.residuals.side[k] += t - vanished
		} else {
			it.z[k] = vanished
		}
	}
	e.residuals.update()
	if e.newton.factor(ctx, lengths{1, 1}) != nil {
		return
	}
	e.step.predict(ctx)
	e.step.refine(ctx)
	e.step.take(lengths{1, 1})
	for k, z := range it.z {
		it.t[k], it.z[k] = max(it.t[k], 0), max(z, 0)
	}
	if supervisor.Check(core.Claim{Status: core.Optimal, Point: e.export(it)}).Holds() {
		e.iteration++
		e.residuals.update()
		e.record(supervisor)
	}
}

func (it *point) hasUndecidedSide() bool {
	for k, t := range it.t {
		if z := it.z[k]; t > visible && z > visible && t < alike*z && z < alike*t {
			return true
		}
	}
	return false
}
