package linear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// monitor keeps the best iterate, and notices when a run is going nowhere.
type monitor struct {
	sweeper[monitor]
	kept      *point // by the sweep in progress
	best      point
	bestError float64

	lowest       [3]float64 // of the two residuals and the gap
	lastProgress int
	noted        int  // the last iteration
	suspected    bool // has reported the signs of a ray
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

func (m *monitor) reset(start *point) {
	*m = monitor{sweeper: m.sweeper, best: m.best, bestError: math.Inf(1), noted: -1}
	m.forgetProgress(0)
	m.keep(start)
}

// forgetProgress begins the watch anew, after a move away from the optimum.
func (m *monitor) forgetProgress(iteration int) {
	m.lastProgress, m.lowest = iteration, [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
}

func (m *monitor) keep(it *point) {
	m.kept = it
	m.sweep(func(m *monitor, b *block) {
		copy(b.variables(m.best.v), b.variables(m.kept.v))
		copy(b.rows(m.best.y), b.rows(m.kept.y))
		copy(b.sides(m.best.z), b.sides(m.kept.z))
	})
}

// note takes account of an iterate, and reports whether it is new: a resumed run repeats one.
func (m *monitor) note(r *residuals, iteration int) (isNew bool) {
	size := 1 + math.Abs(r.primalObjective)
	if worst := max(r.relativePrimal(), r.relativeDual(), max(r.gap, math.Abs(r.primalObjective-r.dualObjective))/size); worst < m.bestError {
		m.bestError = worst
		m.keep(r.point)
	}
	relative := [3]float64{r.relativePrimal(), r.relativeDual(), r.gap / size}
	for k, now := range [3]float64{r.primalNorm, r.dualNorm, r.gap} {
		if now < progressShare*m.lowest[k] && relative[k] > roundingLevel {
			m.lowest[k], m.lastProgress = now, iteration
		}
	}
	isNew, m.noted = m.noted < iteration, iteration
	return isNew
}

// suspect returns the status that the iterate looks like a ray for, or "".
func (m *monitor) suspect(r *residuals) (status core.Status) {
	switch excess := r.dualObjective - r.primalObjective; {
	case m.suspected:
		return ""
	case r.rayGain > divergence*r.primalSize*r.rayError && excess > 0:
		status = core.Infeasible
	// The objective has fallen far below what the duals can account for.
	case r.primalSize > divergence*divergence/100 && excess > r.primalSize/divergence && -r.linear > divergence*(r.dualSize+math.Abs(r.rayGain)):
		status = core.Unbounded
	}
	m.suspected = status != ""
	return status
}

func (m *monitor) hasStalled(r *residuals, iteration int) bool {
	return len(r.blocks) == 0 || iteration > m.lastProgress+patience ||
		iteration > m.lastProgress+lastTries && r.gap < roundingLevel*math.Abs(r.primalObjective)
}
