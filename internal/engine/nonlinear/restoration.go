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
//	minimise penalty·Σ(over + under) + ½√μ·‖(x − centre)/max(1, |centre|)‖²
//	subject to c(v) − over + under = 0.
type restoration struct {
	main            *phase
	centre, weights []float64
	mu              float64 // for which the centre was set
	first           int     // the iteration at which the phase began
	share           float64 // of the violation, that may be left
	stall
}

const (
	penalty = 1000.0
	// restoredShare of the violation may be left when the main phase resumes.
	restoredShare = 0.9
)

var (
	errRestored   = errors.New("restored")
	errUnrestored = stalled("the violation of the rows could not be lowered, nor shown to be least")
)

// restore runs the restoration phase, and moves to the point that it finds. One that follows soon on the
// last has to go much further, since that one did not get the method out of its trouble.
func (main *optimality) restore(p *phase) error {
	const deeper = 0.1
	if main.share *= deeper; main.share == 0 || p.iterations > main.resumed+mostIdle {
		main.share = restoredShare
	}
	p.filter.add(p.search.pairAt(p.at))
	t := &form{n: p.n, size: p.size, target: p.target, slacks: slices.Clone(p.slacks), bounds: slices.Clone(p.bounds)}
	for i := range len(p.target) - p.model.f.Definitions {
		t.addSlack(i, -1, 0, math.Inf(1))
		t.addSlack(i, 1, 0, math.Inf(1))
	}
	g := &restoration{main: p, centre: make([]float64, p.n), weights: make([]float64, p.n), first: p.iterations, share: main.share}
	r := p.newPhase(t, g)
	r.barrier.mu = max(p.barrier.mu, p.primal)
	g.place(r)
	if err := r.run(); err != errRestored {
		return err
	}
	main.resumed = p.iterations
	resume(p)
	return nil
}

// place starts at the main phase's point, with the new slacks on the central path.
func (g *restoration) place(r *phase) {
	from, at := g.main.at, r.at
	copy(at.v, from.v)
	copy(at.gap, from.gap)
	for k, z := range from.z {
		at.z[k] = min(z, penalty)
	}
	for i, c := range from.c[:len(from.c)-r.model.f.Definitions] {
		// The roots of μ/over + μ/under = 2·penalty with over − under = c.
		share := r.barrier.mu / penalty
		less := (share + share*share/(math.Hypot(share, c)+math.Abs(c))) / 2
		for side, missed := range [2]float64{less + max(c, 0), less + max(-c, 0)} {
			j, k := len(from.v)+2*i+side, len(from.gap)+2*i+side
			at.v[j], at.gap[k], at.z[k] = missed, missed, r.barrier.mu/missed
		}
	}
	g.recentre(r)
}

// recentre centres the proximal term on the current point. It follows each new μ,
// so that it leaves no trace in a point of least violation.
func (g *restoration) recentre(r *phase) {
	g.mu = r.barrier.mu
	copy(g.centre, r.at.v)
	for j, v := range g.centre {
		g.weights[j] = math.Sqrt(r.barrier.mu) / max(1, v*v)
	}
	r.evaluate(r.at)
	r.differentiate(r.at)
	r.filter.clear()
	r.measure()
}

func (g *restoration) value(v []float64) float64 {
	sum := penalty * norm1(v[g.main.size:])
	for j, weight := range g.weights {
		sum += weight / 2 * (v[j] - g.centre[j]) * (v[j] - g.centre[j])
	}
	return sum
}

func (g *restoration) gradient(v, gradient []float64) {
	for j, weight := range g.weights {
		gradient[j] = weight * (v[j] - g.centre[j])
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
	solved := r.barrier.mu <= nearlyFeasible && r.barrier.isSolved() || r.search.tinySteps > 0
	if defined && trial.theta <= max(g.share*p.at.theta, min(p.settings.Tolerance, restoredShare*p.at.theta)) &&
		(p.filter.allows(p.search.pairAt(trial)) || violation <= p.settings.Tolerance) && p.differentiate(trial) {
		return errRestored
	}
	r.record("restoration", trial.f, trial.f, violation)
	if defined {
		copy(trial.y, p.at.y)
		copy(trial.z, p.at.z)
		r.keepIfBest(p.form, trial, violation)
	}
	if solved {
		if r.offer(core.Infeasible, penalty, nil) {
			return r.conclude(core.Infeasible)
		}
		r.barrier.tighten()
	}
	if g.stalls(r) {
		return errUnrestored
	}
	if r.barrier.mu != g.mu || solved {
		g.recentre(r)
	}
	return nil
}

func (*restoration) givesUp(*phase) bool { return false }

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
func resume(p *phase) {
	at, trial, d := p.at, p.trial, p.newton.step
	for k, z := range at.z {
		d.z[k] = (p.barrier.mu - z*trial.gap[k]) / at.gap[k]
	}
	copy(trial.z, at.z)
	vector.AddScaled(trial.z, stepToBoundary(at.z, d.z, p.barrier.tau()), d.z)
	if vector.NormInf(trial.z) > mostFirstMultiplier {
		trial.coldMultipliers()
	}
	if !p.filter.allows(p.search.pairAt(trial)) {
		p.filter.clear()
	}
	clear(trial.y)
	p.at, p.trial = trial, at
}
