package conic

import "github.com/dikin-solver/dikin/internal/vector"

// orthant is some inequalities, with H = z/s.
type orthant struct {
	span
	*newton
}

func (o orthant) unit(e []float64) { vector.Fill(o.of(e), 1) }

func (o orthant) aim(g []float64, mu, weight float64, d *direction) {
	g, ds, dz := o.of(g), o.of(d.s), o.of(d.z)
	for k, s := range o.of(o.point.s) {
		g[k] = (mu - weight*ds[k]*dz[k]) / s
	}
}

func (o orthant) centre(g []float64, d *direction, aim band) {
	g, z, ds, dz := o.of(g), o.of(o.point.z), o.of(d.s), o.of(d.z)
	for k, s := range o.of(o.point.s) {
		if product := (s + aim.length*ds[k]) * (z[k] + aim.length*dz[k]); product < aim.low || product > aim.high {
			g[k] = aim.correction(product) / s
		}
	}
}

func (o orthant) longest(d *direction, limit float64) lengths {
	return lengths{ratioTest(o.of(o.point.s), o.of(d.s), limit), ratioTest(o.of(o.point.z), o.of(d.z), limit)}
}

func ratioTest(v, change []float64, limit float64) float64 {
	for k, by := range change {
		if v[k]+limit*by < 0 {
			limit = -v[k] / by
		}
	}
	return limit
}

// inequalities stay in the Newton system, as GΔx + H⁻¹Δz = H⁻¹g − a·r.
type inequalities struct{ orthant }

func (q inequalities) scale() bool {
	inverse, z := q.of(q.diagonal[q.columns:]), q.of(q.point.z)
	for k, s := range q.of(q.point.s) {
		inverse[k] = s / z[k]
	}
	return true
}

func (q inequalities) reduce(t *target) float64 {
	rhs, g, r := q.of(t.rhs[q.columns:]), q.of(t.g), q.of(q.residuals.primal)
	for k, inverse := range q.of(q.diagonal[q.columns:]) {
		rhs[k] = inverse*g[k] - t.a*r[k]
	}
	return 0
}

func (q inequalities) recover(t *target, d *direction) {
	ds, dz, rhs, r := q.of(d.s), q.of(d.z), q.of(t.rhs[q.columns:]), q.of(q.residuals.primal)
	copy(dz, q.of(t.solution[q.columns:]))
	for k, inverse := range q.of(q.diagonal[q.columns:]) {
		ds[k] = rhs[k] + t.a*r[k] - inverse*dz[k]
	}
}

// bounds are eliminated. Both of a variable's are in one part.
type bounds struct {
	orthant
	variables []int32
	signs     []float64
}

func (b bounds) scale() bool {
	h, z := b.of(b.ratios), b.of(b.point.z)
	for k, s := range b.of(b.point.s) {
		h[k] = z[k] / s
		b.diagonal[b.variables[k]] += h[k]
	}
	return true
}

func (b bounds) reduce(t *target) (psi float64) {
	g, r := b.of(t.g), b.of(b.residuals.primal)
	for k, h := range b.of(b.ratios) {
		w := g[k] - t.a*h*r[k]
		t.rhs[b.variables[k]] -= b.signs[k] * w
		psi += r[k] * w
	}
	return psi
}

func (b bounds) recover(t *target, d *direction) {
	ds, dz, g, r := b.of(d.s), b.of(d.z), b.of(t.g), b.of(b.residuals.primal)
	for k, h := range b.of(b.ratios) {
		ds[k] = b.signs[k]*d.x[b.variables[k]] + t.a*r[k]
		dz[k] = g[k] - h*ds[k]
	}
}
