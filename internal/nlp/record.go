package nlp

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
)

// record adds the current iterate of a phase to the history, once. f and violation
// are those of the main phase.
func (s *solve) record(p *phase, f, violation float64) {
	if trace {
		u := 0.0; if s.system.factors.pivoted != nil { u = s.system.factors.pivoted.Threshold }
		_, main := p.goal.(*optimality)
		if s.Iterations == 0 && s.model.n > 0 { fmt.Println("scales", slices.Min(s.model.variable), slices.Max(s.model.variable), s.model.objective) }
		fmt.Printf("%4d %5v f %.9e pr %.1e du %.1e avg %.1e mu %.1e free %-5v corr %-5v dw %.1e dc %.0e ap %.1e ad %.1e |d| %.1e |y| %.1e u %.0e nf %d\n", s.Iterations, main, f/s.model.objective, violation, p.dual, p.meanProduct, p.mu, p.adaptive, p.corrected, p.deltaW, p.deltaC, p.primalStep, p.dualStep, normInf(p.step.v), normInf(p.at.y), u, s.system.count)
	}
	if len(s.History) > s.Iterations {
		return
	}
	unit := s.model.f.Sense() / s.model.objective
	it := core.Iteration{
		Number: s.Iterations, PrimalObjective: unit * f, DualObjective: unit * f,
		PrimalResidual: violation, DualResidual: p.dual, Mu: p.meanProduct,
		PrimalStep: p.primalStep, DualStep: p.dualStep, Elapsed: time.Since(s.began),
	}
	if _, main := p.goal.(*optimality); main {
		it.DualObjective += unit * (dot(p.at.y, p.at.c) - dot(p.at.z, p.at.gap))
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

func (*clock) now() time.Time { return time.Now() }

func (c *clock) add(a activity, since time.Time) { c.spent[a] += time.Since(since) }

func (c *clock) stages(total time.Duration) []core.Stage {
	var stages []core.Stage
	for a, spent := range c.spent {
		stages = append(stages, core.Stage{Name: activityNames[a], Duration: spent})
		total -= spent
	}
	return append(stages, core.Stage{Name: "iterate", Duration: total})
}
