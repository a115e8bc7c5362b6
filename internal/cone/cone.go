// Package cone says what lies in a cone, and how far outside the rest lies. It shares no
// code with the engine's barriers, so that a fault there cannot pass its own check.
package cone

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/square"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Dual returns the dual cone. That of a semidefinite one has its entries off the diagonal doubled.
func Dual(c core.Cone) core.Cone {
	switch c.Kind {
	case core.Exponential:
		c.Kind = core.DualExponential
	case core.DualExponential:
		c.Kind = core.Exponential
	case core.Power:
		c.Kind = core.DualPower
	case core.DualPower:
		c.Kind = core.Power
	}
	return c
}

// Inward visits the entries of a direction into the cone's interior. The largest is 1.
func Inward(c core.Cone, visit func(k int, entry float64)) {
	switch c.Kind {
	case core.Semidefinite:
		for j, order := 0, c.Order(); j < order; j++ {
			visit(core.InTriangle(order, j, j), 1)
		}
		return
	case core.Rotated, core.Power, core.DualPower:
		visit(1, 1)
	case core.Exponential:
		visit(1, 0.5)
	case core.DualExponential:
		visit(2, -1)
	}
	visit(0, 1)
}

// Ruler measures distances. The zero Ruler is ready.
type Ruler struct {
	// Exact asks for every digit. Otherwise a distance may be up to twice the true one.
	Exact bool

	matrix square.Matrix
	work   square.Work
}

// Distance returns the shortest move along Inward that brings v into the cone.
func (r *Ruler) Distance(c core.Cone, v []float64) float64 { return r.distance(c, v, 1) }

// DualDistance is Distance for the dual cone, along that cone's Inward.
func (r *Ruler) DualDistance(c core.Cone, y []float64) float64 { return r.distance(Dual(c), y, 0.5) }

func (r *Ruler) distance(c core.Cone, v []float64, offDiagonal float64) float64 {
	size := vector.NormInf(v)
	switch {
	case size == 0:
		return 0
	case !(size < 1e150): // its squares would overflow
		return math.Inf(1)
	case c.Kind == core.SecondOrder:
		return max(0, math.Sqrt(vector.Dot(v[1:], v[1:]))-v[0])
	case c.Kind == core.Rotated:
		return rotatedDistance(v[0], v[1], vector.Dot(v[2:], v[2:]))
	case c.Kind == core.Semidefinite:
		return r.bisect(2*float64(c.Order())*size, func(move float64) bool { return r.isDefinite(c.Order(), v, offDiagonal, move) })
	}
	var inward [3]float64
	Inward(c, func(k int, entry float64) { inward[k] = entry })
	return r.bisect(100*size, func(move float64) bool {
		return contains(c, v[0]+move*inward[0], v[1]+move*inward[1], v[2]+move*inward[2])
	})
}

// rotatedDistance solves 2(a + t)(b + t) = squares, without cancellation.
func rotatedDistance(a, b, squares float64) float64 {
	root := math.Sqrt((a-b)*(a-b) + 2*squares)
	if a+b <= 0 {
		return (root - a - b) / 2
	}
	return max(0, (squares-2*a*b)/(root+a+b))
}

// bisect returns the least move that suffices, given one that does. It halves the exponent.
func (r *Ruler) bisect(high float64, suffices func(move float64) bool) float64 {
	if suffices(0) {
		return 0
	}
	ratio := 2.0
	if r.Exact {
		ratio = 1 + 1e-12
	}
	for low := high * 1e-24; high > ratio*low && low > 0; {
		if middle := math.Sqrt(low) * math.Sqrt(high); suffices(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func contains(c core.Cone, u, v, w float64) bool {
	switch c.Kind {
	case core.DualPower:
		u, v = u/c.Exponent, v/(1-c.Exponent)
		fallthrough
	case core.Power:
		return u >= 0 && v >= 0 && math.Pow(u, c.Exponent)*math.Pow(v, 1-c.Exponent) >= math.Abs(w)
	case core.DualExponential:
		v, w = -w, w-v
	}
	return u >= 0 && (v == 0 && w <= 0 || v > 0 && v*(math.Log(u)-math.Log(v)) >= w)
}

func (r *Ruler) isDefinite(order int, triangle []float64, offDiagonal, shift float64) bool {
	r.matrix.Resize(order)
	r.matrix.Unpack(triangle, offDiagonal)
	for j := range order {
		// A row of zeros does no harm, and a ray has them wherever an entry is a free variable.
		row := r.matrix.Row(j)[:order]
		if row[j] += shift; row[j] == 0 && vector.NormInf(row) == 0 {
			row[j] = 1
		}
	}
	return r.work.Cholesky(r.matrix)
}
