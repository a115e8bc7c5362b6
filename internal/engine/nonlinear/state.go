package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// objective is what a phase minimises.
type objective interface {
	value(v []float64) float64
	gradient(v, gradient []float64)
	// curvature adds the diagonal part of its Hessian, and returns the weight of the model's objective.
	curvature(diagonal []float64) (weight float64)
}

// state is a phase's iterate, with the functions there.
type state struct {
	*solve
	*form
	objective objective

	at, trial *point
	gradient  []float64 // of the objective
	secant    *secant   // nil when the Hessian is exact
	residuals
	filter filter

	primalStep, dualStep float64   // that led here
	work                 []float64 // as long as the variables and the rows
}

// evaluate computes the functions at a point, and reports whether they are finite.
func (it *state) evaluate(at *point) bool {
	if !vector.AllFinite(at.v) || it.ctx.Err() != nil {
		at.f, at.theta = math.NaN(), math.NaN()
		return false
	}
	it.model.complete(at.v)
	it.model.rowsAt(at.v, at.c)
	vector.AddScaled(at.c, -1, it.target)
	for k, s := range it.slacks {
		at.c[s.row] += s.sign * at.v[it.n+k]
	}
	at.f, at.theta = it.objective.value(at.v), norm1(at.c)
	it.sumGaps(at)
	if !vector.IsFinite(at.f + at.theta + at.logs) {
		at.theta = math.NaN() // so that no test passes
		return false
	}
	return true
}

// differentiate computes the first derivatives at a point, and reports whether they are finite.
func (it *state) differentiate(at *point) bool {
	if it.ctx.Err() != nil {
		return false
	}
	it.objective.gradient(at.v, it.gradient)
	return it.model.updateJacobian(at.v) && vector.AllFinite(it.gradient)
}

// jump makes the trial point, of which only v was changed, the iterate, if the functions are finite there.
func (it *state) jump() bool {
	it.setGaps(it.trial)
	if !it.evaluate(it.trial) || !it.differentiate(it.trial) {
		it.differentiate(it.at)
		return false
	}
	it.at, it.trial = it.trial, it.at
	return true
}

// lagrangianGradient stores ∇f + Jᵀy.
func (it *state) lagrangianGradient(into, y []float64) {
	copy(into, it.gradient)
	it.model.jacobian.MulTransAdd(into, 1, y)
	for k, s := range it.slacks {
		into[it.n+k] += s.sign * y[s.row]
	}
}

// residuals are the errors in the optimality conditions at the current point.
type residuals struct {
	stationarity  []float64 // ∇f + Jᵀy − Σ side·z
	primal, dual  float64   // largest entries
	meanProduct   float64   // of gap and z
	dualMagnitude float64   // what large multipliers excuse in the dual error and the products
}

func (it *state) measure() {
	const moderate = 100
	at := it.at
	it.model.completeMultipliers(it.gradient, at.y)
	it.lagrangianGradient(it.stationarity, at.y)
	for k := range it.bounds {
		it.stationarity[it.bounds[k].variable] -= it.bounds[k].side * at.z[k]
	}
	it.dualMagnitude = max(1, (norm1(at.y)+norm1(at.z))/(moderate*float64(max(1, len(at.y)+len(at.z)))))
	it.primal, it.dual = vector.NormInf(at.c), vector.NormInf(it.stationarity)/it.dualMagnitude
	it.meanProduct = vector.Dot(at.gap, at.z) / float64(max(1, len(at.z)))
}
