package conic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// point is an iterate of the embedding, divided by its τ. An equation's s is 0.
type point struct {
	x, s, z []float64
	kappa   float64
}

// direction is a change of a point, and delta that of τ.
type direction struct {
	point
	delta float64
}

func (v *point) resize(f *form) {
	v.x, v.s, v.z = vector.Resize(v.x, f.n), vector.Resize(v.s, f.rows), vector.Resize(v.z, f.rows)
	clear(v.x)
	clear(v.s)
	clear(v.z)
}

func (v *point) set(from *point) {
	copy(v.x, from.x)
	copy(v.s, from.s)
	copy(v.z, from.z)
	v.kappa = from.kappa
}

// move sets v to the end of a step, divided by its new τ.
func (v *point) move(from *point, d *direction, by lengths) {
	along := func(into, start, change []float64, length float64) {
		inverse := 1 / (1 + length*d.delta)
		vector.SetScaled(into, inverse, start)
		vector.AddScaled(into, length*inverse, change)
	}
	along(v.x, from.x, d.x, by.primal)
	along(v.s, from.s, d.s, by.primal)
	along(v.z, from.z, d.z, by.dual)
	v.kappa = (from.kappa + by.dual*d.kappa) / (1 + by.dual*d.delta)
}

// residuals are those of a point.
type residuals struct {
	primal, dual []float64 // Gx − h − s, and c + Qx − Gᵀz
	bend         []float64 // Qx
	degree       float64   // of the barrier, with τ's
	gap, mu      float64   // sᵀz + κ, and that over the degree
	primalNorm   float64
	dualNorm     float64
	primalSize   float64
	dualSize     float64
	cost, gain   float64 // cᵀx and hᵀz
	curvature    float64 // xᵀQx
	spread       float64 // between the objectives
}

func (r *residuals) update(f *form, v *point, s *sweeper) {
	p := f.problem
	s.ranges(f.rows, func(from, to int) {
		primal := r.primal[from:to]
		f.byRows.Products(primal, from, v.x)
		vector.AddScaled(primal, -1, f.h[from:to])
		vector.AddScaled(primal, -1, v.s[from:to])
	})
	s.ranges(f.n, func(from, to int) {
		dual := r.dual[from:to]
		copy(dual, p.Cost[from:to])
		clear(r.bend[from:to])
		p.Q.AddProducts(r.bend[from:to], 1, from, v.x)
		vector.AddScaled(dual, 1, r.bend[from:to])
		f.g.AddProducts(dual, -1, from, v.z)
	})
	// What is left of a matrix's residual is rounding, which would cost two products and spoil the direction.
	const rounding = 4e-15
	for _, c := range f.matrices {
		if primal := c.of(r.primal); vector.Largest(primal) <= rounding*vector.Largest(c.of(v.s)) {
			vector.AddScaled(c.of(v.s), 1, primal)
			clear(primal)
		}
	}
	r.gap = vector.Dot(v.s, v.z) + v.kappa
	r.mu, r.primalNorm, r.dualNorm = r.gap/r.degree, vector.Largest(r.primal), vector.Largest(r.dual)
	r.primalSize, r.dualSize = 1+max(vector.Largest(v.x), vector.Largest(v.s)), 1+vector.Largest(v.z)
	r.cost, r.gain, r.curvature = vector.Dot(p.Cost, v.x), vector.Dot(f.h, v.z), vector.Dot(r.bend, v.x)
	r.spread = math.Abs(r.cost + r.curvature - r.gain)
}
