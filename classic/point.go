package classic

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// direction is (Δx, Δy, Δs).
type direction struct{ x, y, s []float64 }

func (f *form) newDirection() *direction {
	return &direction{make([]float64, f.a.Columns), make([]float64, f.a.Rows), make([]float64, f.n)}
}

// point is an iterate (x, y, s), with what evaluate found there.
type point struct {
	direction
	primalStep, dualStep float64 // that led here

	objective        float64
	gradient, rb, rc []float64
}

// newPoint returns the point with the given value in all of x[:n] and s, and 0 elsewhere.
func (f *form) newPoint(value float64) *point {
	v := &point{direction: *f.newDirection(),
		gradient: make([]float64, f.a.Columns), rb: make([]float64, f.a.Rows), rc: make([]float64, f.a.Columns)}
	for j := range v.s {
		v.x[j], v.s[j] = value, value
	}
	return v
}

// signed returns the part of x that has to be positive.
func (v *direction) signed() []float64 { return v.x[:len(v.s)] }

// gap returns xᵀs.
func (v *point) gap() float64 { return floats.Dot(v.signed(), v.s) }

func (v *point) mu() float64 { return v.gap() / float64(max(len(v.s), 1)) }

// dualObjective returns Wolfe's, which is bᵀy − ½xᵀQx for a quadratic program.
func (v *point) dualObjective() float64 {
	return v.objective - floats.Dot(v.y, v.rb) - v.gap() + floats.Dot(v.x, v.rc)
}

// moveFrom sets v to from + (αₚΔx, α_dΔy, α_dΔs).
func (v *point) moveFrom(from *point, d *direction, primal, dual float64) {
	floats.AddScaledTo(v.x, from.x, primal, d.x)
	floats.AddScaledTo(v.y, from.y, dual, d.y)
	floats.AddScaledTo(v.s, from.s, dual, d.s)
	v.primalStep, v.dualStep = primal, dual
}

func (v *point) move(d *direction, primal, dual float64) { v.moveFrom(v, d, primal, dual) }

// largestSteps returns the steps along d at which x and s reach their boundaries.
func (v *point) largestSteps(d *direction) (primal, dual float64) {
	return largestStep(v.signed(), d.x), largestStep(v.s, d.s)
}

// largestStep returns the ratio test's max{α : v + αd ≥ 0}, which may be +Inf.
func largestStep(v, d []float64) float64 {
	step := math.Inf(1)
	for j, vj := range v {
		if vj < -step*d[j] && d[j] < 0 {
			step = -vj / d[j]
		}
	}
	return step
}

// reciprocal sets into[j] = tau/v[j], the partner of v[j] on the central path.
func reciprocal(into []float64, tau float64, v []float64) {
	for j := range into {
		into[j] = tau / v[j]
	}
}

func norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// least returns the smallest entry, or +Inf if there is none.
func least(v []float64) float64 {
	smallest := math.Inf(1)
	for _, e := range v {
		smallest = min(smallest, e)
	}
	return smallest
}

// meanSize returns the mean magnitude of the entries, or 0 if there is none.
func meanSize(v []float64) float64 { return floats.Norm(v, 1) / float64(max(len(v), 1)) }

// termSize returns the mean of |xⱼ·∂f/∂xⱼ|, or 1 if that vanishes: a first idea of μ.
func (v *point) termSize() float64 {
	sum := 0.0
	for j, g := range v.gradient {
		sum += math.Abs(g * v.x[j])
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(len(v.x))
}
