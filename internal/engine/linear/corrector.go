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
	it, d := s.point, &s.direction
	centreTarget(b.sides(it.t), b.sides(it.z), b.sides(d.t), b.sides(d.z), b.sides(s.corrector.z), b.scratch, s.centre)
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
	s.addCorrector(b)
	it, d := s.point, &s.direction
	trial := lengths{min(1, ambitionFactor*s.longest.primal+ambitionTerm), min(1, ambitionFactor*s.longest.dual+ambitionTerm)}
	boxTarget(b.sides(it.t), b.sides(it.z), b.sides(d.t), b.sides(d.z), b.sides(s.corrector.z), b.scratch, trial, betaMin*s.centre, betaMax*s.centre)
	s.aimAtTarget(b)
}

// aimAtTarget sets the right-hand side for no change in the residuals, and for
// Δt/t + Δz/z = target. The target stands in corrector.z, and z times it in the scratch.
func (s *step) aimAtTarget(b *block) {
	clear(b.variables(s.newton.rhs))
	b.scatter(s.newton.rhs, -1, b.scratch)
	s.newton.eliminateRows(b, nil)
}

// tryCorrector finds a corrector, and chooses the weights that allow the longest steps, if one of
// those grows by the factor gain. It reports whether one did. The next sweep adds the corrector.
func (s *step) tryCorrector(ctx context.Context, aim func(*step, *block), gain float64) bool {
	s.sweep(aim)
	s.weight = lengths{}
	s.newton.solve(ctx, &s.corrector, s.refinesAll)
	for k := range s.trials { // from 1 down to α_p·α_d
		s.trials[k] = 1 - (1-s.longest.primal*s.longest.dual)*float64(k)/float64(len(s.trials)-1)
	}
	s.sweep((*step).weighCorrector)
	weight, longest := s.bestWeights()
	if longest.primal < gain*s.longest.primal && longest.dual < gain*s.longest.dual {
		return false
	}
	if longest.primal >= min(1, gain)*s.longest.primal {
		s.weight.primal, s.longest.primal = weight.primal, longest.primal
	}
	if longest.dual >= min(1, gain)*s.longest.dual {
		s.weight.dual, s.longest.dual = weight.dual, longest.dual
	}
	return true
}

func (s *step) recoverCorrector(b *block) {
	c := &s.corrector
	s.newton.recoverRows(b, c)
	corrections(b.gather(b.sides(c.t), c.v), b.sides(c.z), b.sides(s.newton.inverseT))
}

func (s *step) weighCorrector(b *block) {
	s.recoverCorrector(b)
	b.primalFalls = falls(b.sides(s.direction.t), b.sides(s.corrector.t), &s.trials)
	b.dualFalls = falls(b.sides(s.direction.z), b.sides(s.corrector.z), &s.trials)
}

// bestWeights returns the trial weights with the longest steps, the larger where they tie, and those steps.
func (s *step) bestWeights() (weight, longest lengths) {
	var primal, dual byWeight
	for i := range s.blocks {
		b := &s.blocks[i]
		for k := range primal {
			primal[k], dual[k] = vector.Smaller(primal[k], b.primalFalls[k]), vector.Smaller(dual[k], b.dualFalls[k])
		}
	}
	for k, trial := range s.trials {
		allowed := s.allowedBy(primal[k], dual[k])
		if allowed.primal > longest.primal {
			weight.primal, longest.primal = trial, allowed.primal
		}
		if allowed.dual > longest.dual {
			weight.dual, longest.dual = trial, allowed.dual
		}
	}
	return weight, longest
}

// addCorrector adds the last corrector with its weights, which are 0 once that is done.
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
}

// settle completes the direction, and measures its reach.
func (s *step) settle() {
	s.sweep(func(s *step, b *block) {
		s.addCorrector(b)
		s.measureReach(b)
	})
	s.weight = lengths{}
	s.gatherReach()
}
