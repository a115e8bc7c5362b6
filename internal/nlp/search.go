package nlp

import "math"

const (
	// A step is corrected at most mostCorrections times, while θ falls to correctionGain of itself.
	mostCorrections, correctionGain = 4, 0.99
	// multiplierRange bounds the factor between a multiplier and μ/gap.
	multiplierRange = 1e10
	// After mostBlocked iterations in a row that the filter alone held back, it is emptied, mostResets times at most.
	mostBlocked, mostResets = 5, 5
)

// search moves to an acceptable point along the step, and reports whether there is one.
// Where a function or a derivative is not finite, the step is shortened.
func (p *phase) search() bool {
	if p.corrected {
		// The corrector is no direction of descent, so it is not followed far back.
		t, longest := p.newTest(), p.longestStep(p.step)
		for alpha := longest; alpha > longest*kBackTo; alpha *= kBack {
			if p.try(t, p.step, alpha, alpha) {
				return true
			}
		}
		p.aimAtCentre()
	}
	t, longest := p.newTest(), p.longestStep(p.step)
	length := p.relativeLength(p.step)
	if length < 10*epsilon && p.primal < 1e-4 {
		p.tinySteps++
		p.move(p.trial, p.at, longest, p.step)
		return p.evaluate(p.trial) && p.take(p.step, longest)
	}
	p.tinySteps = 0
	if p.watch(t, longest) {
		return true
	}
	least := min(longest, max(t.leastStep(), epsilon/length))
	for alpha := longest; alpha >= least && p.ctx.Err() == nil; alpha /= 2 {
		if p.try(t, p.step, alpha, alpha) || alpha == longest && (p.correctSecondOrder(t, alpha) || t.isRounding() && p.soften(longest)) {
			if p.watchdog.shortened++; alpha == longest {
				p.watchdog.shortened = 0
			}
			if alpha < kLM*longest && p.deltaW > 0 {
				p.lastDeltaW *= kLMBy
			}
			return true
		}
	}
	return p.soften(longest)
}

var kLM, kLMBy = knob("LM", 0.3), knob("LMBY", 9)
var kSoft = knob("SOFT", 1)

// soften takes the full step in spite of the filter, if it lowers the error of the
// barrier problem. Near a solution, rounding hides progress in φ that the gradient still shows.
func (p *phase) soften(longest float64) bool {
	if kSoft == 0 {
		return false
	}
	alpha := min(longest, stepToBoundary(p.at.z, p.step.z, p.tau()))
	at, trial := p.at, p.trial
	p.move(trial, at, alpha, p.step)
	if !p.evaluate(trial) {
		return false
	}
	copy(trial.y, at.y)
	addScaled(trial.y, alpha, p.step.y)
	before, after := at.theta+norm1(p.stationarity), trial.theta
	defined := p.differentiate(trial)
	p.lagrangianGradient(p.rhs, trial.y)
	for k, b := range p.bounds {
		z := at.z[k] + alpha*p.step.z[k]
		p.rhs[b.variable] -= b.side * z
		before, after = before+math.Abs(at.gap[k]*at.z[k]-p.mu), after+math.Abs(trial.gap[k]*z-p.mu)
	}
	p.differentiate(at)
	return defined && after+norm1(p.rhs) <= kSoftGain*before && p.take(p.step, alpha)
}

var kSoftGain = knob("SOFTGAIN", 0.999)

func (p *phase) longestStep(d *direction) float64 { return stepToBoundary(p.at.gap, d.gap, p.tau()) }

// relativeLength returns the largest change of a variable against its size, or of a gap against itself.
func (p *phase) relativeLength(d *direction) float64 {
	length := 0.0
	for j, change := range d.v {
		if change = math.Abs(change); change > length*(kTiny+math.Abs(p.at.v[j])) {
			length = change / (kTiny + math.Abs(p.at.v[j]))
		}
	}
	return length
}

var kTiny = knob("TINY", 1)

func (p *phase) pairAt(at *point) pair { return pair{at.theta, at.barrier(p.mu)} }

func (p *phase) newTest() test {
	return test{p.pairAt(p.at), p.slope(p.step), p.at.theta <= p.filter.smallTheta}
}

