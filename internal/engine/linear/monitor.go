package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// monitor keeps the best iterate, and notices when a run is going nowhere.
type monitor struct {
	best      iterate
	bestError float64

	lowest                 [3]float64 // of the two residuals and the gap
	lastProgress           int
	trusting               bool // no longer looks for signs of a ray
	shortSteps, inflations int
	leaps                  int // the most that may follow
	reported               int // the last iterate that the supervisor saw
}

const (
	// patience is the number of steps in which a residual or the gap has to fall by progressShare.
	patience, progressShare = 15, 0.8
	// lastTries replaces it once the gap is lost in rounding.
	lastTries = 4
	// divergence is how much larger than the iterate a solution would have to be
	// for the iterate not to be a ray.
	divergence = 1e5
	// roundingLevel is the relative error below which a fall is no progress.
	roundingLevel = 1e-15
)

func (e *Engine) resetMonitor() {
	e.monitor = monitor{best: e.best, bestError: math.Inf(1), reported: -1}
	e.measures = Measures{}
	e.forgetProgress()
	e.keepAsBest()
}

// forgetProgress begins the watch anew, after a move away from the optimum.
func (e *Engine) forgetProgress() {
	e.shortSteps, e.lastProgress = 0, e.measures.Number
	e.lowest = [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
}

// Trust makes a resumed run go on through signs of infeasibility or unboundedness.
func (e *Engine) Trust() { e.trusting = true }

func (e *Engine) keepAsBest() {
	copy(e.best.v, e.point.v)
	copy(e.best.y, e.point.y)
	copy(e.best.z, e.point.z)
}

func (e *Engine) check(ctx context.Context, supervisor Supervisor, last int) (Outcome, bool) {
	m, r := &e.measures, &e.residuals
	if !vector.IsFinite(m.PrimalObjective + m.DualObjective + m.Gap + r.primalNorm + r.dualNorm) {
		return Stalled, true
	}
	e.recordProgress()
	if e.reported < m.Number {
		if e.reported = m.Number; supervisor.Accept(*m) {
			return Accepted, true
		}
	}
	switch {
	case ctx.Err() != nil:
		return Cancelled, true
	case m.Number >= last:
		return OutOfIterations, true
	case !e.trusting && r.rayGain > divergence*r.primalSize*r.rayError && m.DualObjective > m.PrimalObjective:
		return SeemsInfeasible, true
	case !e.trusting && e.runsAway():
		return SeemsUnbounded, true
	case len(e.blocks) == 0, m.Number > e.lastProgress+patience,
		m.Number > e.lastProgress+lastTries && m.Gap < roundingLevel*math.Abs(m.PrimalObjective):
		return Stalled, true
	}
	return 0, false
}

// runsAway reports whether the objective has fallen far below what the duals can account for.
func (e *Engine) runsAway() bool {
	r, m := &e.residuals, &e.measures
	return r.primalSize > divergence*divergence/100 && m.DualObjective-m.PrimalObjective > r.primalSize/divergence &&
		-r.linear > divergence*(r.dualSize+math.Abs(r.rayGain))
}

func (e *Engine) recordProgress() {
	m, r := &e.measures, &e.residuals
	gap := max(m.Gap, math.Abs(m.PrimalObjective-m.DualObjective)) / (1 + math.Abs(m.PrimalObjective))
	if worst := max(m.PrimalResidual, m.DualResidual, gap); worst < e.bestError {
		e.bestError = worst
		e.keepAsBest()
	}
	relative := [3]float64{m.PrimalResidual, m.DualResidual, m.Gap / (1 + math.Abs(m.PrimalObjective))}
	for k, now := range [3]float64{r.primalNorm, r.dualNorm, m.Gap} {
		if now < progressShare*e.lowest[k] && relative[k] > roundingLevel {
			e.lowest[k], e.lastProgress = now, m.Number
		}
	}
}
