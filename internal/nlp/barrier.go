package nlp

import (
	"math"
	"slices"
)

// barrier governs μ. In the adaptive mode each iteration chooses its own, as long
// as the optimality error keeps falling. Otherwise μ stays until its barrier
// problem is solved, which is Fiacco and McCormick's monotone method.
type barrier struct {
	mu       float64
	refusals int // of points that had reached the least μ
	adaptive bool
	errors   []float64 // at the last adaptive iterates
}

const (
	// A barrier problem is solved when its error is at most solvedWithin·μ.
	solvedWithin = 10
	// Then μ becomes min(linearDecrease·μ, μ^superlinearDecrease).
	linearDecrease, superlinearDecrease = 0.2, 1.5
	// An adaptive iterate must have less than progressShare of one of the last few errors.
	progressShare = 0.9999
)

var kAdapt, kRemember, kSafe, kMu0, kFix = knob("ADAPT", 1), int(knob("REMEMBER", 4)), knob("SAFE", 0), knob("MU0", 0.1), knob("FIX", 0.8)
var kNonconvex, kMinMu = knob("NONCONVEX", 1e-30), knob("MINMU", 1e-2)

func (p *phase) mayAdapt() bool {
	_, main := p.goal.(*optimality)
	return main && len(p.bounds) > 0 && (kAdapt == 1 || kAdapt == 2 && p.model.f.HasLinearRows())
}

func (p *phase) startBarrier() {
	if p.mu == 0 {
		p.mu = kMu0
		if p.model != nil && len(p.bounds) > 0 && p.meanProduct < 1e-3 {
			p.mu = p.meanProduct
		}
	}
	p.adaptive = p.mayAdapt() && knob0 > 0
}

var knob0 = knob("FIRST", 1)

// reviewBarrier changes the mode, and in the monotone one lowers μ when it is due.
func (p *phase) reviewBarrier() {
	if p.adaptive {
		if !p.progresses() || kNonconvex > 0 && p.deltaW > kNonconvex {
			p.fixBarrier()
		}
		return
	}
	for forced := p.tinySteps > 0; forced || p.barrierSolved(); forced = false {
		if p.mayAdapt() && !(kNonconvex > 0 && p.deltaW > kNonconvex) && p.progresses() {
			p.adaptive = true
			return
		}
		mu := max(min(linearDecrease*p.mu, math.Pow(p.mu, superlinearDecrease)), p.leastMu())
		if mu >= p.mu*0.99 {
			return
		}
		p.mu, p.tinySteps = mu, 0
		p.filter.clear()
	}
}

// progresses reports whether the optimality error has fallen, and if so remembers it.
func (p *phase) progresses() bool {
	mean := func(v []float64) float64 { return dot(v, v) / float64(max(1, len(v))) }
	now := mean(p.stationarity) + mean(p.at.c) + p.meanProduct*p.meanProduct
	if len(p.errors) == kRemember {
		if now > progressShare*slices.Max(p.errors) {
			return false
		}
		p.errors = slices.Delete(p.errors, 0, 1)
	}
	p.errors = append(p.errors, now)
	return true
}

// fixBarrier begins the monotone mode.
func (p *phase) fixBarrier() {
	p.adaptive, p.mu = false, max(kFix*p.meanProduct, p.leastMu(), p.safeMu(kSafe2))
	p.filter.clear()
}

func (p *phase) safeMu(kSafe float64) float64 {
	return min(0.1, kSafe*max(p.at.theta/float64(max(1, len(p.at.c))), norm1(p.stationarity)/float64(p.size)/p.dualMagnitude))
}

func (p *phase) adaptBarrier(mu float64) {
	if kDrop > 0 && (kDrop2 == 0 || p.deltaW > 0 || !p.model.f.HasLinearRows()) {
		mu = max(mu, min(kDrop*p.meanProduct, math.Pow(p.meanProduct, 1.5)))
	}
	p.mu = max(mu, p.leastMu(), min(p.safeMu(kSafe), p.meanProduct))
	p.filter.clear()
}

// leastMu leaves a gap well within the tolerance.
func (p *phase) leastMu() float64 {
	scale := min(1, p.model.objective) + math.Abs(p.at.f-p.model.objective*p.model.f.Offset)
	return kMinMu * math.Pow(10, -float64(p.refusals)) * p.settings.Tolerance * min(1, scale/float64(max(1, len(p.bounds))))
}

func (p *phase) barrierSolved() bool {
	allowed := max(solvedWithin*p.mu, p.settings.Tolerance)
	if max(p.primal, p.dual) > allowed {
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
	return min(max(0.99, 1-max(p.mu, kTau*max(p.primal, p.dual))), 1-1e-10)
}

var kDrop, kDrop2 = knob("DROP", 0), knob("DROP2", 0)
var kSafe2 = knob("SAFE2", 0)
var kTau = knob("TAU", 0)
