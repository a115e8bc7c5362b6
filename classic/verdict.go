package classic

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/verify"
)

// examiner holds the iterates in the user's terms. This file makes the methods'
// claims, and the supervisor judges them.
type examiner struct {
	last, best *core.Point
	accuracy   core.Accuracy // of best
	feasible   *core.Point   // the first, without duals
	// The sizes of x, y and Δx when each was last tried as a ray.
	triedX, triedY, triedDirection float64
}

func newExaminer(p *core.Problem) examiner {
	return examiner{last: core.NewPoint(p.Size()), accuracy: core.UnknownAccuracy()}
}

// examine is the stopping test, for v and its image j.last.
func (j *journal) examine(v *point) {
	verdict := j.supervisor.Check(core.Claim{Status: core.Optimal, Point: j.last})
	ratioIsMet := j.muRatio > 0 && v.mu() < j.muRatio*j.firstMu
	if ratioIsMet || verdict.Accuracy.IsBetterThan(j.accuracy) {
		j.best, j.accuracy = cmp.Or(j.best, new(core.Point)), verdict.Accuracy
		j.best.Set(j.last)
	}
	j.keepIfFeasible(j.last.X, verdict.Accuracy)
	mayStop := !j.explores && (j.muRatio == 0 || ratioIsMet || j.standard.n == 0)
	switch {
	case mayStop && verdict.Holds():
		if j.isConvexAt(1) {
			j.stop(core.Optimal, "")
		}
		j.stop(core.Stalled, "the point is stationary, but the problem is not convex there, so it may be no optimum")
	case ratioIsMet:
		j.stop(core.Stalled, core.AsTold+", when μ had fallen by mu-ratio; that is short of the check's tolerance")
	}
	if !j.explores {
		j.watchForRays()
	}
}

// keepIfFeasible keeps the first x from which a ray could prove the problem unbounded.
func (j *journal) keepIfFeasible(x []float64, accuracy core.Accuracy) {
	if j.feasible == nil && accuracy.Primal <= verify.RayTolerance(j.settings.Tolerance) {
		j.feasible = core.NewPoint(j.standard.problem.Size())
		copy(j.feasible.X, x)
	}
}

// growth is the factor by which a vector grows before it is tried as a ray again.
const growth = 10

// watchForRays tests iterates that grow: without an optimum they diverge along a ray.
func (j *journal) watchForRays() {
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
	if st.smooth == nil {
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
	if j.standard.smooth == nil {
		j.tryRay(core.Infeasible, nil, j.last.Y)
	} else if j.supervisor.Check(core.Claim{Status: core.Infeasible, Point: j.last}).Holds() && j.isConvexAt(0) {
		j.stop(core.Infeasible, "")
	}
}

// tryDivergence tests the way from the first feasible x to the last as an improving ray.
func (j *journal) tryDivergence() {
	if j.feasible != nil {
		j.tryUnbounded(floats.SubTo(make([]float64, len(j.last.X)), j.last.X, j.feasible.X))
	}
}

// tryUnbounded tests a direction in the user's variables.
func (j *journal) tryUnbounded(d []float64) {
	if !j.stopped() && j.feasible != nil && j.standard.smooth == nil && !j.explores {
		j.tryRay(core.Unbounded, j.feasible, d)
	}
}

func (j *journal) tryRay(status core.Status, from *core.Point, ray []float64) {
	proves := func(ray []float64) bool {
		return j.supervisor.Check(core.Claim{Status: status, Point: from, Ray: ray}).Holds()
	}
	if explain.Clean(ray, proves) != nil {
		j.stop(status, "")
	}
}
