package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// keptShare is how much of a step has to survive the polish of its direction.
const keptShare = 0.8

// allowErrors lets a direction miss each equation by a share of the present
// residual, the smaller the longer the steps have become, or by so little that,
// times the equation's multiplier, it is lost in the gap.
func (e *Engine) allowErrors(b *block) {
	const leastShare, mostShare, floor = 1e-3, 0.1, 1e-18
	r, m := &e.residuals, &e.measures
	multipliers, residual, size := b.variables(e.point.v), r.dualNorm, r.dualSize
	if b.isRows() {
		multipliers, residual, size = b.rows(e.point.y), r.primalNorm, r.primalSize
	}
	share := min(max(0.3*(1-min(m.PrimalStep, m.DualStep)), leastShare), mostShare)
	byResidual := 1 / max(share*residual, floor*size)
	byGap := 1 / min(m.Mu, 0.01*min(1, m.Gap/(1+math.Abs(m.PrimalObjective))))
	weights := b.variables(e.newton.weights)
	for i, multiplier := range multipliers {
		weights[i] = vector.Smaller(byResidual, byGap*(1+math.Abs(multiplier)))
	}
}

// polish removes the errors that regularisation and rounding have left in the
// direction's linear equations, if they are more than is allowed. Refining once,
// here, costs a fraction of refining each corrector. It reports false if the
// errors were so large that the correctors were made for the wrong step.
func (e *Engine) polish(ctx context.Context) bool {
	e.sweep((*Engine).measureErrors)
	worst := 0.0
	for i := range e.blocks {
		worst = max(worst, e.blocks[i].worstError)
	}
	if worst <= 1 {
		return true
	}
	primal, dual := e.primal, e.dual
	e.sweep((*Engine).aimAtErrors)
	e.solveSystem(ctx, &e.corrector, true)
	e.sweep((*Engine).recoverCorrector)
	e.primalWeight, e.dualWeight = 1, 1
	e.sweep((*Engine).addCorrector)
	e.gatherReach()
	return e.primal >= keptShare*primal && e.dual >= keptShare*dual
}

// measureErrors stores the residuals that a full step would leave, the dual in
// newton.rhs and the primal in corrector.y, and finds the worst against its allowance.
func (e *Engine) measureErrors(b *block) {
	d, dual, primal := &e.direction, e.newton.rhs, e.corrector.y
	e.linearTerms(b, d, primal, dual)
	vector.AddScaled(b.rows(primal), 1, b.rows(e.residuals.primal))
	vector.AddScaled(b.variables(dual), 1, b.variables(e.residuals.dual))
	if e.problem.IsQuadratic() && !b.isRows() {
		for j := b.from; j < b.to; j++ {
			dual[j] += e.problem.Q.Dot(j, d.v)
		}
	}
	sign, z, dz := b.sides(e.sign), b.sides(e.point.z), b.sides(d.z)
	for k, j := range b.at {
		dual[j] -= sign[k] * z[k] * dz[k]
	}
	for _, j := range b.fixed {
		dual[j] = 0
	}
	errors, worst := b.variables(dual), 0.0
	if b.isRows() {
		errors = b.rows(primal)
	}
	for i, weight := range b.variables(e.newton.weights) {
		worst = vector.Larger(worst, weight*math.Abs(errors[i]))
	}
	b.worstError = worst
}

func (e *Engine) aimAtErrors(b *block) {
	clear(b.sides(e.corrector.z))
	e.eliminateRows(b, e.corrector.y)
}
