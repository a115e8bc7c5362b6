package nonlinear

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// optimality is the goal of the main phase: the user's own objective.
type optimality struct {
	model  *model
	origin []float64 // the first iterate
	short  int       // steps in a row that are too short to matter

	resumed int     // the iteration at which restoration last ended
	share   float64 // of the violation, that it could leave
	stall
}

// errMoved says that a new iterate was found by other means than the line search.
var errMoved = errors.New("moved")

// The iterates count as diverging when a scaled variable, or the objective, passes farAway.
const farAway = 1e20

func (g *optimality) value(v []float64) float64      { return g.model.objectiveAt(v) }
func (g *optimality) gradient(v, gradient []float64) { g.model.gradientAt(v, gradient) }
func (*optimality) curvature([]float64) float64      { return 1 }

func (g *optimality) reached(p *phase) error {
	if g.origin == nil {
		g.origin = slices.Clone(p.at.v[:p.n])
	}
	p.record("", p.at.f, p.at.f+vector.Dot(p.at.y, p.at.c)-vector.Dot(p.at.z, p.at.gap), p.primal)
	p.keepIfBest(p.form, p.at, p.primal)
	switch {
	case p.onlyFeasibilityMatters() && p.offer(core.Optimal, math.Inf(1), nil):
		return ended(core.Optimal)
	case p.nearlySolved():
		if p.offer(core.Optimal, p.model.objective, nil) {
			return p.conclude(core.Optimal)
		}
		p.barrier.tighten()
	}
	if vector.NormInf(p.at.v[:p.n]) > farAway || p.at.f < -farAway*max(1, p.model.objective) && p.primal < nearlyFeasible || p.at.f < -mostScale {
		return g.diverged(p)
	}
	if p.settings.Nonlinear.Factors == nil && p.model.areStale(p.work) {
		p.model.export(p.form, p.at, p.model.objective, p.candidate)
		return errStale
	}
	if g.stalls(p) {
		if p.isFarOut() {
			return g.diverged(p)
		}
		return g.retry(p, "the steps no longer change anything; are the functions noisy, or their derivatives wrong?")
	}
	return nil
}

// onlyFeasibilityMatters reports a nearly feasible point of a constant objective,
// which duals of zero prove, whatever the method's own multipliers are.
func (it *state) onlyFeasibilityMatters() bool {
	return it.model.constant && it.primal <= it.looseTolerance() && vector.NormInf(it.gradient) == 0
}

func (it *state) looseTolerance() float64 { return math.Sqrt(it.settings.Tolerance) / 10 }

// nearlySolved spares the check on the user's problem while it cannot pass.
func (p *phase) nearlySolved() bool {
	gap, loose := p.meanProduct*float64(len(p.bounds)), p.looseTolerance()
	return p.search.tinySteps > 0 || gap <= 10*p.settings.Tolerance*(p.model.objective+math.Abs(p.at.f)) &&
		p.primal <= loose*(1+vector.NormInf(p.at.v)) && p.dual <= loose*(1+vector.NormInf(p.gradient))
}

// offer asks whether the current point earns the verdict, with its multipliers divided by weight.
func (it *state) offer(verdict core.Status, weight float64, ray []float64) bool {
	defer it.clock.Charge("verify", time.Now())
	it.model.export(it.form, it.at, weight, it.candidate)
	return it.supervisor.Check(core.Claim{Status: verdict, Point: it.candidate, Ray: ray}).Holds()
}

// conclude ends the solve at the stationary point that was offered, unless it is no minimum.
func (p *phase) conclude(verdict core.Status) error {
	if err := p.saddle.leave(); err != nil {
		return err
	}
	return ended(verdict)
}

// ended ends the solve at the point that was offered.
func ended(verdict core.Status) error {
	return &ending{status: verdict}
}

// isFarOut reports variables so large that a step of 1 is lost in them.
func (it *state) isFarOut() bool { return vector.NormInf(it.at.v[:it.n])*tinyStep > 1 }

// givesUp turns to restoration when the steps crawl along the bounds, far from the rows.
func (g *optimality) givesUp(p *phase) bool {
	const crawl, mostCrawling = 1e-2, 10
	if g.short++; p.primalStep > crawl || p.primal < nearlyFeasible {
		g.short = 0
	}
	if g.short <= mostCrawling {
		return false
	}
	if g.short = 0; p.barrier.adaptive {
		p.barrier.fix()
	}
	return true
}

// diverged tries the way that the iterates came as a ray.
func (g *optimality) diverged(p *phase) error {
	d := p.model
	ray := make([]float64, len(d.x))
	for k, j := range d.variables {
		ray[j] = (p.at.v[k] - g.origin[k]) * d.variable[j]
	}
	length, farthest := vector.NormInf(ray), 0
	for j, v := range ray {
		if math.Abs(v) == length {
			farthest = j
		}
		blocked := v > 0 && vector.IsFinite(d.f.Upper[j]) || v < 0 && vector.IsFinite(d.f.Lower[j])
		if ray[j] = 0; !blocked && math.Abs(v) > resolved*length {
			ray[j] = v / length
		}
	}
	if p.offer(core.Unbounded, d.objective, ray) {
		return ended(core.Unbounded)
	}
	return stalled(fmt.Sprintf("the iterates diverge, and the problem may be unbounded: %q has reached %.3g, and the objective %.3g",
		d.f.VariableName(farthest), p.candidate.X[farthest], d.f.Sense()*p.at.f/d.objective))
}

// recover gives the monotone mode its turn, and then restores feasibility, if there is any to restore.
func (g *optimality) recover(p *phase) error {
	switch {
	case p.barrier.adaptive:
		p.barrier.fix()
		return nil
	case p.isFarOut():
		return g.diverged(p)
	case p.primal > firstLeastShare*p.settings.Tolerance:
		return g.restore(p)
	case p.offer(core.Optimal, p.model.objective, nil):
		return p.conclude(core.Optimal)
	case p.secant != nil && p.secant.forget():
		return nil
	}
	return g.retry(p, "the line search found no better point; are the functions smooth, and their derivatives right?")
}
