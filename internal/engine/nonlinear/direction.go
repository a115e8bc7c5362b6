package nonlinear

import "math"

// findDirection sets the step, and in the adaptive mode μ with it. A solve that
// refinement cannot repair is made again with safer pivots, and then with more regularisation.
func (p *phase) findDirection() error {
	for !p.tryDirection() {
		if !p.system.factors.sharpen() && !p.suspectRows() && !p.raiseDeltaW() {
			return errSingular
		}
		if err := p.regularise(); err != nil {
			return err
		}
	}
	return nil
}

// tryDirection reports whether its solves were accurate.
func (p *phase) tryDirection() bool {
	// A corrected step must keep this share of the predictor's length.
	const keptShare = 0.9
	if !p.adaptive {
		return p.aimAtCentre()
	}
	// Mehrotra's σ = (μ_aff/μ)³: little centring when the predictor went far.
	affine := p.spare
	clear(p.targets)
	if !p.newtonStep(affine, p.at.c, 0) {
		return false
	}
	primal, dual := p.stepsToBoundary(affine)
	p.centre(math.Pow(p.productAfter(affine, primal, dual)/p.meanProduct, 3))
	if p.deltaW > 0 || !p.model.f.LooksLinear() {
		return p.aimAtCentre()
	}
	for k := range p.targets {
		p.targets[k] = p.mu - affine.gap[k]*affine.z[k]
	}
	p.corrected = true
	if !p.newtonStep(p.step, p.at.c, p.mu) {
		return false
	}
	if newPrimal, newDual := p.stepsToBoundary(p.step); min(newPrimal, newDual) < keptShare*min(primal, dual) {
		return p.aimAtCentre()
	}
	p.recentre()
	return true
}

// recentre adds Gondzio's centrality correctors, as long as they lengthen the step.
func (p *phase) recentre() {
	// Products outside [βmin·μ, βmax·μ] are pulled back to that box (Gondzio 1996).
	const betaMin, betaMax = 0.1, 10
	const mostCorrectors, longEnough, leastGain = 2, 0.9, 1.01
	ambition := func(alpha float64) float64 { return min(1, 1.5*alpha+0.1) }
	at := p.at
	primal, dual := p.stepsToBoundary(p.step)
	for range mostCorrectors {
		if min(primal, dual) > longEnough {
			return
		}
		d, farPrimal, farDual := p.step, ambition(primal), ambition(dual)
		for k := range p.targets {
			if product := (at.gap[k] + farPrimal*d.gap[k]) * (at.z[k] + farDual*d.z[k]); product < betaMin*p.mu {
				p.targets[k] += betaMin*p.mu - product
			} else if product > betaMax*p.mu {
				p.targets[k] += max(betaMax*p.mu-product, -betaMax*p.mu)
			}
		}
		accurate, before := p.newtonStep(p.spare, at.c, p.mu), primal+dual
		if primal, dual = p.stepsToBoundary(p.spare); !accurate || primal+dual < leastGain*before {
			return
		}
		p.step, p.spare = p.spare, p.step
	}
}

// aimAtCentre sets the plain Newton step of the barrier problem.
func (p *phase) aimAtCentre() bool {
	for k := range p.targets {
		p.targets[k] = p.mu
	}
	p.corrected = false
	return p.newtonStep(p.step, p.at.c, p.mu)
}

// newtonStep stores the step that removes the violation c and brings each product
// of gap and multiplier to its target. It reports whether the solve was accurate.
func (p *phase) newtonStep(d *direction, c []float64, mu float64) bool {
	at := p.at
	setScaled(p.rhs, -1, p.stationarity)
	for k := range p.bounds {
		b := &p.bounds[k]
		d.z[k] = p.targets[k]/at.gap[k] - at.z[k]
		pull := d.z[k]
		if b.alone {
			pull -= damping * mu
		}
		p.rhs[b.variable] += b.side * pull
	}
	setScaled(p.rowRHS, -1, c)
	accurate := p.system.solve(p.rhs, p.rowRHS, d.v, d.y)
	for k := range p.bounds {
		d.gap[k] = p.bounds[k].side * d.v[p.bounds[k].variable]
		d.z[k] -= at.z[k] / at.gap[k] * d.gap[k]
	}
	return accurate
}

// stepsToBoundary returns the longest steps, up to 1, that keep gaps and multipliers from being negative.
func (p *phase) stepsToBoundary(d *direction) (primal, dual float64) {
	return stepToBoundary(p.at.gap, d.gap, 1), stepToBoundary(p.at.z, d.z, 1)
}

// productAfter returns the mean product of gap and multiplier after the given steps.
func (p *phase) productAfter(d *direction, primal, dual float64) float64 {
	sum := 0.0
	for k, gap := range p.at.gap {
		sum += (gap + primal*d.gap[k]) * (p.at.z[k] + dual*d.z[k])
	}
	return sum / float64(len(p.at.gap))
}
