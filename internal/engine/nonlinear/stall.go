package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// stall notices that a phase has stopped making progress.
type stall struct {
	idle        int // iterations since f and residual were noted
	f, residual float64
	crawling    int // very short steps in a row

	unjammed, retried int // how often the multipliers were restarted, for either reason
}

const (
	// mostTinySteps in a row, at the least μ, show that rounding allows no more.
	mostTinySteps = 5
	// So do mostIdle iterations in which neither the objective nor the errors move.
	mostIdle = 50
	// mostAbsorbed iterations in a row may leave the violation to δc.
	mostAbsorbed = 5
	// More than mostCrawling steps in a row below crawl are a jam.
	crawl, mostCrawling = 1e-2, 15
	// A solve is unjammed, and retried when it stalls, at most so often.
	mostUnjammed, mostRetried = 5, 2
	// earlyMu is the μ above which the method is not yet near its end.
	earlyMu = 1e-6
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

// unjam returns errMoved if it had to free the method from one of two traps. Steps
// crawl along the bounds when μ has fallen too early, so μ is raised. Multipliers
// explode where the rows leave no interior, so δc is turned on, which keeps them small.
func (s *stall) unjam(p *phase) error {
	const exploded, errorShare = 1e10, 1e-2
	if s.crawling++; p.primalStep > crawl {
		s.crawling = 0
	}
	switch {
	case s.unjammed == mostUnjammed || len(p.bounds) == 0:
		return nil
	case p.mu > earlyMu && vector.NormInf(p.at.y) > exploded*(1+vector.NormInf(p.gradient)) && p.suspectRows():
	case s.crawling > mostCrawling:
		p.mu = max(p.mu, min(firstMu, errorShare*max(p.primal, p.dual)))
	default:
		return nil
	}
	s.unjammed, s.crawling = s.unjammed+1, 0
	return p.restartMultipliers()
}

// retry is the last resort of a solve that stalls. Its multipliers may have grown until
// they drown the objective; found afresh under δc, they may still prove the point.
func (s *stall) retry(p *phase, reason string) error {
	const leastMu = 1e-12
	if s.retried++; s.retried > mostRetried || p.model.m == 0 {
		return stalled(reason)
	}
	p.mu = max(min(p.mu, earlyMu), leastMu)
	p.dependent, p.leastShare, s.idle = true, firstLeastShare, 0
	return p.restartMultipliers()
}

// restartMultipliers begins the barrier problem anew near the current point, and returns errMoved.
func (p *phase) restartMultipliers() error {
	lower, upper := p.box()
	p.trial.set(p.at)
	for k, b := range p.bounds {
		if room := min(p.mu, coldPush*min(1, upper[b.variable]-lower[b.variable])); p.at.gap[k] < room {
			p.trial.v[b.variable] = b.limit + b.side*room
		}
	}
	p.jump()
	clear(p.at.y)
	for k, gap := range p.at.gap {
		p.at.z[k] = min(1, p.mu/gap)
	}
	p.regularisation = regularisation{dependent: p.dependent}
	p.tinySteps, p.adaptive = 0, false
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
