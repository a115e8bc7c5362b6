package classic

import (
	"maps"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/core"
)

// declare names a method's own measures, so that every iteration has the same keys.
func (j *journal) declare(keys ...string) {
	for _, key := range keys {
		j.measures[key] = math.NaN()
	}
}

// note sets a declared measure for the next iterate.
func (j *journal) note(key string, value float64) {
	if _, declared := j.measures[key]; declared {
		j.measures[key] = value
	}
}

// noteCentring describes a Newton step of a barrier method, which counts from 1.
func (j *journal) noteCentring(t float64, step int, squaredDecrement float64) {
	if step == 1 {
		j.centrings++
	}
	j.note(core.BarrierT, t)
	j.note(core.Outer, float64(j.centrings))
	j.note(core.Inner, float64(step))
	j.note(core.Decrement, math.Sqrt(squaredDecrement))
}

var centringMeasures = []string{core.BarrierT, core.Outer, core.Inner, core.Decrement}

// measure adds v's products and measures to its entry in the history.
func (j *journal) measure(it *core.Iteration, v *point) {
	j.products = floats.MulTo(append(j.products[:0], v.s...), v.signed(), v.s)
	if j.settings.KeepIterates {
		it.Products = append([]float64{}, j.products...)
	}
	if mu := v.mu(); mu > 0 {
		j.note(core.LeastProduct, least(j.products)/mu)
		floats.AddConst(-mu, j.products)
		j.note(core.Distance, norm(j.products)/mu)
	}
	it.Measures = maps.Clone(j.measures)
	j.forgetMeasures()
}

func (j *journal) forgetMeasures() {
	for key := range j.measures {
		j.measures[key] = math.NaN()
	}
}

// logSum returns Σ ln vⱼ.
func logSum(v []float64) (sum float64) {
	for _, e := range v {
		sum += math.Log(e)
	}
	return sum
}
