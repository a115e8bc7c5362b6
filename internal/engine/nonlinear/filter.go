package nonlinear

import (
	"math"
	"slices"
)

// The constants of the line search, with the values of Wächter and Biegler.
const (
	gammaTheta, gammaPhi = 1e-5, 1e-8 // the margins by which θ or φ must fall
	etaPhi               = 1e-8       // Armijo's share of the predicted decrease
	sTheta, sPhi         = 1.1, 2.3   // the exponents of the switching condition
	gammaAlpha           = 0.05       // the safety factor on the least step
	thetaRange           = 1e4        // between the first θ and each of its limits
)

// filter holds pairs (θ, φ) that no later iterate may be worse than in both.
type filter struct {
	entries               []pair
	smallTheta, mostTheta float64
}

type pair struct{ theta, phi float64 }

func (f *filter) start(theta float64) {
	f.smallTheta, f.mostTheta = max(1, theta)/thetaRange, max(1, theta)*thetaRange
}

func (f *filter) clear() { f.entries = f.entries[:0] }

// margin returns the corner that a point has to pass to count as better than p.
func (p pair) margin() pair { return pair{(1 - gammaTheta) * p.theta, p.phi - gammaPhi*p.theta} }

func (f *filter) add(p pair) {
	p = p.margin()
	f.entries = append(slices.DeleteFunc(f.entries, func(e pair) bool { return e.theta >= p.theta && e.phi >= p.phi }), p)
}

func (f *filter) allows(p pair) bool {
	return p.theta <= f.mostTheta && !slices.ContainsFunc(f.entries, func(e pair) bool { return !p.passes(e) })
}

func (p pair) passes(corner pair) bool { return p.theta < corner.theta || atMost(p.phi, corner.phi) }

// atMost compares values of φ, within their rounding.
func atMost(phi, limit float64) bool { return phi-limit <= 10*epsilon*math.Abs(limit) }

// test decides on the trial points of one line search.
type test struct {
	pair          // at the current point
	slope float64 // of φ along the step
	small bool    // θ is so small that φ has to fall
}

// switchingCondition holds if the step promises more for φ than there is violation.
func (t test) switchingCondition(alpha float64) bool {
	return t.slope < 0 && alpha*math.Pow(-t.slope, sPhi) > math.Pow(t.theta, sTheta)
}

func (t test) armijo(alpha float64, trial pair) bool {
	return atMost(trial.phi, t.phi+etaPhi*alpha*t.slope)
}

func (t test) improves(alpha float64, trial pair) bool {
	const mostIncrease = 10 // Wächter and Biegler allow 1e5, from which Newton's method is slow to come back
	if t.small && t.switchingCondition(alpha) {
		return t.armijo(alpha, trial)
	}
	return trial.passes(t.margin()) && trial.phi-t.phi <= mostIncrease*max(mostIncrease, math.Abs(t.phi))
}

// leastStep is the α below which the linear models promise no acceptable point.
func (t test) leastStep() float64 {
	alpha := gammaTheta
	if t.slope < 0 {
		alpha = min(alpha, gammaPhi*t.theta/-t.slope)
		if t.small {
			alpha = min(alpha, math.Pow(t.theta, sTheta)/math.Pow(-t.slope, sPhi))
		}
	}
	return gammaAlpha * alpha
}
