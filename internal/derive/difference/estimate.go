package difference

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// A derivative is right if it is within this share of its estimate, or within
	// safety times the estimate's own error.
	tolerance, safety = 1e-6, 10
	// Steps, as shares of the variable's size. The usual one is near ε^⅓, the best
	// for a difference of second order.
	longestStep, usualStep, shortestStep = 1e-2, 1e-5, 1e-7
	// Terms that cancel exactly in a function may leave this much in its derivative.
	cancelled = 1e-14
	epsilon   = 0x1p-52
)

// differencer estimates the derivatives of a function with many outputs by one
// variable at a time, without leaving the bounds.
type differencer struct {
	x, lower, upper []float64
	evaluate        func(x, outputs []float64)

	centre, near, far []float64 // the outputs at three points
	slope, previous   []float64
	best, uncertainty []float64
}

func newDifferencer(p *core.Problem, x []float64, outputs int, evaluate func(x, outputs []float64)) *differencer {
	d := &differencer{x: x, lower: p.Lower, upper: p.Upper, evaluate: evaluate}
	for _, vector := range []*[]float64{&d.centre, &d.near, &d.far, &d.slope, &d.previous, &d.best, &d.uncertainty} {
		*vector = make([]float64, outputs)
	}
	evaluate(x, d.centre)
	return d
}

// disagreements visits the outputs whose given derivatives by variable j are wrong.
func (d *differencer) disagreements(j int, given []float64, visit func(output int, estimate float64)) {
	room := max(d.upper[j]-d.x[j], d.x[j]-d.lower[j]) / 2
	size := max(math.Abs(d.x[j]), 1)
	if room <= 2*epsilon*math.Abs(d.x[j]) {
		return
	}
	d.difference(j, min(usualStep*size, room))
	allAgree := true
	for k, slope := range d.slope {
		allAgree = allAgree && agree(given[k], slope, 0)
	}
	if allAgree {
		return
	}
	d.refine(j, min(longestStep*size, room))
	for k, estimate := range d.best {
		if !agree(given[k], estimate, d.uncertainty[k]) {
			visit(k, estimate)
		}
	}
}

func agree(given, estimate, uncertainty float64) bool {
	if estimate == 0 {
		uncertainty += cancelled
	}
	return vector.IsFinite(estimate) && math.Abs(given-estimate) <= tolerance*math.Abs(estimate)+safety*uncertainty
}

// refine tries ever shorter steps, and keeps for each output the estimate with
// the least error: its change from the step before, and the rounding in it.
func (d *differencer) refine(j int, step float64) {
	x := math.Abs(d.x[j])
	last := shortestStep
	if x > 0 {
		last *= max(x, epsilon)
	}
	last = min(last, step/100)
	for k := range d.best {
		d.best[k], d.uncertainty[k] = math.NaN(), math.Inf(1)
	}
	for d.difference(j, step); step > last; {
		step /= 4
		d.slope, d.previous = d.previous, d.slope
		d.difference(j, step)
		for k, slope := range d.slope {
			rounding := epsilon * (math.Abs(d.centre[k]) + x*math.Abs(slope)) / step
			// Where a short step is lost in rounding, all shorter ones agree on zero.
			isLost := slope == 0 && d.previous[k] == 0 && math.Abs(d.best[k]) > safety*d.uncertainty[k]
			if uncertainty := math.Abs(slope-d.previous[k]) + rounding; uncertainty < d.uncertainty[k] && !isLost {
				d.best[k], d.uncertainty[k] = slope, uncertainty
			}
		}
	}
}

// difference sets slope to that of the parabola through three points: one on
// either side of x if there is room, and otherwise two on the roomier side.
func (d *differencer) difference(j int, step float64) {
	x := d.x[j]
	a, b := step, -step
	if x-step < d.lower[j] || x+step > d.upper[j] {
		a = math.Copysign(step, (d.upper[j]-x)-(x-d.lower[j]))
		b = 2 * a
	}
	a, b = d.sample(j, x+a, d.near)-x, d.sample(j, x+b, d.far)-x
	for k, centre := range d.centre {
		d.slope[k] = ((d.near[k]-centre)*(b/a) - (d.far[k]-centre)*(a/b)) / (b - a)
	}
}

// sample evaluates with variable j at the given value, or at the bound that
// rounding has carried it past, and returns which it was.
func (d *differencer) sample(j int, value float64, outputs []float64) float64 {
	value = min(max(value, d.lower[j]), d.upper[j])
	saved := d.x[j]
	d.x[j] = value
	clear(outputs)
	d.evaluate(d.x, outputs)
	d.x[j] = saved
	return value
}
