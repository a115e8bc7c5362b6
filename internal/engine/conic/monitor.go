package conic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// monitor keeps the best iterate, and notices a stall or the signs of a ray.
type monitor struct {
	best       point
	merit      float64 // of the best
	milestone  float64 // the merit at the last real progress
	progressed int     // when that was
	noted      int
	suspected  bool
}

func (m *monitor) reset(start *point) {
	*m = monitor{best: m.best, merit: math.Inf(1), milestone: math.Inf(1), noted: -1}
	m.best.set(start)
}

// note reports whether the iterate is new, which the first after a resumption is not.
func (m *monitor) note(r *residuals, v *point, iteration int) bool {
	if iteration == m.noted {
		m.progressed = iteration
		return false
	}
	merit := max(r.primalNorm/r.primalSize, r.dualNorm/r.dualSize, max(r.spread, r.gap-v.kappa)/(1+math.Abs(r.cost)))
	if m.noted = iteration; merit < m.merit {
		m.merit = merit
		m.best.set(v)
	}
	const progress = 0.5
	if merit < progress*m.milestone {
		m.milestone, m.progressed = merit, iteration
	}
	return true
}

func (m *monitor) hasStalled(iteration int) bool {
	const patience, nearEnd, patienceNearEnd = 40, 1e-6, 8
	return iteration-m.progressed > patience || m.merit < nearEnd && iteration-m.progressed > patienceNearEnd
}

// suspect returns the verdict that the iterates point to once τ has vanished beside κ.
func (m *monitor) suspect(r *residuals, v *point) core.Status {
	const overwhelming = 1e8
	if m.suspected || v.kappa < overwhelming || r.gain-r.cost < v.kappa/2 {
		return ""
	}
	if m.suspected = true; r.gain > -r.cost {
		return core.Infeasible
	}
	return core.Unbounded
}
