package nonlinear

import (
	"cmp"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// record adds the current iterate of a phase to the history, once. The figures given
// are those of the main phase.
func (it *state) record(name string, f, lagrangian, violation float64) {
	if it.recorded == it.iterations {
		return
	}
	it.recorded = it.iterations
	unit := 1 / it.model.objective
	it.model.moveTo(it.at.v)
	it.supervisor.Record(core.Iteration{
		Number: it.iterations, Phase: cmp.Or(name, it.attempt), PrimalObjective: unit * f, DualObjective: unit * lagrangian,
		PrimalResidual: violation, DualResidual: it.dual, Mu: it.meanProduct, PrimalStep: it.primalStep, DualStep: it.dualStep,
	}, &core.Point{X: it.model.x})
}

// rank orders points: feasible ones by their objective, before the others by their violation.
type rank struct {
	known        bool
	violation, f float64
}

// keepIfBest makes a point the one that a stopped solve returns. Among points that
// are about as good, the later has the better multipliers.
func (s *solve) keepIfBest(t *form, at *point, violation float64) {
	const alike = 1e-6
	violation = max(violation, alike)
	value := at.f / s.model.objective
	if b := s.best; b.known && (violation > b.violation || violation == b.violation && value > b.f+alike*(1+math.Abs(b.f))) {
		return
	}
	s.best = rank{true, violation, value}
	s.model.export(t, at, s.model.objective, s.bestPoint)
}
