package nonlinear

import (
	"math"
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
)

// record adds the current iterate of a phase to the history, once. The figures given
// are those of the main phase.
func (s *solve) record(p *phase, f, lagrangian, violation float64) {
	if len(s.History) > s.Iterations {
		return
	}
	unit := s.model.f.Sense() / s.model.objective
	it := core.Iteration{
		Number: s.Iterations, PrimalObjective: unit * f, DualObjective: unit * lagrangian,
		PrimalResidual: violation, DualResidual: p.dual, Mu: p.meanProduct,
		PrimalStep: p.primalStep, DualStep: p.dualStep, Elapsed: time.Since(s.began),
	}
	if s.settings.KeepIterates {
		s.model.moveTo(p.at.v)
		it.Values = slices.Clone(s.model.x)
	}
	s.History = append(s.History, it)
	if s.settings.Progress != nil {
		s.settings.Progress(it)
	}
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
	s.model.export(t, at, s.model.objective, s.Point)
}

// clock sums the time by activity.
type clock struct{ spent [activities]time.Duration }

type activity int

const (
	analysing activity = iota
	evaluating
	factoring
	solving
	verifying
	activities
)

var activityNames = [activities]string{"order", "evaluate", "factor", "solve", "verify"}

func (c *clock) add(a activity, since time.Time) { c.spent[a] += time.Since(since) }

func (c *clock) stages(total time.Duration) []core.Stage {
	var stages []core.Stage
	for a, spent := range c.spent {
		stages = append(stages, core.Stage{Name: activityNames[a], Duration: spent})
		total -= spent
	}
	return append(stages, core.Stage{Name: "iterate", Duration: total})
}
