package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// A step is corrected at most mostCorrections times, while θ falls to correctionGain of itself.
	mostCorrections, correctionGain = 4, 0.99
	// multiplierRange bounds the factor between a multiplier and μ/gap.
	multiplierRange = 1e10
	// A step below tinyStep of the variables, at a violation below nearlyFeasible, is taken untested.
	tinyStep, nearlyFeasible = 10 * epsilon, 1e-4
)

// search moves to an acceptable point along the step, and reports whether there is one.
// Where a function or a derivative is not finite, the step is shortened.
func (p *phase) search() bool {
	p.decrement = math.Inf(1)
	if p.corrected {
		if p.searchCorrected() {
			return true
		}
		p.aimAtCentre()
	}
	t, longest, length := p.newTest(), p.longestStep(p.step), p.relativeLength(p.step)
	if length < tinyStep && p.primal < nearlyFeasible {
		p.tinySteps++
		return p.reach(p.step, longest) && p.take(p.step, longest)
	}
	p.tinySteps = 0
	least := min(longest, max(t.leastStep(), epsilon/length))
	for alpha := longest; alpha >= least && alpha > 0 && p.ctx.Err() == nil; alpha /= 2 {
		if p.try(t, p.step, alpha, alpha) || alpha == longest && p.correctSecondOrder(t, alpha) {
			if alpha == 1 && p.deltaW == 0 && !p.adaptive && p.secant == nil {
				p.decrement = math.Abs(t.slope)
			}
			p.learnFromCut(alpha / longest)
			return true
		}
	}
	return p.lowerError(longest)
}

// searchCorrected does not follow a corrected step far back, since it need not descend.
func (p *phase) searchCorrected() bool {
	const cut, tries = 0.8, 4
	t, alpha := p.newTest(), p.longestStep(p.step)
	for range tries {
		if p.try(t, p.step, alpha, alpha) {
			return true
		}
		alpha *= cut
	}
	return false
}

func (p *phase) longestStep(d *direction) float64 { return stepToBoundary(p.at.gap, d.gap, p.tau()) }

// relativeLength returns the largest change of a variable, against 1 plus its size.
func (p *phase) relativeLength(d *direction) float64 {
	length := 0.0
	for j, change := range d.v {
		if change, size := math.Abs(change), 1+math.Abs(p.at.v[j]); change > length*size {
			length = change / size
		}
	}
	return length
}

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

// reach evaluates the trial point α·d away, and reports whether the functions are finite there.
func (p *phase) reach(d *direction, alpha float64) bool {
	p.move(p.trial, p.at, alpha, d)
	return p.evaluate(p.trial)
}

// try takes the step α·d, if it passes the test of a step of the nominal length.
func (p *phase) try(t test, d *direction, alpha, nominal float64) bool {
	if !p.reach(d, alpha) {
		return false
	}
	trial := p.pairAt(p.trial)
	if !t.improves(nominal, trial) || !p.filter.allows(trial) || p.overshoots(d, alpha) || !p.take(d, alpha) {
		return false
	}
	if !t.wantsDescent(nominal) || !t.armijo(nominal, trial) {
		p.filter.add(t.pair)
	}
	return true
}

// overshoots reports whether the objective has risen far beyond its quadratic model,
// as it does before a pole. The filter would allow that for the sake of θ, and
// Newton's method needs many steps to come down again. With linear rows, W is that model's.
func (p *phase) overshoots(d *direction, alpha float64) bool {
	const harmlessShare, harmless = 0.1, 1e-3
	if p.trial.f <= p.at.f || !p.model.f.LooksLinear() || p.secant != nil {
		return false
	}
	clear(p.rhs)
	addSymmetric(p.rhs, 1, p.model.hessian.Matrix, d.v)
	linear, quadratic := alpha*dot(p.gradient, d.v), alpha*alpha/2*dot(p.rhs, d.v)
	excess := p.trial.f - p.at.f - linear - quadratic
	return excess > math.Abs(linear)+math.Abs(quadratic)+harmlessShare*math.Abs(p.at.f)+harmless
}

// correctSecondOrder bends a rejected full step back to the curved rows, against the Maratos effect.
func (p *phase) correctSecondOrder(t test, nominal float64) bool {
	if p.model.f.HasLinearRows() || !(p.trial.theta >= t.theta) {
		return false
	}
	violation, alpha, theta := p.violation, nominal, math.Inf(1)
	copy(violation, p.at.c)
	for range mostCorrections {
		if !(p.trial.theta <= correctionGain*theta) {
			break
		}
		theta = p.trial.theta
		setScaled(violation, alpha, violation)
		vector.AddScaled(violation, 1, p.trial.c)
		if !p.newtonStep(p.spare, violation, p.mu) {
			break
		}
		if alpha = p.longestStep(p.spare); p.try(t, p.spare, alpha, nominal) {
			return true
		}
	}
	return false
}

// lowerError takes the full step in spite of the filter, if it lowers the error of the
// barrier problem. Near a solution, rounding hides progress in φ that the gradient still shows.
func (p *phase) lowerError(longest float64) bool {
	const share = 0.999
	at, trial, d := p.at, p.trial, p.step
	alpha := min(longest, stepToBoundary(at.z, d.z, p.tau()))
	if !p.reach(d, alpha) {
		return false
	}
	copy(trial.y, at.y)
	vector.AddScaled(trial.y, alpha, d.y)
	before, after := at.theta+norm1(p.stationarity), trial.theta
	defined := p.differentiate(trial)
	p.lagrangianGradient(p.rhs, trial.y)
	for k, b := range p.bounds {
		z := at.z[k] + alpha*d.z[k]
		p.rhs[b.variable] -= b.side * z
		before, after = before+math.Abs(at.gap[k]*at.z[k]-p.mu), after+math.Abs(trial.gap[k]*z-p.mu)
	}
	p.differentiate(at)
	return defined && after+norm1(p.rhs) <= share*before && p.take(d, alpha)
}

// take makes the trial point, which is α·d away, the iterate, unless its derivatives are not finite.
func (p *phase) take(d *direction, alpha float64) bool {
	at, trial := p.at, p.trial
	copy(trial.y, at.y)
	vector.AddScaled(trial.y, alpha, d.y)
	dual := stepToBoundary(at.z, d.z, p.tau())
	least, most := p.mu/multiplierRange, max(p.mu, p.meanProduct)*multiplierRange
	for k, gap := range trial.gap {
		trial.z[k] = at.z[k] + dual*d.z[k]
		if product := trial.z[k] * gap; product < least || product > most {
			trial.z[k] = min(max(product, least), most) / gap
		}
	}
	if p.secant != nil {
		p.lagrangianGradient(p.rhs, trial.y)
	}
	if !p.differentiate(trial) {
		p.differentiate(at)
		return false
	}
	if p.secant != nil {
		p.learnCurvature(p.rhs)
	}
	p.at, p.trial, p.primalStep, p.dualStep = trial, at, alpha, dual
	p.iterations++
	return true
}
