package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// A step is corrected at most mostCorrections times, while θ falls to correctionGain of itself.
	mostCorrections, correctionGain = 4, 0.99
	// multiplierRange bounds the factor between a multiplier and μ/gap, and that between a secant's σ and 1.
	multiplierRange = 1e10
	// A step below tinyStep of the variables, at a violation below nearlyFeasible, is taken untested.
	tinyStep, nearlyFeasible = 10 * epsilon, 1e-4
)

// lineSearch is Wächter and Biegler's, by a filter.
type lineSearch struct {
	*state
	barrier *barrier
	newton  *newton

	violation []float64 // what a second-order correction removes
	tinySteps int       // in a row
}

// run moves to an acceptable point along the step, and reports whether there is one.
// Where a function or a derivative is not finite, the step is shortened.
func (ls *lineSearch) run() bool {
	if ls.newton.corrected {
		if ls.runCorrected() {
			return true
		}
		ls.newton.aimAtCentre()
	}
	t, longest, length := ls.newTest(), ls.longestStep(ls.newton.step), ls.relativeLength(ls.newton.step)
	if length < tinyStep && ls.primal < nearlyFeasible {
		ls.tinySteps++
		return ls.reach(ls.newton.step, longest) && ls.take(ls.newton.step, longest)
	}
	ls.tinySteps = 0
	least := min(longest, max(t.leastStep(), epsilon/length))
	for alpha := longest; alpha >= least && alpha > 0 && ls.ctx.Err() == nil; alpha /= 2 {
		if ls.try(t, ls.newton.step, alpha, alpha) || alpha == longest && ls.correctSecondOrder(t, alpha) {
			ls.newton.learnFromCut(alpha / longest)
			return true
		}
	}
	return ls.lowerError(longest)
}

// runCorrected does not follow a corrected step far back, since it need not descend.
func (ls *lineSearch) runCorrected() bool {
	t, alpha := ls.newTest(), ls.longestStep(ls.newton.step)
	for range mostCorrections {
		if ls.try(t, ls.newton.step, alpha, alpha) {
			return true
		}
		alpha /= 2
	}
	return false
}

func (ls *lineSearch) longestStep(d *direction) float64 {
	return stepToBoundary(ls.at.gap, d.gap, ls.barrier.tau())
}

// relativeLength returns the largest change of a variable, against 1 plus its size.
func (it *state) relativeLength(d *direction) float64 {
	length := 0.0
	for j, change := range d.v {
		if change, size := math.Abs(change), 1+math.Abs(it.at.v[j]); change > length*size {
			length = change / size
		}
	}
	return length
}

func (ls *lineSearch) pairAt(at *point) pair { return pair{at.theta, at.barrier(ls.barrier.mu)} }

func (ls *lineSearch) newTest() test {
	return test{ls.pairAt(ls.at), ls.slope(ls.newton.step), ls.at.theta <= ls.filter.smallTheta}
}

// slope returns the derivative of φ along d.
func (ls *lineSearch) slope(d *direction) float64 {
	pull := 0.0
	for k, change := range d.gap {
		if pull -= change / ls.at.gap[k]; ls.bounds[k].alone {
			pull += damping * change
		}
	}
	return vector.Dot(ls.gradient, d.v) + ls.barrier.mu*pull
}

// reach evaluates the trial point α·d away, and reports whether the functions are finite there.
func (it *state) reach(d *direction, alpha float64) bool {
	it.move(it.trial, it.at, alpha, d)
	return it.evaluate(it.trial)
}

// try takes the step α·d, if it passes the test of a step of the nominal length.
func (ls *lineSearch) try(t test, d *direction, alpha, nominal float64) bool {
	if !ls.reach(d, alpha) {
		return false
	}
	trial := ls.pairAt(ls.trial)
	if !t.improves(nominal, trial) || !ls.filter.allows(trial) || ls.overshoots(d, alpha) || !ls.take(d, alpha) {
		return false
	}
	if !t.switchingCondition(nominal) || !t.armijo(nominal, trial) {
		ls.filter.add(t.pair)
	}
	return true
}

