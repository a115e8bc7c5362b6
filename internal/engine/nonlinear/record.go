package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// record adds the current iterate of a phase to the history, once. The figures given
// are those of the main phase.
func (s *solve) record(p *phase, f, lagrangian, violation float64) {
	if s.recorded == s.iterations {
		return
	}
	s.recorded = s.iterations
	unit := 1 / s.model.objective
	s.model.moveTo(p.at.v)
	s.supervisor.Record(core.Iteration{
		Number: s.iterations, PrimalObjective: unit * f, DualObjective: unit * lagrangian,
		PrimalResidual: violation, DualResidual: p.dual, Mu: p.meanProduct, PrimalStep: p.primalStep, DualStep: p.dualStep,
	}, &core.Point{X: s.model.x})
}

// rank orders points: feasible ones by their objective, before the others by their violation.
type rank struct {
	known        bool
	violation, f float64
}

// keepIfBest makes a point the one that a stopped solve returns. Among points that
// are about as good, the later has the better multipliers.
func (s *solve) keepIfBest(t *form, at *point, violation float64) {
	const feasible, alike = 1e-6, 1e-6
	violation = max(violation, feasible)
	if b := s.best; b.known && (violation > b.violation || violation == b.violation && at.f > b.f+alike*(1+math.Abs(b.f))) {
		return
	}
	s.best = rank{true, violation, at.f}
	s.model.export(t, at, s.model.objective, s.bestPoint)
}
