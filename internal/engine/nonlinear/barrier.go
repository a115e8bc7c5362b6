package nonlinear

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// barrier governs μ. In the adaptive mode each iteration chooses its own, as long
// as the optimality error keeps falling and the problem looks convex. Otherwise μ
// stays until its barrier problem is solved: Fiacco and McCormick's monotone method.
type barrier struct {
	*state
	mu       float64
	mayAdapt bool
	adaptive bool
	errors   []float64 // at the last adaptive iterates
	// leastShare is the share of the tolerance that the gap is brought down to.
	leastShare float64
}

const (
	// A barrier problem is solved when its error is at most solvedWithin·μ.
	solvedWithin = 10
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
func (b *barrier) adapt() {
	b.mayAdapt = len(b.bounds) > 0 && !b.plain && !b.settings.Nonlinear.Monotone
	b.adaptive = b.mayAdapt && b.settings.Nonlinear.FirstMu == 0
}

// review changes the mode, and in the monotone one lowers μ when that is due or forced. It reports whether it did that.
func (b *barrier) review(regularised, forced bool) (lowered bool) {
	if b.adaptive {
		if regularised || !b.progresses() {
			b.fix()
		}
		return lowered
	}
	for ; forced || b.isSolved(); forced = false {
		if b.mayAdapt && !regularised && b.progresses() {
			b.adaptive = true
			return lowered
		}
		mu := max(min(linearDecrease*b.mu, math.Pow(b.mu, superlinearDecrease)), b.leastMu())
		if mu > monotoneShare*b.mu {
			return lowered
		}
		b.mu, lowered = mu, true
		b.filter.clear()
	}
	return lowered
}

// progresses reports whether the optimality error has fallen, and if so remembers it.
func (b *barrier) progresses() bool {
	meanSquare := func(v []float64) float64 { return vector.Dot(v, v) / float64(max(1, len(v))) }
	now := meanSquare(b.stationarity) + meanSquare(b.at.c) + b.meanProduct*b.meanProduct
	if len(b.errors) == rememberedErrors {
		if now >= progressShare*slices.Max(b.errors) {
			return false
		}
		b.errors = slices.Delete(b.errors, 0, 1)
	}
	b.errors = append(b.errors, now)
	return true
}

// fix begins the monotone mode.
func (b *barrier) fix() {
	b.adaptive, b.mu = false, max(monotoneShare*b.meanProduct, b.leastMu())
	b.filter.clear()
}

// centre sets μ to σ times the mean product. The predictor sees only the
// linearised problem, so μ may fall no faster than superlinearly, or by steepestFall. Nor
// may it leave the violation far behind: bounds would then block the steps that are still needed.
func (b *barrier) centre(sigma float64) {
	const steepestFall, lag = 1e-3, 1e-6
	b.mu = max(min(sigma, 1)*b.meanProduct, min(steepestFall*b.meanProduct, math.Pow(b.meanProduct, superlinearDecrease)), b.leastMu(), min(b.meanProduct, lag*b.primal))
	b.filter.clear()
}

// leastMu leaves a gap well within the tolerance.
func (b *barrier) leastMu() float64 {
	objective := b.model.unit() + math.Abs(b.at.f-b.model.objective*b.model.f.Offset)
	return b.leastShare * b.settings.Tolerance * min(1, objective/float64(max(1, len(b.bounds))))
}

// tighten lowers the least μ, once a point that had reached it has been refused.
func (b *barrier) tighten() {
	if b.meanProduct <= 2*b.leastMu() {
		b.leastShare = max(b.leastShare/10, lastLeastShare)
	}
}

func (b *barrier) isSolved() bool {
	allowed := max(solvedWithin*b.mu, b.settings.Tolerance)
	if b.primal > allowed || b.dual > allowed {
		return false
	}
	for k, gap := range b.at.gap {
		if math.Abs(gap*b.at.z[k]-b.mu) > solvedWithin*b.mu*b.dualMagnitude {
			return false
		}
	}
	return true
}

// tau is the share of the way to the boundary that a step may go.
func (b *barrier) tau() float64 {
	const least = 0.99
	return min(max(least, 1-b.mu), 1-resolved)
}
