package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// spread moves the variables for which nobody chose a start, since their gaps may be
// far smaller than the way to the linear rows. As Mehrotra does, it projects onto
// the rows, and then goes as far inside the bounds as the projection went outside.
func spread(p *phase, chosen func(j int) bool) error {
	// stiff holds a chosen variable in the projection. No margin passes rangeShare of a variable's range.
	const stiff, rangeShare = 1e4, 0.25
	at, trial := p.at, p.trial
	for j := range p.newton.diagonal {
		if p.newton.diagonal[j] = 0; chosen(j) {
			p.newton.diagonal[j] = stiff
		}
	}
	clear(p.newton.rhs)
	vector.SetScaled(p.newton.rowRHS, -1, at.c)
	if found, err := p.newton.project(); !found {
		return err
	}
	trial.set(at)
	margin := coldPush
	for k, b := range p.bounds {
		if !chosen(int(b.variable)) {
			margin = max(margin, -at.gap[k]-b.side*p.newton.step.v[b.variable])
		}
	}
	lower, upper := p.box()
	for j, v := range at.v {
		if room := min(margin, rangeShare*(upper[j]-lower[j])); !chosen(j) {
			trial.v[j] = min(max(v+p.newton.step.v[j], lower[j]+room), upper[j]-room)
		}
	}
	if p.jump() {
		slope := max(vector.NormInf(p.gradient), 1/nearOne)
		for k, gap := range p.at.gap {
			p.at.z[k] = slope * min(1, margin/gap)
		}
	}
	return nil
}

// box returns the bounds by variable.
func (t *form) box() (lower, upper []float64) {
	lower, upper = vector.Filled(t.size, math.Inf(-1)), vector.Filled(t.size, math.Inf(1))
	for _, b := range t.bounds {
		if b.side > 0 {
			lower[b.variable] = b.limit
		} else {
			upper[b.variable] = b.limit
		}
	}
	return lower, upper
}
