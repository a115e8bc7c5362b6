package nonlinear

import (
	"math"
	"slices"
)

// barrier governs μ. In the adaptive mode each iteration chooses its own, as long
// as the optimality error keeps falling and the problem looks convex. Otherwise μ
// stays until its barrier problem is solved: Fiacco and McCormick's monotone method.
type barrier struct {
	mu float64
	// decrement is what the last Newton step promised for φ, if it was taken in full.
	decrement float64
	mayAdapt  bool
	adaptive  bool
	errors    []float64 // at the last adaptive iterates
	// leastShare is the share of the tolerance that the gap is brought down to.
	leastShare float64
}

const (
	// A barrier problem is solved when its error is at most solvedWithin·μ.
	solvedWithin = 10
	// In place of the dual error, a Newton decrement of solvedDecrement·μ will do, which no units affect.
	solvedDecrement = 0.1
	// Then μ becomes min(linearDecrease·μ, μ^superlinearDecrease).
	linearDecrease, superlinearDecrease = 0.2, 1.5
	// An adaptive iterate must have at most progressShare of one of the last rememberedErrors.
	progressShare, rememberedErrors = 0.9999, 4
	// The monotone mode begins at this share of the mean product.
	monotoneShare = 0.8
	// leastShare begins at the first of these, and may fall to the second.
	firstLeastShare, lastLeastShare = 1e-2, 1e-8
)

// adapt begins the adaptive mode, if there are products to adapt to.
func (p *phase) adapt() {
	p.mayAdapt = len(p.bounds) > 0
	p.adaptive = p.mayAdapt
}

// reviewBarrier changes the mode, and in the monotone one lowers μ when that is due.
func (p *phase) reviewBarrier() {
	if p.adaptive {
		if p.deltaW > 0 || !p.progresses() {
			p.fixBarrier()
		}
		return
	}
	for forced := p.tinySteps > 0; forced || p.barrierSolved(); forced = false {
		if p.mayAdapt && p.deltaW == 0 && p.progresses() {
			p.adaptive = true
			return
		}
		mu := max(min(linearDecrease*p.mu, math.Pow(p.mu, superlinearDecrease)), p.leastMu())
		if mu > monotoneShare*p.mu {
			return
		}
		p.mu, p.tinySteps, p.decrement = mu, 0, math.Inf(1)
		p.filter.clear()
	}
}

// progresses reports whether the optimality error has fallen, and if so remembers it.
func (p *phase) progresses() bool {
	meanSquare := func(v []float64) float64 { return dot(v, v) / float64(max(1, len(v))) }
	now := meanSquare(p.stationarity) + meanSquare(p.at.c) + p.meanProduct*p.meanProduct
	if len(p.errors) == rememberedErrors {
		if now >= progressShare*slices.Max(p.errors) {
			return false
		}
		p.errors = slices.Delete(p.errors, 0, 1)
	}
	p.errors = append(p.errors, now)
	return true
}

// fixBarrier begins the monotone mode.
func (p *phase) fixBarrier() {
	p.adaptive, p.mu = false, max(monotoneShare*p.meanProduct, p.leastMu())
	p.filter.clear()
}

// centre sets μ to σ times the mean product. The predictor sees only the
// linearised problem, so μ may fall no faster than superlinearly, or by steepestFall.
func (p *phase) centre(sigma float64) {
	const steepestFall = 1e-3
	p.mu = max(min(sigma, 1)*p.meanProduct, min(steepestFall*p.meanProduct, math.Pow(p.meanProduct, superlinearDecrease)), p.leastMu())
	p.filter.clear()
}

// leastMu leaves a gap well within the tolerance.
func (p *phase) leastMu() float64 {
	objective := p.model.unit() + math.Abs(p.at.f-p.model.objective*p.model.f.Offset)
	return p.leastShare * p.settings.Tolerance * min(1, objective/float64(max(1, len(p.bounds))))
}

// tighten lowers the least μ, once a point that had reached it has been refused.
func (p *phase) tighten() {
	if p.meanProduct <= 2*p.leastMu() {
		p.leastShare = max(p.leastShare/10, lastLeastShare)
	}
}

func (p *phase) barrierSolved() bool {
	allowed := max(solvedWithin*p.mu, p.settings.Tolerance)
	if p.primal > allowed || p.dual > allowed && p.decrement > solvedDecrement*p.mu {
		return false
	}
	for k, gap := range p.at.gap {
		if math.Abs(gap*p.at.z[k]-p.mu) > solvedWithin*p.mu*p.dualMagnitude {
			return false
		}
	}
	return true
}

// tau is the share of the way to the boundary that a step may go.
func (p *phase) tau() float64 {
	const least, most = 0.99, 1 - 1e-10
	return min(max(least, 1-p.mu), most)
}
