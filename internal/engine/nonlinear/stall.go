package nonlinear

import (
	"math"
)

// stall notices that a phase has stopped making progress.
type stall struct {
	idle        int // iterations since f and residual were noted
	f, residual float64
	retried     bool
}

const (
	// mostTinySteps in a row, at the least μ, show that rounding allows no more.
	mostTinySteps = 5
	// So do mostIdle iterations in which neither the objective nor the errors move.
	mostIdle = 50
)

func (s *stall) stalls(p *phase) bool {
	const change = 1e-12
	residual := max(p.primal, p.dual, p.meanProduct)
	moved := math.Abs(p.at.f-s.f) > change*math.Abs(s.f) || residual < restoredShare*s.residual || s.residual == 0
	if s.idle++; moved || p.primal > nearlyFeasible {
		s.idle, s.f, s.residual = 0, p.at.f, residual
	}
	return s.idle > mostIdle || p.search.tinySteps > mostTinySteps
}

// retry is the last resort of a solve that stalls. Its multipliers may have grown until
// they drown the objective; found afresh under δc, they may still prove the point.
func (s *stall) retry(p *phase, reason string) error {
	if s.retried || p.model.m == 0 {
		return stalled(reason)
	}
	s.retried = true
	p.barrier.mu = max(min(p.barrier.mu, leastWarmProduct), shiftedMu)
	p.newton.dependent, p.barrier.leastShare, s.idle = true, firstLeastShare, 0
	return p.restartMultipliers()
}

// restartMultipliers begins the barrier problem anew near the current point, and returns errMoved.
func (p *phase) restartMultipliers() error {
	lower, upper := p.box()
	p.trial.set(p.at)
	for k, b := range p.bounds {
		if room := min(p.barrier.mu, coldPush*min(1, upper[b.variable]-lower[b.variable])); p.at.gap[k] < room {
			p.trial.v[b.variable] = b.limit + b.side*room
		}
	}
	p.jump()
	clear(p.at.y)
	for k, gap := range p.at.gap {
		p.at.z[k] = min(1, p.barrier.mu/gap)
	}
	p.newton.regularisation = regularisation{dependent: p.newton.dependent}
	p.search.tinySteps, p.barrier.adaptive = 0, false
	p.filter.clear()
	return errMoved
}
