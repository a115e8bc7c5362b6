package nlp

import "math"

// findDirection sets the step, and in the adaptive mode μ with it. A solve that
// refinement cannot repair is made again with safer pivots, and then as singular.
func (p *phase) findDirection() error {
	for !p.tryDirection() {
		switch {
		case p.system.factors.sharpen():
		case !p.dependent && p.model.m > 0:
			p.dependent = true
		case normInf(p.step.v) < hugeStep && p.system.lenient():
			defer p.system.strict()
			continue
		case !p.raiseDeltaW():
			return errSingular
		}
		if err := p.regularise(unknown); err != nil {
			return err
		}
	}
	return nil
}

const hugeStep = 1e30

var kCorr, kSigMax, kGondzio = knob("CORR", 1), knob("SIGMAX", 1), knob("GONDZIO", 2)

func (p *phase) tryDirection() bool {
	if !p.adaptive {
		return p.aimAtCentre()
	}
	// Mehrotra's predictor shows how far μ can fall.
	affine := p.spare
	clear(p.targets)
	if !p.newtonStep(affine, p.at.c, 0) {
		return false
	}
	primal, dual := p.stepLengths(affine, 1)
	sigma := math.Pow(p.productAfter(affine, primal, dual)/p.meanProduct, 3)
	p.adaptBarrier(min(sigma, kSigMax) * p.meanProduct)
	if kCorr == 0 || kCorr == 1 && (p.deltaW > 0 || !p.model.f.HasLinearRows()) || kCorr == 2 && p.deltaW > 0 {
		return p.aimAtCentre()
	}
	for k := range p.targets {
		p.targets[k] = p.mu - affine.gap[k]*affine.z[k]
	}
	p.corrected = true
	if !p.newtonStep(p.step, p.at.c, p.mu) {
		return false
	}
	if after, dualAfter := p.stepLengths(p.step, 1); min(after, dualAfter) < min(primal, dual)*kKeep {
		return p.aimAtCentre()
	}
	for range int(kGondzio) {
		if !p.recentre() {
			break
		}
	}
	return true
}

var kKeep = knob("KEEP", 0.9)

// recentre adds one of Gondzio's centrality correctors, if that lengthens the step.
func (p *phase) recentre() bool {
	// Products outside [βmin·μ, βmax·μ] are pulled back to that box (Gondzio 1996).
	const betaMin, betaMax, enough = 0.1, 10, 0.9
	primal, dual := p.stepLengths(p.step, 1)
	if min(primal, dual) > enough {
		return false
	}
	at, d := p.at, p.step
	farPrimal, farDual := min(1, 1.5*primal+0.1), min(1, 1.5*dual+0.1)
	before := append(p.trial.z[:0], p.targets...)
	for k := range p.targets {
		product := (at.gap[k] + farPrimal*d.gap[k]) * (at.z[k] + farDual*d.z[k])
		if product < betaMin*p.mu {
			p.targets[k] += betaMin*p.mu - product
		} else if product > betaMax*p.mu {
			p.targets[k] += max(betaMax*p.mu-product, -betaMax*p.mu)
		}
	}
	accurate := p.newtonStep(p.spare, at.c, p.mu)
	if newPrimal, newDual := p.stepLengths(p.spare, 1); !accurate || newPrimal+newDual < 1.01*(primal+dual) {
		copy(p.targets, before)
		return false
	}
	p.step, p.spare = p.spare, p.step
	return true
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

// stepLengths returns the steps that go the share τ of the way to the boundary.
func (p *phase) stepLengths(d *direction, tau float64) (primal, dual float64) {
	return stepToBoundary(p.at.gap, d.gap, tau), stepToBoundary(p.at.z, d.z, tau)
}

// productAfter returns the mean product of gap and multiplier after the given steps.
func (p *phase) productAfter(d *direction, primal, dual float64) float64 {
	sum := 0.0
	for k, gap := range p.at.gap {
		sum += (gap + primal*d.gap[k]) * (p.at.z[k] + dual*d.z[k])
	}
	return sum / float64(len(p.at.gap))
}
