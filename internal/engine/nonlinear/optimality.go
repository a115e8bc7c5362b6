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
	origin    []float64 // the first iterate
	violation float64   // the largest at the last iterate, in the user's units
	stall
}

// errMoved says that a new iterate was found by other means than the line search.
var errMoved = errors.New("moved")

// The iterates count as diverging when a scaled variable passes farAway, or the objective nearOverflow.
const farAway, nearOverflow = 1e20, 1e150

func (*optimality) value(p *phase, v []float64) float64      { return p.model.objectiveAt(v) }
func (*optimality) gradient(p *phase, v, gradient []float64) { p.model.gradientAt(v, gradient) }
func (*optimality) curvature([]float64) float64              { return 1 }

func (g *optimality) reached(p *phase) error {
	if g.origin == nil {
		g.origin = slices.Clone(p.at.v[:p.n])
	}
	p.record(p, p.at.f, p.at.f+dot(p.at.y, p.at.c)-dot(p.at.z, p.at.gap), p.primal)
	p.keepIfBest(p.form, p.at, p.primal)
	closing := g.isClosing(p)
	switch {
	case p.onlyFeasibilityMatters() && !closing && p.offer(core.Optimal, math.Inf(1), nil):
		return p.end(core.Optimal)
	case p.nearlySolved() && !closing:
		if p.offer(core.Optimal, p.model.objective, nil) {
			return p.conclude(core.Optimal)
		}
		p.tighten()
	}
	if vector.NormInf(p.at.v[:p.n]) > farAway || p.at.f < -nearOverflow {
		return g.diverged(p)
	}
	if g.stalls(p) {
		return g.retry(p, "the steps no longer change anything; are the functions noisy, or their derivatives wrong?")
	}
	return g.unjam(p)
}

// isClosing reports a violation that is still falling fast, and that would show in the
// user's units although it is small against the row's terms. One more step removes it.
func (g *optimality) isClosing(p *phase) bool {
	const visible, fast = 100, 0.1
	before := g.violation
	g.violation = 0
	for k, i := range p.model.rows {
		if v := math.Abs(p.at.c[k]) / p.model.row[i]; v > g.violation {
			g.violation = v
		}
	}
	return g.violation > visible*p.settings.Tolerance && g.violation < fast*before
}

// onlyFeasibilityMatters reports a nearly feasible point of a constant objective,
// which duals of zero prove, whatever the method's own multipliers are.
func (p *phase) onlyFeasibilityMatters() bool {
	return p.model.constant && p.primal <= p.looseTolerance() && vector.NormInf(p.gradient) == 0
}

func (p *phase) looseTolerance() float64 { return math.Sqrt(p.settings.Tolerance) / 10 }

// nearlySolved spares the check on the user's problem while it cannot pass.
func (p *phase) nearlySolved() bool {
	gap, loose := p.meanProduct*float64(len(p.bounds)), p.looseTolerance()
	return p.tinySteps > 0 || gap <= 10*p.settings.Tolerance*(p.model.objective+math.Abs(p.at.f)) &&
		p.primal <= loose*(1+vector.NormInf(p.at.v)) && p.dual <= loose*(1+vector.NormInf(p.gradient))
}

// offer asks whether the current point earns the verdict, with its multipliers divided by weight.
func (p *phase) offer(verdict core.Status, weight float64, ray []float64) bool {
	defer p.clock.Charge("verify", time.Now())
	p.model.export(p.form, p.at, weight, p.candidate)
	return p.supervisor.Check(core.Claim{Status: verdict, Point: p.candidate, Ray: ray}).Holds()
}

// conclude ends the solve at the stationary point that was offered, unless it is no minimum.
func (p *phase) conclude(verdict core.Status) error {
	if err := p.leaveSaddle(); err != nil {
		return err
	}
	return p.end(verdict)
}

// end ends the solve at the point that was offered.
func (s *solve) end(verdict core.Status) error {
	return &ending{status: verdict}
}

// diverged tries the way that the iterates came as a ray.
func (g *optimality) diverged(p *phase) error {
	const negligible = 1e-9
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
		if ray[j] = 0; !blocked && math.Abs(v) > negligible*length {
			ray[j] = v / length
		}
	}
	if p.offer(core.Unbounded, d.objective, ray) {
		return p.end(core.Unbounded)
	}
	return stalled(fmt.Sprintf("the iterates diverge: %q has reached %.3g, and the objective %.3g",
		d.f.VariableName(farthest), p.candidate.X[farthest], d.f.Sense()*p.at.f/d.objective))
}

// recover gives the monotone mode its turn, and then restores feasibility, if there is any to restore.
func (g *optimality) recover(p *phase) error {
	const feasibleShare = 1e-2 // of the tolerance
	switch {
	case p.adaptive:
		p.fixBarrier()
		return nil
	case p.primal > feasibleShare*p.settings.Tolerance:
		return p.restore()
	case p.offer(core.Optimal, p.model.objective, nil):
		return p.conclude(core.Optimal)
	case p.secant != nil && p.secant.forget():
		return nil
	}
	return g.retry(p, "the line search found no better point; are the functions smooth, and their derivatives right?")
}
