package classic

import "math"

// progress tells a method that is slow from one that has stalled.
type progress struct {
	records    [3]float64 // the least gap, primal residual and dual residual
	objectives [2]float64 // at the last progress
	idle       int
	begun      bool
}

const (
	// A stall is this many iterations in which nothing gains leastGain.
	idleIterations = 50
	leastGain      = 0.01
	// Below this share of the tolerance, a gain is of no more use.
	usefulShare = 1e-6
)

// idleAfter returns the number of iterations without progress, with v the latest.
func (p *progress) idleAfter(f *form, v *point, tolerance float64) int {
	primal, dual := f.residuals(v)
	gap, floor := math.Abs(v.gap()), usefulShare*tolerance
	negligible := floor * (floor + math.Abs(v.objective))
	p.idle++
	for k, now := range [3]float64{max(gap, negligible), max(primal, floor), max(dual, floor)} {
		if !p.begun || now < (1-leastGain)*p.records[k] {
			p.records[k], p.idle = now, 0
		}
	}
	// While a method centres, only its objective moves.
	for k, now := range [2]float64{v.objective, v.dualObjective()} {
		if math.Abs(now-p.objectives[k]) > max(leastGain*gap, tolerance*math.Abs(now)) && gap > negligible {
			p.objectives[k], p.idle = now, 0
		}
	}
	p.begun = true
	return p.idle
}

// expectRate gives a method that gains only this share in each iteration the time that it needs.
func (j *journal) expectRate(rate float64) {
	const digits, most = 30, 1e8
	j.patience = usualPatience + int(min(digits*math.Ln10/rate, most))
	j.slowness = int(min(2*leastGain/rate, most))
}
