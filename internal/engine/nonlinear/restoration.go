package nonlinear

import (
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// restoration is the goal of the phase that lowers the violation when the line
// search cannot. Each row gets two more slacks, by which it may be missed:
//
//	minimise penalty·Σ(over + under) + ½√μ·‖(x − anchor)/max(1, |anchor|)‖²
//	subject to c(v) − over + under = 0.
type restoration struct {
	main            *phase
	anchor, weights []float64
	mu              float64 // for which the anchor was set
	first           int     // the iteration at which the phase began
	stall
}

const (
	penalty = 1000.0
	// restoredShare of the violation may be left when the main phase resumes.
	restoredShare = 0.9
	// mostResumedMultiplier is the size from which the bounds' multipliers begin afresh.
	mostResumedMultiplier = 1e3
	// decidingMu is the μ from which a point is offered as one of least violation.
	decidingMu = 1e-4
)

var (
	errRestored   = errors.New("restored")
	errUnrestored = stalled("the violation of the rows could not be lowered, nor shown to be least")
)

// restore runs the restoration phase, and moves to the point that it finds.
func (p *phase) restore() error {
	p.filter.add(p.pairAt(p.at))
	t := &form{n: p.n, size: p.size, target: p.target, slacks: slices.Clone(p.slacks), bounds: slices.Clone(p.bounds)}
	for i := range p.target {
		t.addSlack(i, -1, 0, math.Inf(1))
		t.addSlack(i, 1, 0, math.Inf(1))
	}
	g := &restoration{main: p, anchor: make([]float64, p.n), weights: make([]float64, p.n), first: p.iterations}
	r := p.newPhase(t, g)
	r.mu = max(p.mu, p.primal)
	g.place(r)
	if err := r.iterate(); err != errRestored {
		return err
	}
	return p.resume()
}

// place starts at the main phase's point, with the new slacks on the central path.
func (g *restoration) place(r *phase) {
	from, at := g.main.at, r.at
	copy(at.v, from.v)
	copy(at.gap, from.gap)
	for k, z := range from.z {
		at.z[k] = min(z, penalty)
	}
	for i, c := range from.c {
		// The roots of μ/over + μ/under = 2·penalty with over − under = c.
		share := r.mu / penalty
		less := (share + share*share/(math.Hypot(share, c)+math.Abs(c))) / 2
		for side, missed := range [2]float64{less + max(c, 0), less + max(-c, 0)} {
			j, k := len(from.v)+2*i+side, len(from.gap)+2*i+side
			at.v[j], at.gap[k], at.z[k] = missed, missed, r.mu/missed
		}
	}
	g.dropAnchor(r)
}

// dropAnchor centres the proximal term on the current point. It follows each new μ,
// so that it leaves no trace in a point of least violation.
func (g *restoration) dropAnchor(r *phase) {
	g.mu = r.mu
	copy(g.anchor, r.at.v)
	for j, v := range g.anchor {
		g.weights[j] = math.Sqrt(r.mu) / max(1, v*v)
	}
	r.evaluate(r.at)
	r.differentiate(r.at)
	r.filter.clear()
	r.measure()
}

func (g *restoration) value(_ *phase, v []float64) float64 {
	sum := penalty * norm1(v[g.main.size:])
	for j, weight := range g.weights {
		sum += weight / 2 * (v[j] - g.anchor[j]) * (v[j] - g.anchor[j])
	}
	return sum
}

func (g *restoration) gradient(_ *phase, v, gradient []float64) {
	for j, weight := range g.weights {
		gradient[j] = weight * (v[j] - g.anchor[j])
	}
	for j := g.main.size; j < len(v); j++ {
		gradient[j] = penalty
	}
}

func (g *restoration) curvature(diagonal []float64) float64 {
	vector.AddScaled(diagonal, 1, g.weights)
	return 0
}

func (g *restoration) reached(r *phase) error {
	if r.iterations == g.first {
		return nil
	}
	p, trial := g.main, g.main.trial
	copy(trial.v, r.at.v)
	copy(trial.gap, r.at.gap)
	defined := p.evaluate(trial)
	violation := vector.NormInf(trial.c)
	solved := r.mu <= decidingMu && r.barrierSolved() || r.tinySteps > 0
	if defined && trial.theta <= restoredShare*p.at.theta &&
		(p.filter.allows(p.pairAt(trial)) || violation <= p.settings.Tolerance) && p.differentiate(trial) {
		return errRestored
	}
	r.record(r, trial.f, trial.f, violation)
	if defined {
		copy(trial.y, p.at.y)
		copy(trial.z, p.at.z)
		r.keepIfBest(p.form, trial, violation)
	}
	if solved {
		if r.offer(core.Infeasible, penalty, nil) {
			return r.conclude(core.Infeasible)
		}
		r.tighten()
	}
	if g.stalls(r) {
		return errUnrestored
	}
	if r.mu != g.mu || solved {
		g.dropAnchor(r)
	}
	return nil
}

func (g *restoration) recover(r *phase) error {
	if r.iterations > g.first && r.offer(core.Infeasible, penalty, nil) {
		return r.conclude(core.Infeasible)
	}
	if r.secant != nil && r.secant.forget() {
		return nil
	}
	return errUnrestored
}

// resume continues the main phase at its trial point, as if one step had led there.
func (p *phase) resume() error {
	at, trial, d := p.at, p.trial, p.step
	for k, z := range at.z {
		d.z[k] = (p.mu - z*trial.gap[k]) / at.gap[k]
	}
	copy(trial.z, at.z)
	vector.AddScaled(trial.z, stepToBoundary(at.z, d.z, p.tau()), d.z)
	if vector.NormInf(trial.z) > mostResumedMultiplier {
		trial.coldMultipliers()
	}
	if !p.filter.allows(p.pairAt(trial)) {
		p.filter.clear()
	}
	clear(trial.y)
	p.at, p.trial, p.absorbed = trial, at, 0
	return nil
}
