package classic

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// journal is what all methods share: the problem, the history, the stopping test and the result.
type journal struct {
	ctx      context.Context
	cancel   context.CancelFunc
	settings core.Settings
	system   system
	standard *standard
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

	result     dikin.Solution
	iterations int
	progress   progress
	began, lap time.Time
	stage      string
}

const usualPatience = 1000

// The stages, in a solution's Stages.
const (
	preparing = "validate"
	starting  = "start"
	iterating = "iterate"
)

func newJournal(ctx context.Context, cancel context.CancelFunc, settings core.Settings) *journal {
	now := time.Now()
	return &journal{ctx: ctx, cancel: cancel, settings: settings, patience: usualPatience, began: now, lap: now, stage: preparing}
}

// load checks the problem and brings it to standard form.
func (j *journal) load(name string, widest class, given *dikin.Problem) error {
	p, err := validate.Problem((*core.Input[dikin.Nonlinear])(given))
	if err != nil {
		return err
	}
	if err := j.settings.CheckStart(p); err != nil {
		return err
	}
	var f *smooth.Functions
	if p.Nonlinear != nil {
		if f, err = smooth.New(p); err != nil {
			return err
		}
	}
	if obstacle := obstacle(p, f, widest); obstacle != "" {
		return fmt.Errorf("%s is %w to a problem with %s", name, ErrNotApplicable, obstacle)
	}
	j.examiner, j.standard = newExaminer(p, f), newStandard(p, f)
	if f == nil {
		warning, err := new(convexity.Test).Run(j.ctx, p, j.settings.Threads, j.settings.MemoryLimit)
		if _, nonconvex := errors.AsType[*convexity.Error](err); nonconvex {
			return err
		} else if err != nil {
			j.fail(err)
		} else if warning != "" {
			j.result.Warnings = append(j.result.Warnings, warning)
		}
	}
	for _, r := range explain.Crossed(p) {
		j.result.Relaxations = append(j.result.Relaxations, dikin.Relaxation{Bound: dikin.Bound(r.Bound), By: r.By})
		j.stop(core.Infeasible, "")
	}
	j.enter(iterating)
	return nil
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
	now := time.Now()
	at := slices.IndexFunc(j.result.Stages, func(s dikin.Stage) bool { return s.Name == j.stage })
	if at < 0 {
		at, j.result.Stages = len(j.result.Stages), append(j.result.Stages, dikin.Stage{Name: j.stage})
	}
	j.result.Stages[at].Duration += now.Sub(j.lap)
	j.stage, j.lap, j.progress, j.suspicion = stage, now, progress{}, ""
}

func (j *journal) stopped() bool { return j.result.Status != "" }

// stop ends the run, unless it has ended.
func (j *journal) stop(status core.Status, reason string) {
	if !j.stopped() {
		j.result.Status, j.result.Reason = dikin.Status(status), reason
	}
}

// fail ends the run for the context's error or a lack of memory.
func (j *journal) fail(err error) {
	if status := core.StatusOf(err); status == core.TimeLimit || status == core.Interrupted {
		j.stop(status, "")
	} else {
		j.stop(status, err.Error())
	}
}

// giveUp ends a run that cannot go on, unless its last iterate proves that there is no optimum.
func (j *journal) giveUp(reason string) {
	if len(j.result.History) > 0 {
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
	it := core.Iteration{PrimalObjective: st.problem.Sense() * v.objective, DualObjective: st.problem.Sense() * v.dualObjective()}
	it.PrimalResidual, it.DualResidual = st.residuals(v)
	if j.settings.KeepIterates {
		it.Values = slices.Clone(j.last.X)
	}
	j.count(it, iterate)
	if j.watch != nil {
		j.watch(v)
	}
	j.examine(v)
}

func (j *journal) count(it core.Iteration, v *point) {
	j.iterations = len(j.result.History)
	it.Number, it.Mu, it.PrimalStep, it.DualStep, it.Elapsed = j.iterations, v.mu(), v.primalStep, v.dualStep, time.Since(j.began)
	j.result.History = append(j.result.History, dikin.Iteration(it))
	if j.settings.Progress != nil {
		j.settings.Progress(it)
	}
}
