package conic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// longCone is a second-order cone whose H would be too large a block. With W²'s extreme
// eigenvectors f and e, and ω = (w₀ + ‖w̄‖)² − 1,
//
//	H = (η²I + η²ω·ffᵀ)⁻¹ + (ω/η²)·eeᵀ.
//
// So the Newton system gets a diagonal, one more column f, and one more row eᵀG, and stays
// quasi-definite. Unlike a diagonal less a term of rank one, nothing in it cancels.
type longCone struct {
	placed
	*newton
	cone        secondOrder
	column, row int     // the vertices that it adds
	places      []int32 // of that row's entries in the system's matrix

	omega      float64
	f, e, work []float64
}

func (c *longCone) unit(e []float64) { c.cone.unit(c.of(e)) }

func (c *longCone) scale() bool {
	if !c.cone.scale(c.of(c.point.s), c.of(c.point.z)) {
		return false
	}
	const tiny = 1e-14 // on the axis f and e are any, and have no weight
	w, a := c.cone.w, c.matrix
	norm := max(math.Sqrt(dot(w[1:], w[1:])), tiny)
	vector.SetScaled(c.f, 1/(math.Sqrt2*norm), w)
	vector.SetScaled(c.e, -1, c.f)
	c.f[0], c.e[0], c.omega = 1/math.Sqrt2, 1/math.Sqrt2, 2*norm*(w[0]+norm)
	square := c.cone.eta * c.cone.eta
	vector.Fill(c.of(c.diagonal[c.newton.columns:]), square)
	c.diagonal[c.column], c.diagonal[c.row] = 1/(square*c.omega), square/c.omega
	copy(a.Value[a.Start[c.column]:], c.f)
	for k, j := range c.placed.columns {
		rows, values := c.form.g.Column(int(j))
		sum := 0.0
		for at, i := range rows {
			if k := int(i) - c.from; uint(k) < uint(len(c.e)) {
				sum += values[at] * c.e[k]
			}
		}
		a.Value[c.places[k]] = sum
	}
	return true
}

func (c *longCone) aim(g []float64, mu, weight float64, d *direction) {
	c.cone.aim(c.of(g), c.of(c.point.s), c.of(c.point.z), c.of(d.s), c.of(d.z), c.work, mu, weight)
}

func (c *longCone) centre(g []float64, d *direction, aim band) {
	c.cone.centre(c.of(g), c.of(c.point.s), c.of(c.point.z), c.of(d.s), c.of(d.z), c.work, aim)
}

// divide sets into = H⁻¹g, and returns its part along e.
func (c *longCone) divide(into, g []float64) float64 {
	square := c.cone.eta * c.cone.eta
	along := square * dot(c.e, g)
	vector.SetScaled(into, square, g)
	vector.AddScaled(into, square*c.omega*dot(c.f, g), c.f)
	vector.AddScaled(into, -along*c.omega/(1+c.omega), c.e)
	return along / (1 + c.omega)
}

func (c *longCone) reduce(t *target) float64 {
	rhs, r := c.of(t.rhs[c.newton.columns:]), c.of(c.residuals.primal)
	t.rhs[c.column], t.rhs[c.row] = 0, c.divide(rhs, c.of(t.g))-t.a*dot(c.e, r)
	vector.AddScaled(rhs, -t.a, r)
	return 0
}

func (c *longCone) recover(t *target, d *direction) {
	ds, dz := c.of(d.s), c.of(d.z)
	copy(dz, c.of(t.solution[c.newton.columns:]))
	copy(ds, c.of(t.rhs[c.newton.columns:]))
	along := t.rhs[c.row] - c.diagonal[c.row]*t.solution[c.row]
	vector.AddScaled(ds, -t.solution[c.column], c.f)
	vector.AddScaled(ds, -c.cone.eta*c.cone.eta, dz)
	vector.AddScaled(ds, along-dot(c.e, ds), c.e) // s is tiny along e, where the added row has the digits
	vector.AddScaled(ds, t.a, c.of(c.residuals.primal))
	vector.AddScaled(dz, t.solution[c.row], c.e)
}

func (c *longCone) longest(d *direction, limit float64) lengths {
	return c.cone.longest(c.of(c.point.s), c.of(c.point.z), c.of(d.s), c.of(d.z), lengths{limit, limit})
}
