package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	mostCorrectors = 6
	// A trial step is ambitionFactor·α + ambitionTerm (Colombo and Gondzio 2008).
	ambitionFactor, ambitionTerm = 1.5, 0.3
	// Products outside [βmin·σμ, βmax·σμ] are pulled back to that box (Gondzio 1996,
	// whose βmin is 0.1).
	betaMin, betaMax = 0.3, 10
	// A centrality corrector has to lengthen a step by this factor.
	leastGain = 1.01
	// Steps this long need no more correctors.
	goodStep = 0.9
)

// affordableCorrectors grows with the cost of a factorisation over that of a solve.
func affordableCorrectors(plan *kkt.Plan, p *core.Problem, sides int) int {
	const timeOfEntry, timeOfSide = 2, 12 // nanoseconds, as in the plan
	solve := plan.SolveTime() + float64(timeOfEntry*p.A.Nonzeros()+timeOfSide*sides+1)
	return min(1+int(math.Log2(1+plan.FactorTime()/solve)), mostCorrectors)
}

// correct adds Mehrotra's corrector, for the centre σμ and the predictor's second-order term.
func (e *Engine) correct(ctx context.Context, sigma float64) {
	if len(e.at) > 0 && ctx.Err() == nil {
		e.centre = sigma * e.measures.Mu
		e.tryCorrector(ctx, (*Engine).aimAtCentre, 0)
	}
}

func (e *Engine) aimAtCentre(b *block) {
	t, z, dt, dz := b.sides(e.point.t), b.sides(e.point.z), b.sides(e.direction.t), b.sides(e.direction.z)
	target, centre := b.sides(e.corrector.z), e.centre
	for k := range target {
		target[k] = centre/(t[k]*z[k]) - dt[k]*dz[k]
	}
	e.aimAtTarget(b)
}

// recentre adds Gondzio's correctors while they lengthen the step.
func (e *Engine) recentre(ctx context.Context) {
	for range e.correctors {
		if min(e.primal, e.dual) > goodStep || ctx.Err() != nil || !e.tryCorrector(ctx, (*Engine).aimAtBox, leastGain) {
			return
		}
	}
}

// aimAtBox pulls in the outlying products of a longer, trial step.
func (e *Engine) aimAtBox(b *block) {
	t, z, dt, dz := b.sides(e.point.t), b.sides(e.point.z), b.sides(e.direction.t), b.sides(e.direction.z)
	primal, dual := min(1, ambitionFactor*e.primal+ambitionTerm), min(1, ambitionFactor*e.dual+ambitionTerm)
	target, low, high := b.sides(e.corrector.z), betaMin*e.centre, betaMax*e.centre
	for k := range target {
		now := t[k] * z[k]
		product := now * (1 + primal*dt[k]) * (1 + dual*dz[k])
		// max(low − product, 0) − min(max(product − high, 0), high), without branches to mispredict.
		below, above := low-product, product-high
		above = (above + math.Abs(above)) / 2
		target[k] = ((below+math.Abs(below))/2 - min(above, high)) / now
	}
	e.aimAtTarget(b)
}

// aimAtTarget sets the right-hand side for Δt/t + Δz/z = target, which stands in
// corrector.z, and for no change in the residuals.
func (e *Engine) aimAtTarget(b *block) {
	f, sign, z, target := e.newton.rhs, b.sides(e.sign), b.sides(e.point.z), b.sides(e.corrector.z)
	clear(b.variables(f))
	for k, j := range b.at {
		f[j] -= sign[k] * z[k] * target[k]
	}
	e.eliminateRows(b, nil)
}

// tryCorrector finds a corrector, and adds it with the weights that allow the
// longest steps if one of those grows by the factor gain. It reports whether it did.
func (e *Engine) tryCorrector(ctx context.Context, aim phase, gain float64) bool {
	e.sweep(aim)
	e.solveSystem(ctx, &e.corrector, e.newton.careful)
	e.sweep((*Engine).recoverCorrector)
	coupled := e.problem.IsQuadratic()
	primalWeight, primal := e.bestWeight(true, coupled)
	dualWeight, dual := primalWeight, primal
	if !coupled {
		dualWeight, dual = e.bestWeight(false, true)
	}
	if primal < gain*e.primal && dual < gain*e.dual {
		return false
	}
	if e.primalWeight = primalWeight; primal < min(1, gain)*e.primal {
		e.primalWeight = 0
	}
	if e.dualWeight = dualWeight; dual < min(1, gain)*e.dual {
		e.dualWeight = 0
	}
	e.sweep((*Engine).addCorrector)
	e.gatherReach()
	return true
}

// blocker is a side that may limit the step: its relative change along the
// direction, and along the corrector.
type blocker struct{ change, correction float64 }

func (e *Engine) recoverCorrector(b *block) {
	c := &e.corrector
	e.recoverRows(b, c)
	sign, inverseT, dv := b.sides(e.sign), b.sides(e.newton.inverseT), c.v
	ct, cz, dt, dz := b.sides(c.t), b.sides(c.z), b.sides(e.direction.t), b.sides(e.direction.z)
	for k, j := range b.at {
		change := sign[k] * dv[j] * inverseT[k]
		ct[k], cz[k] = change, cz[k]-change
	}
	b.primalBlockers = findBlockers(e.blockers[2*b.firstSide:], dt, ct)
	b.dualBlockers = findBlockers(e.blockers[2*b.firstSide+len(b.at):], dz, cz)
}

// findBlockers collects the sides that stop a full step with or without the corrector.
func findBlockers(into []blocker, changes, corrections []float64) []blocker {
	count := 0
	for k, correction := range corrections[:len(changes)] {
		if change := changes[k]; change < -1 || change+correction < -1 {
			into[count] = blocker{change, correction}
			count++
		}
	}
	return into[:count]
}

// bestWeight searches [α_p·α_d, 1] for the corrector's weight with the longest
// step, and prefers the larger.
func (e *Engine) bestWeight(primal, dual bool) (weight, step float64) {
	const intervals = 5
	for k := range intervals + 1 {
		trial, worst := 1-(1-e.primal*e.dual)*float64(k)/intervals, 1.0
		for i := range e.blocks {
			if primal {
				worst = steepest(e.blocks[i].primalBlockers, trial, worst)
			}
			if dual {
				worst = steepest(e.blocks[i].dualBlockers, trial, worst)
			}
		}
		if !(1/worst > step) { // the step is quasi-concave in the weight
			break
		}
		weight, step = trial, 1/worst
	}
	return weight, step
}

func steepest(blockers []blocker, weight, worst float64) float64 {
	for _, b := range blockers {
		worst = vector.Larger(worst, -b.change-weight*b.correction)
	}
	return worst
}

func (e *Engine) addCorrector(b *block) {
	d, c := &e.direction, &e.corrector
	if w := e.primalWeight; w != 0 {
		vector.AddScaled(b.variables(d.v), w, b.variables(c.v))
		vector.AddScaled(b.sides(d.t), w, b.sides(c.t))
	}
	if w := e.dualWeight; w != 0 {
		vector.AddScaled(b.rows(d.y), w, b.rows(c.y))
		vector.AddScaled(b.sides(d.z), w, b.sides(c.z))
	}
	e.measureReach(b)
}