// overshoots reports whether the objective has risen far beyond its quadratic model,
// as it does before a pole. The filter would allow that for the sake of θ, and
// Newton's method needs many steps to come down again. With linear rows, W is that model's.
func (ls *lineSearch) overshoots(d *direction, alpha float64) bool {
	const harmless = 0.1
	if ls.trial.f <= ls.at.f || !ls.model.linearRows || ls.secant != nil {
		return false
	}
	clear(ls.work)
	addSymmetric(ls.work, 1, ls.model.hessian.Matrix, d.v)
	linear, quadratic := alpha*vector.Dot(ls.gradient, d.v), alpha*alpha/2*vector.Dot(d.v, ls.work)
	excess := ls.trial.f - ls.at.f - linear - quadratic
	return excess > math.Abs(linear)+math.Abs(quadratic)+harmless*(math.Abs(ls.at.f)+harmless*ls.model.unit())
}

// correctSecondOrder bends a rejected full step back to the curved rows, against the Maratos effect.
func (ls *lineSearch) correctSecondOrder(t test, nominal float64) bool {
	if ls.model.f.HasLinearRows() || !(ls.trial.theta >= t.theta) {
		return false
	}
	violation, alpha, theta := ls.violation, nominal, math.Inf(1)
	copy(violation, ls.at.c)
	for range mostCorrections {
		if !(ls.trial.theta <= correctionGain*theta) {
			break
		}
		theta = ls.trial.theta
		vector.SetScaled(violation, alpha, violation)
		vector.AddScaled(violation, 1, ls.trial.c)
		if !ls.newton.stepFor(ls.newton.spare, violation, ls.barrier.mu) {
			break
		}
		if alpha = ls.longestStep(ls.newton.spare); ls.try(t, ls.newton.spare, alpha, nominal) {
			return true
		}
	}
	return false
}

// lowerError takes the full step in spite of the filter, if it lowers the error of the
// barrier problem. Near a solution, rounding hides progress in φ that the gradient still shows.
func (ls *lineSearch) lowerError(longest float64) bool {
	at, trial, d := ls.at, ls.trial, ls.newton.step
	alpha := min(longest, stepToBoundary(at.z, d.z, ls.barrier.tau()))
	if !ls.reach(d, alpha) {
		return false
	}
	copy(trial.y, at.y)
	vector.AddScaled(trial.y, alpha, d.y)
	before, after := at.theta+norm1(ls.stationarity), trial.theta
	defined := ls.differentiate(trial)
	ls.lagrangianGradient(ls.newton.rhs, trial.y)
	for k, b := range ls.bounds {
		z := at.z[k] + alpha*d.z[k]
		ls.newton.rhs[b.variable] -= b.side * z
		before, after = before+math.Abs(at.gap[k]*at.z[k]-ls.barrier.mu), after+math.Abs(trial.gap[k]*z-ls.barrier.mu)
	}
	ls.differentiate(at)
	return defined && after+norm1(ls.newton.rhs) <= correctionGain*before && ls.take(d, alpha)
}

// take makes the trial point, which is α·d away, the iterate, unless its derivatives are not finite.
func (ls *lineSearch) take(d *direction, alpha float64) bool {
	at, trial := ls.at, ls.trial
	copy(trial.y, at.y)
	vector.AddScaled(trial.y, alpha, d.y)
	dual := stepToBoundary(at.z, d.z, ls.barrier.tau())
	least, most := ls.barrier.mu/multiplierRange, max(ls.barrier.mu, ls.meanProduct)*multiplierRange
	for k, gap := range trial.gap {
		trial.z[k] = at.z[k] + dual*d.z[k]
		if product := trial.z[k] * gap; product < least || product > most {
			trial.z[k] = min(max(product, least), most) / gap
		}
	}
	if ls.secant != nil {
		ls.lagrangianGradient(ls.newton.rhs, trial.y)
	}
	if !ls.differentiate(trial) {
		ls.differentiate(at)
		return false
	}
	if ls.secant != nil {
		ls.learnCurvature(ls.newton.rhs)
	}
	ls.at, ls.trial, ls.primalStep, ls.dualStep = trial, at, alpha, dual
	ls.iterations++
	return true
}
