package classic

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/verify"
)

// examiner holds the iterates in the user's terms, and package verify's measures of
// them. Every verdict but that on crossed bounds is given in this file.
type examiner struct {
	checker   *verify.Checker          // of a linear or quadratic problem
	nonlinear *verify.NonlinearChecker // of any other

	last, best *core.Point
	accuracy   core.Accuracy // of best; its Gap is NaN while there is none
	feasible   []float64     // the first feasible x
	// The sizes of x and y when each was last tried as a ray.
	triedX, triedY float64
}

func newExaminer(p *core.Problem, f *smooth.Functions) examiner {
	e := examiner{last: core.NewPoint(p.Size()), best: core.NewPoint(p.Size()), accuracy: core.Accuracy{Gap: math.NaN()}}
	if f != nil {
		e.nonlinear = verify.NewNonlinear(f)
	} else {
		e.checker = verify.New(p)
	}
	return e
}

func (e *examiner) optimality(v *core.Point) core.Accuracy {
	if e.nonlinear != nil {
		return e.nonlinear.Optimality(v)
	}
	return e.checker.Optimality(v)
}

func (e *examiner) keep(v *core.Point, accuracy core.Accuracy) {
	e.best.Set(v)
	e.accuracy = accuracy
}

// examine is the stopping test, for v and its image j.last.
func (j *journal) examine(v *point) {
	accuracy, tolerance := j.optimality(j.last), j.settings.Tolerance
	ratioIsMet := j.muRatio > 0 && v.mu() < j.muRatio*j.result.History[0].Mu
	if ratioIsMet || !(accuracy.Worst() >= j.accuracy.Worst()) && !math.IsNaN(accuracy.Worst()) {
		j.keep(j.last, accuracy)
	}
	if j.feasible == nil && accuracy.Primal <= j.settings.RayTolerance() && j.standard.holdsOutright(v, j.settings.RayTolerance()) {
		j.feasible = slices.Clone(j.last.X)
	}
	mayStop := !j.explores && (j.muRatio == 0 || ratioIsMet || j.standard.n == 0)
	switch {
	case mayStop && accuracy.Worst() <= tolerance && j.standard.isOfPlausibleSize(v, math.Sqrt(tolerance)):
		j.keep(j.last, accuracy)
		if j.isConvexAt(1) {
			j.stop(core.Optimal, "")
		}
		j.stop(core.Stalled, "the point is stationary, but the problem is not convex there, so it may be no optimum")
	case ratioIsMet:
		j.stop(core.Stalled, "μ has fallen by mu-ratio, but the point is not yet optimal to the tolerance")
	}
	if !j.explores {
		j.watchForRays()
	}
}

// A method without safeguards can run so far along the null space of A that rounding
// erases a conflict between rows. These two tests count what it may have erased.

// holdsOutright reports whether each row and sign holds, beyond doubt from rounding.
func (f *form) holdsOutright(v *point, tolerance float64) bool {
	_, rowTerms := f.terms(v, make([]float64, f.a.Columns+f.a.Rows))
	for i, terms := range rowTerms {
		if math.Abs(v.rb[i])+epsilon*terms > tolerance*(1+math.Abs(f.b[i])) {
			return false
		}
	}
	return least(v.signed()) >= -tolerance
}

// isOfPlausibleSize reports whether x still resolves b to the given share.
func (f *form) isOfPlausibleSize(v *point, share float64) bool {
	_, rowTerms := f.terms(v, make([]float64, f.a.Columns+f.a.Rows))
	return norm(v.rb)+epsilon*norm(rowTerms) <= share*(1+norm(f.b))
}

const epsilon = 0x1p-52

// watchForRays tests iterates that grow: without an optimum they diverge along a ray.
func (j *journal) watchForRays() {
	const growth = 10
	if size := norm(j.last.Y); size > growth*j.triedY {
		j.triedY = size
		j.tryInfeasible()
	}
	if size := norm(j.last.X); size > growth*j.triedX {
		j.triedX = size
		j.tryDivergence()
	}
}

// isConvexAt reports whether the Lagrangian, with this weight on the objective, is
// convex at the last point. The methods take convexity on trust, but a verdict
// cannot: without it a stationary point may be a maximum or a saddle.
func (j *journal) isConvexAt(weight float64) bool {
	st := j.standard
	if j.nonlinear == nil {
		return true
	}
	st.functions.(*nonlinear).restingCurvature(j.last, weight, st.q.Value)
	lagrangian := &core.Problem{Cost: make([]float64, st.q.Columns), Q: st.q}
	_, err := new(convexity.Test).Run(j.ctx, lagrangian, j.settings.Threads, j.settings.MemoryLimit)
	if _, nonconvex := errors.AsType[*convexity.Error](err); err != nil && !nonconvex {
		j.fail(err)
	}
	return err == nil
}

// tryInfeasible tests the last y as a Farkas certificate.
func (j *journal) tryInfeasible() {
	if j.stopped() || j.feasible != nil {
		return
	}
	tolerance := j.settings.RayTolerance()
	if j.nonlinear != nil {
		if j.nonlinear.Check(core.Infeasible, j.last, nil, tolerance).Fault == "" && j.isConvexAt(0) {
			j.keep(j.last, j.optimality(j.last))
			j.stop(core.Infeasible, "")
		}
		return
	}
	j.result.Ray = explain.Clean(j.last.Y, func(y []float64) bool { return j.checker.Infeasibility(y) <= tolerance })
	if j.result.Ray != nil {
		j.stop(core.Infeasible, "")
	}
}

// tryDivergence tests the way from the first feasible x to the last as an improving ray.
func (j *journal) tryDivergence() {
	if j.feasible != nil {
		j.tryUnbounded(floats.SubTo(make([]float64, len(j.feasible)), j.last.X, j.feasible))
	}
}

// tryUnbounded tests a direction in the user's variables.
func (j *journal) tryUnbounded(d []float64) {
	if j.stopped() || j.feasible == nil || j.checker == nil || j.explores {
		return
	}
	j.result.Ray = explain.Clean(d, func(d []float64) bool { return j.checker.Unboundedness(d) <= j.settings.RayTolerance() })
	if j.result.Ray != nil {
		v := core.NewPoint(j.standard.problem.Size())
		copy(v.X, j.feasible)
		j.keep(v, j.optimality(v))
		j.stop(core.Unbounded, "")
	}
}
