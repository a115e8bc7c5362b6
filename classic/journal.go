package classic

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// journal is what all methods share: the problem, the count of iterations and the stopping test.
type journal struct {
	ctx        context.Context
	supervisor core.Supervisor
	settings   *core.Settings
	clock      *core.Stopwatch
	system     system
	standard   *standard
	examiner

	// patience is the iteration limit, unless the user gives one.
	patience int
	// slowness is the number of iterations that the method needs for any progress.
	slowness int
	// muRatio, if positive, replaces the stopping test by μ < muRatio·μ₀.
	muRatio float64
	// explores keeps an optimum from ending the run, for a tool that seeks another point.
	explores bool
	// suspicion is what a stall would most likely mean at present, or "".
	suspicion string
	// watch, if set, sees each iterate of the standard form.
	watch func(*point)

	end        core.Ending
	iterations int // the number of the last iterate; −1 before the first
	firstMu    float64
	progress   progress
	stage      string

	measures  map[string]float64 // of the next iterate
	products  []float64
	centrings int // in this stage
}

const usualPatience = 1000

// The stages, in a solution's Stages.
const (
	starting  = "start"
	iterating = "iterate"
)

// newJournal brings a problem to standard form, if it is of the widest class that a method takes.
func newJournal(name string, widest class, p *core.Problem, settings *core.Settings, clock *core.Stopwatch) (*journal, error) {
	var f *smooth.Functions
	if p.Nonlinear != nil {
		var err error
		if f, err = smooth.New(p); err != nil {
			return nil, err
		}
	}
	if obstacle := obstacle(p, f, widest); obstacle != "" {
		return nil, fmt.Errorf("%s is %w to a problem with %s", name, ErrNotApplicable, obstacle)
	}
	j := &journal{settings: settings, clock: clock, standard: newStandard(p, f), examiner: newExaminer(p),
		patience: usualPatience, iterations: -1, stage: iterating, measures: map[string]float64{}}
	j.declare(core.Distance, core.LeastProduct, core.SystemOrder, core.FactorNonzeros)
	return j, nil
}

// obstacle returns what puts a problem outside a class, or "".
func obstacle(p *core.Problem, f *smooth.Functions, widest class) string {
	kind := linear
	switch {
	case f != nil && !f.HasLinearRows():
		kind = convex
	case f != nil:
		kind = convexObjective
	case p.IsQuadratic():
		kind = quadratic
	}
	switch {
	case kind > widest:
		return kind.String()
	case f == nil:
		return ""
	case !f.HasHessian():
		return "nonlinear parts but no Hessian"
	}
	for i, curved := range curvedRows(p) {
		if curved && vector.IsFinite(p.RowLower[i]) && vector.IsFinite(p.RowUpper[i]) {
			return fmt.Sprintf("a nonlinear row that is bounded on both sides, and so not convex: %q", p.ConstraintName(i))
		}
	}
	return ""
}

// enter charges the time so far to the last stage, and begins another.
func (j *journal) enter(stage string) {
	j.clock.Lap(j.stage)
	j.stage, j.progress, j.suspicion, j.centrings = stage, progress{}, "", 0
	j.forgetMeasures()
}

func (j *journal) stopped() bool { return j.end.Status != "" }

// stop ends the run, unless it has ended.
func (j *journal) stop(status core.Status, reason string) {
	if !j.stopped() {
		j.end = core.Ending{Status: status, Reason: reason}
	}
}

// fail ends the run for the context's error or a lack of memory.
func (j *journal) fail(err error) {
	if !j.stopped() {
		j.end = core.EndedBy(err)
	}
}

// giveUp ends a run that cannot go on, unless its last iterate proves that there is no optimum.
func (j *journal) giveUp(reason string) {
	if j.iterations >= 0 {
		j.tryInfeasible()
		j.tryDivergence()
	}
	j.stop(core.Stalled, reason)
}

// stall gives up for a symptom, with the likely cause if the method has named one.
func (j *journal) stall(symptom string) {
	if j.suspicion != "" {
		symptom += ": " + j.suspicion
	}
	j.giveUp(symptom)
}

// record adds an evaluated point of the standard form to the history, and judges it.
// μ and the steps are those of the iterate that it stands for.
func (j *journal) record(v, iterate *point) {
	st := j.standard
	st.userPoint(v, j.last)
	it := core.Iteration{PrimalObjective: v.objective, DualObjective: v.dualObjective()}
	it.PrimalResidual, it.DualResidual = st.residuals(v)
	j.count(it, iterate, j.last)
	if j.watch != nil {
		j.watch(v)
	}
	j.examine(v)
}

func (j *journal) count(it core.Iteration, v *point, image *core.Point) {
	if j.iterations++; j.iterations == 0 {
		j.firstMu = v.mu()
	}
	it.Number, it.Mu, it.PrimalStep, it.DualStep = j.iterations, v.mu(), v.primalStep, v.dualStep
	if j.measure(&it, v); j.stage == starting {
		it.Phase = core.PhaseOne
	}
	j.supervisor.Record(it, image)
}
