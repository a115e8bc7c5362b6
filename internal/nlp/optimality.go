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
	forgotten int // times that the multipliers were
	idle int // iterations since f and residual
	f, residual float64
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
	if p.model.constant && p.primal <= 100*p.settings.Tolerance && normInf(p.gradient) == 0 && p.offer(core.Optimal, math.Inf(1), nil) {
		// Any feasible point is optimal, with duals of zero.
		p.Point.Set(p.candidate)
		return &ending{status: core.Optimal}
	}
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
	if p.tinySteps > mostTinySteps || g.idles(p) {
		return g.forgetMultipliers(p, "rounding errors in the functions allow no more progress")
	}
	return nil
}

// idles reports that neither the objective nor the errors have changed for the better in a long time.
func (g *optimality) idles(p *phase) bool {
	const gain, share = 1e-12, 0.9
	residual := max(p.primal, p.dual, p.meanProduct)
	if g.idle++; math.Abs(p.at.f-g.f) > gain*math.Abs(g.f) || residual < share*g.residual || g.residual == 0 || residual > 1e-4 && p.primal > 1e-8 {
		g.idle, g.f, g.residual = 0, p.at.f, residual
	}
	return g.idle > mostIdle
}

var mostIdle, mostForgotten = int(knob("IDLE", 50)), int(knob("FORGET", 2))

// forgetMultipliers is the last resort of a solve that stalls. Where the rows leave
// no interior, multipliers grow without limit until they drown the objective. Found
// afresh, under the δc that keeps them small, they may still prove the point.
func (g *optimality) forgetMultipliers(p *phase, reason string) error {
	if g.forgotten++; g.forgotten > mostForgotten || p.model.m == 0 {
		return stalled(reason)
	}
	at := p.at
	clear(at.y)
	p.mu = max(min(p.mu, 1e-6), kForgetMu)
	for k, gap := range at.gap {
		at.z[k] = min(1, p.mu/gap)
	}
	p.regularisation = regularisation{dependent: true}
	p.tinySteps, p.adaptive, p.refusals, g.idle = 0, false, 0, 0
	p.filter.clear()
	return errMoved
}

var kForgetMu = knob("FORGETMU", 1e-12)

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
		return g.forgetMultipliers(p, "the line search found no better point; are the functions smooth, and their derivatives right?")
	}
	return nil
}

var kRefusals = knob("REFUSALS", 6)
var kFreeFail, kFeas = knob("FREEFAIL", 1), knob("FEAS", 1e-2)
