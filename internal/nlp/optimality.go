package nlp

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// optimality is the goal of the main phase: the user's own objective.
type optimality struct {
	origin   []float64 // the first iterate
	failures int       // line searches in a row that failed at a feasible point
}

// errMoved says that a new iterate was found by other means than the line search.
var errMoved = errors.New("moved")

const (
	// farAway is the size of scaled variables at which the iterates count as diverging.
	farAway = 1e20
	// mostTinySteps in a row, at the least μ, show that rounding allows no more.
	mostTinySteps = 5
)

func (*optimality) value(p *phase, v []float64) float64      { return p.model.objectiveAt(v) }
func (*optimality) gradient(p *phase, v, gradient []float64) { p.model.gradientAt(v, gradient) }
func (*optimality) curvature([]float64) float64              { return 1 }

func (g *optimality) reached(p *phase) error {
	if g.origin == nil {
		g.origin = append([]float64{}, p.at.v[:p.n]...)
	}
	p.record(p, p.at.f, p.primal)
	p.keepIfBest(p.form, p.at, p.primal)
	if p.nearlySolved() {
		if p.offer(core.Optimal, p.model.objective, nil) {
			return p.conclude(core.Optimal)
		}
		if p.meanProduct <= 2*p.leastMu() && p.refusals < int(kRefusals) {
			p.refusals++
		}
	}
	if normInf(p.at.v[:p.n]) > farAway || p.at.f < -farAway*farAway {
		return g.diverged(p)
	}
	if p.tinySteps > mostTinySteps {
		return stalled("the steps became too small to change the point")
	}
	return nil
}

// nearlySolved spares the check on the user's problem while it cannot pass.
func (p *phase) nearlySolved() bool {
	loose := math.Sqrt(p.settings.Tolerance) / 10
	gap := p.meanProduct * float64(len(p.bounds))
	return p.tinySteps > 0 || gap <= 10*p.settings.Tolerance*(p.model.objective+math.Abs(p.at.f)) &&
		p.primal <= loose*(1+normInf(p.at.v)) && p.dual <= loose*(1+normInf(p.gradient))
}

// offer asks whether the current point earns the verdict.
func (p *phase) offer(verdict core.Status, weight float64, ray []float64) bool {
	defer p.clock.add(verifying, p.clock.now())
	p.model.export(p.form, p.at, weight, p.candidate)
	return p.accept(verdict, p.candidate, ray)
}

// conclude ends the solve at the stationary point that was offered, unless it is no minimum.
func (p *phase) conclude(verdict core.Status) error {
	if err := p.leaveSaddle(); err != nil {
		return err
	}
	p.Point.Set(p.candidate)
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
	length, farthest := normInf(ray), 0
	for j, v := range ray {
		if math.Abs(v) == length {
			farthest = j
		}
		if ray[j] /= length; math.Abs(ray[j]) < negligible || v > 0 && core.IsFinite(d.f.Upper[j]) || v < 0 && core.IsFinite(d.f.Lower[j]) {
			ray[j] = 0
		}
	}
	if p.offer(core.Unbounded, d.objective, ray) {
		p.Point.Set(p.candidate)
		p.Ray = ray
		return &ending{status: core.Unbounded}
	}
	return stalled(fmt.Sprintf("the iterates diverge: %q has reached %.3g", d.f.VariableName(farthest), p.candidate.X[farthest]))
}

// recover restores feasibility. At a feasible point there is none to restore, and
// the fault lies with the direction.
func (g *optimality) recover(p *phase) error {
	if p.adaptive && kFreeFail > 0 {
		p.fixBarrier()
		return nil
	}
	if p.primal > kFeas*p.settings.Tolerance {
		return p.restore()
	}
	if p.offer(core.Optimal, p.model.objective, nil) {
		return p.conclude(core.Optimal)
	}
	if !p.distrust() {
		return stalled("the line search found no better point; are the functions smooth, and their derivatives right?")
	}
	return nil
}

var kRefusals = knob("REFUSALS", 6)
var kFreeFail, kFeas = knob("FREEFAIL", 1), knob("FEAS", 1e-2)
