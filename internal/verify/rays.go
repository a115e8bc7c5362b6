package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A ray's error is the worst of three figures, each to be within the tolerance:
//
//   - Each stray term against the terms of its own row or column. The ray is then
//     exact for a matrix whose entries are that close to the user's.
//   - The stray terms at a point of plausible size against the ray's gain, so that
//     no such point can explain the gain.
//   - The rounding in the gain against the gain.
const (
	// plausibleMargin weighs the second figure: at a tolerance of 1e-8, only a
	// point ten million times the data's size could contradict the ray.
	plausibleMargin = 0.1
	// roundingMargin weighs the third: at 1e-8 the gain exceeds 1e-12 of its terms.
	roundingMargin = 1e-20
)

var noRay = core.Fault{What: "the solution has no ray that fits the problem"}

func (c *linearMeasures) infeasibility(claim core.Claim, _ core.Accuracy, tolerance float64) core.Fault {
	if len(claim.Ray) != len(c.p.RowLower) {
		return noRay
	}
	return exceeds("the error of the ray", c.farkasError(claim.Ray), tolerance)
}

func (c *linearMeasures) unboundedness(ray []float64, tolerance float64) core.Fault {
	if len(ray) != len(c.p.Cost) {
		return noRay
	}
	return exceeds("the error of the ray", c.directionError(ray), tolerance)
}

// rayError gathers those figures.
type rayError struct{ gain, gainTerms, relative, explained float64 }

func (e *rayError) addGain(term float64) {
	e.gain, e.gainTerms = e.gain+term, e.gainTerms+math.Abs(term)
}

func (e *rayError) addStray(stray, terms, plausible float64) {
	if stray != 0 {
		e.relative = max(e.relative, math.Abs(stray)/terms)
		e.explained += math.Abs(stray) * plausible
	}
}

func (e *rayError) worst() float64 {
	worst := max(e.relative, plausibleMargin*e.explained/e.gain, roundingMargin*e.gainTerms/e.gain)
	if !(e.gain > 0 && worst >= 0) {
		return math.Inf(1)
	}
	return worst
}

// farkasError measures a Farkas ray: multipliers y of the rows, whose
// combination no x within its bounds can meet.
func (c *linearMeasures) farkasError(y []float64) float64 {
	p := c.p
	var e rayError
	for i, multiplier := range y {
		bound, rests := restingBound(multiplier, p.RowLower[i], p.RowUpper[i])
		if !rests || !vector.IsFinite(multiplier) {
			return math.Inf(1)
		}
		e.addGain(multiplier * bound)
	}
	for j := range p.Cost {
		price, terms := dotAndTerms(p.A, j, y)
		if bound, rests := restingBound(-price, p.Lower[j], p.Upper[j]); rests {
			e.addGain(-price * bound)
			continue
		}
		// A variable is plausibly as large as a row of the ray could ask.
		plausible := vector.Larger(1, reach(p.Lower[j], p.Upper[j]))
		rows, values := p.A.Column(j)
		for k, i := range rows {
			if bound, _ := restingBound(y[i], p.RowLower[i], p.RowUpper[i]); values[k] != 0 {
				plausible = vector.Larger(plausible, math.Abs(bound*y[i])/terms)
			}
		}
		e.addStray(price, terms, plausible)
	}
	return e.worst()
}

// directionError measures a direction that improves the objective for ever and meets no bound.
func (c *linearMeasures) directionError(d []float64) float64 {
	p := c.p
	var e rayError
	for j, step := range d {
		if _, blocked := restingBound(-step, p.Lower[j], p.Upper[j]); blocked && step != 0 || !vector.IsFinite(step) {
			return math.Inf(1)
		}
		e.addGain(-p.Cost[j] * step)
		curvature, terms := dotAndTerms(p.Q, j, d)
		e.addStray(curvature, terms, 1)
	}
	c.multiply(d)
	for i, step := range c.activity {
		if _, blocked := restingBound(-step, p.RowLower[i], p.RowUpper[i]); blocked {
			e.addStray(step, c.rowTerms[i], 1)
		}
	}
	return e.worst()
}
