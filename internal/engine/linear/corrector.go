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
func (s *step) correct(ctx context.Context, sigma float64) {
	if len(s.at) > 0 && ctx.Err() == nil {
		s.centre = sigma * s.residuals.mu
		s.tryCorrector(ctx, (*step).aimAtCentre, 0)
	}
}

func (s *step) aimAtCentre(b *block) {
	t, z, dt, dz := b.sides(s.point.t), b.sides(s.point.z), b.sides(s.direction.t), b.sides(s.direction.z)
	target, centre := b.sides(s.corrector.z), s.centre
	for k := range target {
		target[k] = centre/(t[k]*z[k]) - dt[k]*dz[k]
	}
	s.aimAtTarget(b)
}

// recentre adds Gondzio's correctors while they lengthen the step.
func (s *step) recentre(ctx context.Context) {
	for range s.correctors {
		if min(s.longest.primal, s.longest.dual) > goodStep || ctx.Err() != nil || !s.tryCorrector(ctx, (*step).aimAtBox, leastGain) {
			return
		}
	}
}

// aimAtBox pulls in the outlying products of a longer, trial step.
func (s *step) aimAtBox(b *block) {
	t, z, dt, dz := b.sides(s.point.t), b.sides(s.point.z), b.sides(s.direction.t), b.sides(s.direction.z)
	primal, dual := min(1, ambitionFactor*s.longest.primal+ambitionTerm), min(1, ambitionFactor*s.longest.dual+ambitionTerm)
	target, low, high := b.sides(s.corrector.z), betaMin*s.centre, betaMax*s.centre
	for k := range target {
		now := t[k] * z[k]
		product := now * (1 + primal*dt[k]) * (1 + dual*dz[k])
		// max(low − product, 0) − min(max(product − high, 0), high), without branches to mispredict.
		below, above := low-product, product-high
		above = (above + math.Abs(above)) / 2
		target[k] = ((below+math.Abs(below))/2 - min(above, high)) / now
	}
	s.aimAtTarget(b)
}

// aimAtTarget sets the right-hand side for Δt/t + Δz/z = target, which stands in
// corrector.z, and for no change in the residuals.
func (s *step) aimAtTarget(b *block) {
	f, sign, z, target := s.newton.rhs, b.sides(s.sign), b.sides(s.point.z), b.sides(s.corrector.z)
	clear(b.variables(f))
	for k, j := range b.at {
		f[j] -= sign[k] * z[k] * target[k]
	}
	s.newton.eliminateRows(b, nil)
}

// tryCorrector finds a corrector, and adds it with the weights that allow the
// longest steps if one of those grows by the factor gain. It reports whether it did.
func (s *step) tryCorrector(ctx context.Context, aim func(*step, *block), gain float64) bool {
	s.sweep(aim)
	s.newton.solve(ctx, &s.corrector, s.refinesAll)
	s.sweep((*step).recoverCorrector)
	coupled := s.problem.IsQuadratic()
	primalWeight, primal := s.bestWeight(true, coupled)
	dualWeight, dual := primalWeight, primal
	if !coupled {
		dualWeight, dual = s.bestWeight(false, true)
	}
	if primal < gain*s.longest.primal && dual < gain*s.longest.dual {
		return false
	}
	if s.weight.primal = primalWeight; primal < min(1, gain)*s.longest.primal {
		s.weight.primal = 0
	}
	if s.weight.dual = dualWeight; dual < min(1, gain)*s.longest.dual {
		s.weight.dual = 0
	}
	s.sweep((*step).addCorrector)
	s.gatherReach()
	return true
}

// blocker is a side that may limit the step: its relative change along the
// direction, and along the corrector.
type blocker struct{ change, correction float64 }

func (s *step) recoverCorrector(b *block) {
	c := &s.corrector
	s.newton.recoverRows(b, c)
	sign, inverseT, dv := b.sides(s.sign), b.sides(s.newton.inverseT), c.v
	ct, cz, dt, dz := b.sides(c.t), b.sides(c.z), b.sides(s.direction.t), b.sides(s.direction.z)
	for k, j := range b.at {
		change := sign[k] * dv[j] * inverseT[k]
		ct[k], cz[k] = change, cz[k]-change
	}
	b.primalBlockers = findBlockers(s.blockers[2*b.firstSide:], dt, ct)
	b.dualBlockers = findBlockers(s.blockers[2*b.firstSide+len(b.at):], dz, cz)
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
func (s *step) bestWeight(primal, dual bool) (weight, length float64) {
	const intervals = 5
	for k := range intervals + 1 {
		trial, worst := 1-(1-s.longest.primal*s.longest.dual)*float64(k)/intervals, 1.0
		for i := range s.blocks {
			if primal {
				worst = steepest(s.blocks[i].primalBlockers, trial, worst)
			}
			if dual {
				worst = steepest(s.blocks[i].dualBlockers, trial, worst)
			}
		}
		if !(1/worst > length) { // the step is quasi-concave in the weight
			break
		}
		weight, length = trial, 1/worst
	}
	return weight, length
}

func steepest(blockers []blocker, weight, worst float64) float64 {
	for _, b := range blockers {
		worst = vector.Larger(worst, -b.change-weight*b.correction)
	}
	return worst
}

func (s *step) addCorrector(b *block) {
	d, c := &s.direction, &s.corrector
	if w := s.weight.primal; w != 0 {
		vector.AddScaled(b.variables(d.v), w, b.variables(c.v))
		vector.AddScaled(b.sides(d.t), w, b.sides(c.t))
	}
	if w := s.weight.dual; w != 0 {
		vector.AddScaled(b.rows(d.y), w, b.rows(c.y))
		vector.AddScaled(b.sides(d.z), w, b.sides(c.z))
	}
	s.measureReach(b)
}
