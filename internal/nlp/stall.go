package nlp

import "math"

// stall notices that a phase has stopped making progress.
type stall struct {
	idle        int // iterations since f and residual were noted
	f, residual float64
	forgotten   int // how often the multipliers were
}

const (
	// mostTinySteps in a row, at the least μ, show that rounding allows no more.
	mostTinySteps = 5
	// So do mostIdle iterations in which neither the objective nor the errors move.
	mostIdle = 50
	// mostAbsorbed iterations in a row may leave the violation to δc.
	mostAbsorbed = 5
)

func (s *stall) stalls(p *phase) bool {
	const change, share = 1e-12, 0.9
	residual := max(p.primal, p.dual, p.meanProduct)
	moved := math.Abs(p.at.f-s.f) > change*math.Abs(s.f) || residual < share*s.residual || s.residual == 0
	if s.idle++; moved || p.primal > nearlyFeasible {
		s.idle, s.f, s.residual = 0, p.at.f, residual
	}
	return s.idle > mostIdle || p.tinySteps > mostTinySteps
}

// forgetMultipliers is the last resort of a solve that stalls. Where the rows leave
// no interior, multipliers grow without limit until they drown the objective. Found
// afresh, under the δc that keeps them small, they may still prove the point.
func (s *stall) forgetMultipliers(p *phase, reason string) error {
	const mostForgotten, leastMu, mostMu = 2, 1e-12, 1e-6
	if s.forgotten++; s.forgotten > mostForgotten || p.model.m == 0 {
		return stalled(reason)
	}
	p.mu = max(min(p.mu, mostMu), leastMu)
	clear(p.at.y)
	p.trial.set(p.at)
	for k, b := range p.bounds {
		if p.at.gap[k] < p.mu {
			p.trial.v[b.variable], p.trial.gap[k] = b.limit+b.side*p.mu, p.mu
		}
	}
	if p.evaluate(p.trial) && p.differentiate(p.trial) {
		p.at, p.trial = p.trial, p.at
	} else {
		p.differentiate(p.at)
	}
	for k, gap := range p.at.gap {
		p.at.z[k] = min(1, p.mu/gap)
	}
	p.regularisation = regularisation{dependent: true}
	p.tinySteps, p.adaptive, p.leastShare, s.idle = 0, false, firstLeastShare, 0
	p.filter.clear()
	return errMoved
}

// rowsContradict reports that δc has long absorbed nearly all the violation: the
// linearised rows have no solution, and steps only raise the multipliers.
func (p *phase) rowsContradict() bool {
	const nearlyAll, plain = 0.9, 1e-6
	if p.absorbed++; p.deltaC*norm1(p.step.y) <= nearlyAll*p.at.theta || p.primal < plain {
		p.absorbed = 0
	}
	return p.absorbed > mostAbsorbed
}
