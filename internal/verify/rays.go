package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A ray's error is the worst of three figures, each to be within the tolerance:
//
//   - Each stray term against a small share of the terms of its own row or column.
//     The ray is then exact for a matrix that differs from the user's by rounding.
//   - The stray terms at a point of plausible size against the ray's gain, so that
//     no such point can explain the gain.
//   - The rounding in the data of the rows or columns that it combines, against the gain.
//
// A ray is slight if its gain is less than the tolerance allows those rows or
// columns. It is a proof, but the problem may have an optimum to the tolerance too.

// plausibleMargin weighs the second figure: at a tolerance of 1e-8, only a
// point ten million times the data's size could contradict the ray.
const plausibleMargin = 0.1

var noRay = core.Fault{What: "the solution has no ray that fits the problem"}

func (c *linearMeasures) infeasibility(claim core.Claim, accuracy core.Accuracy, tolerance float64) core.Fault {
	if len(claim.Ray) != len(c.p.RowLower) && len(claim.Ray) != c.p.GivenRows() {
		return noRay
	}
	var feasible *core.Point
	if accuracy.Primal <= tolerance {
		feasible = claim.Point
	}
	return exceeds("the error of the ray", c.farkasError(claim.Ray, feasible, tolerance), tolerance)
}

func (c *linearMeasures) unboundedness(ray []float64, tolerance float64) core.Fault {
	if len(ray) != len(c.p.Cost) || c.last == nil {
		return noRay
	}
	return exceeds("the error of the ray", c.directionError(c.last.X, ray, tolerance), tolerance)
}

// rayError gathers those figures.
type rayError struct {
	gain                vector.Sum
	relative, explained float64
	allowed, rounded    float64 // of the gain, in multiples of the tolerance
}

// combine takes account of a row or a column with the given weight, and the number that it adds to the gain.
func (e *rayError) combine(weight float64, y yardstick, number float64) {
	e.gain.AddProduct(weight, number)
	e.allowed += math.Abs(weight) * y.size(math.Abs(number))
	e.rounded += math.Abs(weight) * termShare * (y.unit + math.Abs(number))
}

func (e *rayError) addStray(stray vector.Sum, plausible float64) {
	if by := math.Abs(stray.Value()); by != 0 {
		e.relative = max(e.relative, by/(termShare*stray.Terms))
		e.explained += by * plausible
	}
}

func (e *rayError) worst(tolerance float64) float64 {
	gain := e.gain.Value()
	worst := max(e.relative, plausibleMargin*e.explained/gain, tolerance*tolerance*e.rounded/gain)
	if !(gain > 0 && worst >= 0) {
		return math.Inf(1)
	}
	return worst
}

// farkasError measures a Farkas ray: multipliers y of the rows, whose
// combination no x within its bounds can meet. A point that seems to may be given.
func (c *linearMeasures) farkasError(y []float64, at *core.Point, tolerance float64) float64 {
	p := c.p
	var e rayError
	if p.Cones != nil {
		y = c.wholeRay(y)
	}
	for i, multiplier := range y {
		bound, rests := c.restingRow(i, multiplier)
		if !rests || !vector.IsFinite(multiplier) {
			return math.Inf(1)
		}
		e.combine(multiplier, c.rows[i], bound)
	}
	for j := range p.Cost {
		price := p.A.AccurateDot(j, y)
		e.rounded += termShare * math.Abs(vector.Clamp(0, p.Lower[j], p.Upper[j])) * price.Terms
		if bound, rests := restingBound(-price.Value(), p.Lower[j], p.Upper[j]); rests {
			e.gain.AddScaled(-bound, price)
			e.rounded += termShare * math.Abs(bound*price.Value())
			continue
		}
		// A variable is plausibly as large as a row of the ray could ask, and certainly near its value.
		plausible := vector.Larger(1, math.Abs(vector.Clamp(0, p.Lower[j], p.Upper[j])))
		if at != nil {
			plausible = vector.Larger(plausible, termShare*math.Abs(at.X[j]))
		}
		rows, values := p.A.Column(j)
		for k, i := range rows {
			if bound, _ := c.restingRow(int(i), y[i]); values[k] != 0 {
				plausible = vector.Larger(plausible, math.Abs(bound*y[i])/price.Terms)
			}
		}
		e.addStray(price, plausible)
	}
	c.slight = e.gain.Value() < tolerance*e.allowed
	return e.worst(tolerance)
}

// directionError measures a direction that improves the objective for ever and meets
// no bound. Where Q is convex only along the equations, Qd may be a combination of
// their normals. Then the curvature dᵀQd has to vanish, and the slope at x counts.
func (c *linearMeasures) directionError(x, d []float64, tolerance float64) float64 {
	p := c.p
	var e rayError
	var curvature vector.Sum
	for j, step := range d {
		if _, blocked := restingBound(-step, p.Lower[j], p.Upper[j]); blocked && step != 0 || !vector.IsFinite(step) {
			return math.Inf(1)
		}
		e.combine(step, c.columns[j], -p.Cost[j])
		if bend := p.Q.AccurateDot(j, d); c.curvature.AlongEquations {
			e.gain.AddScaled(-x[j], bend)
			e.rounded += termShare * math.Abs(x[j]) * bend.Terms
			curvature.AddScaled(step, bend)
		} else {
			e.addStray(bend, 1)
		}
	}
	e.addStray(curvature, 1)
	c.multiply(d)
	for i, step := range c.activity {
		if _, blocked := restingBound(-step.Value(), p.RowLower[i], p.RowUpper[i]); blocked {
			e.addStray(step, 1)
		}
	}
	c.measureCones(true)
	for k, own := range p.Cones {
		var stray vector.Sum
		stray.Add(c.moves[k])
		_, stray.Terms = c.coneTerms(own)
		e.addStray(stray, 1)
	}
	c.slight = e.gain.Value() < tolerance*e.allowed
	return e.worst(tolerance)
}