// slope returns the derivative of φ along d.
func (p *phase) slope(d *direction) float64 {
	pull := 0.0
	for k, change := range d.gap {
		if pull -= change / p.at.gap[k]; p.bounds[k].alone {
			pull += damping * change
		}
	}
	return dot(p.gradient, d.v) + p.mu*pull
}

// try takes the step α·d, if it passes the test of a step of the nominal length.
func (p *phase) try(t test, d *direction, alpha, nominal float64) bool {
	p.move(p.trial, p.at, alpha, d)
	if !p.evaluate(p.trial) {
		p.trial.theta = math.NaN()
		return false
	}
	trial, f := p.pairAt(p.trial), &p.filter
	if !t.improves(nominal, trial) || p.overshoots(d, alpha) {
		p.heldBack = false
		return false
	}
	if !f.allows(trial) {
		p.heldBack = true
		return false
	}
	if !p.take(d, alpha) {
		return false
	}
	if f.blocked++; !p.heldBack {
		f.blocked = 0
	}
	p.heldBack = false
	if f.blocked >= mostBlocked && f.resets < mostResets {
		f.resets++
		f.clear()
	}
	if !t.wantsDescent(nominal) || !t.armijo(nominal, trial) {
		f.add(t.pair)
	}
	return true
}

var kOver, kBack, kBackTo = knob("OVER", 1), knob("BACK", 0.8), knob("BACKTO", 0.5)

// overshoots reports whether the objective has risen far beyond its quadratic model,
// as it does before a pole. The filter would allow that for the sake of θ, and
// Newton's method needs many steps to come down again.
func (p *phase) overshoots(d *direction, alpha float64) bool {
	if p.trial.f <= p.at.f || !p.model.f.HasLinearRows() || p.secant != nil || kOver == 0 {
		return false
	}
	clear(p.rhs)
	addSymmetric(p.rhs, 1, p.model.hessian.Matrix, d.v)
	linear, quadratic := alpha*dot(p.gradient, d.v), alpha*alpha/2*dot(p.rhs, d.v)
	excess := p.trial.f - p.at.f - linear - quadratic
	return excess > kOver*(math.Abs(linear)+math.Abs(quadratic))+kOverF*math.Abs(p.at.f)+1e-3
}

var kOverF = knob("OVERF", 0.1)

// correctSecondOrder bends a rejected full step back to the curved rows, against the Maratos effect.
func (p *phase) correctSecondOrder(t test, nominal float64) bool {
	if p.model.f.HasLinearRows() || !(p.trial.theta >= t.theta) {
		return false
	}
	violation := append(p.bent[:0], p.at.c...)
	p.bent = violation
	alpha, theta := nominal, math.Inf(1)
	for range mostCorrections {
		if !(p.trial.theta <= correctionGain*theta) {
			break
		}
		theta = p.trial.theta
		setScaled(violation, alpha, violation)
		addScaled(violation, 1, p.trial.c)
		if !p.newtonStep(p.spare, violation, p.mu) {
			break
		}
		if alpha = p.longestStep(p.spare); p.try(t, p.spare, alpha, nominal) {
			return true
		}
	}
	return false
}

var kY = knob("Y", 0)

// take makes the trial point, which is α·d away, the iterate, unless its derivatives are not finite.
func (p *phase) take(d *direction, alpha float64) bool {
	at, trial := p.at, p.trial
	dual := stepToBoundary(at.z, d.z, p.tau())
	copy(trial.y, at.y)
	if kY == 1 && p.corrected || kY == 2 {
		addScaled(trial.y, dual, d.y)
	} else {
		addScaled(trial.y, alpha, d.y)
	}
	for k, z := range at.z {
		z += dual * d.z[k]
		if product := z * trial.gap[k]; product > multiplierRange*max(p.mu, p.meanProduct) {
			z = multiplierRange * max(p.mu, p.meanProduct) / trial.gap[k]
		} else if product < p.mu/multiplierRange {
			z = p.mu / multiplierRange / trial.gap[k]
		}
		trial.z[k] = z
	}
	if p.secant != nil {
		p.lagrangianGradient(p.rhs, trial.y)
	}
	if !p.differentiate(trial) {
		p.differentiate(at)
		return false
	}
	if p.secant != nil {
		p.learnCurvature()
	}
	p.at, p.trial, p.primalStep, p.dualStep, p.leastDeltaW = trial, at, alpha, dual, 0
	p.Iterations++
	return true
}
