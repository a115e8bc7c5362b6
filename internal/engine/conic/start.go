package conic

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/cone"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// coldStart takes the centre of the cones, which is on the embedding's central path.
func (e *Engine) coldStart() {
	v := &e.point
	clear(v.x)
	copy(v.s, e.unit)
	copy(v.z, e.unit)
	v.kappa = 1
}

// warmStart brings the given point into the cones, and then a little towards their
// centre (Skajaa, Andersen and Ye 2013). It reports whether that is inside.
func (e *Engine) warmStart(from *core.Point) bool {
	const towardsCentre = 0.01
	f, v := e.newton.form, &e.point
	copy(v.x, from.X)
	f.byRows.Products(v.s, 0, v.x)
	vector.AddScaled(v.s, -1, f.h)
	clear(f.equations.of(v.s))
	f.duals(from, v.z)
	for _, sides := range [...]span{f.inequalities, f.bounds} {
		for k := sides.from; k < sides.to; k++ {
			v.s[k], v.z[k] = max(v.s[k], 0), max(v.z[k], 0)
		}
	}
	var ruler cone.Ruler
	for _, c := range slices.Concat(f.small, f.long, f.condensed, f.matrices) {
		standard, s, z := standardKind(c.Cone), c.of(v.s), c.of(v.z)
		primal, dual := ruler.Distance(standard, s), ruler.DualDistance(standard, z)
		cone.Inward(standard, func(k int, entry float64) { s[k] += primal * entry })
		cone.Inward(cone.Dual(standard), func(k int, entry float64) { z[k] += dual * entry })
	}
	vector.AddScaled(v.s, towardsCentre, e.unit)
	vector.AddScaled(v.z, towardsCentre, e.unit)
	v.kappa = max(vector.Dot(v.s, v.z)/e.residuals.degree, towardsCentre*towardsCentre)
	e.residuals.update(f, v, &e.newton.sweeper)
	return e.newton.scale()
}

// standardKind returns the image of a cone under its standardMap.
func standardKind(c core.Cone) core.Cone {
	switch {
	case c.Kind == core.DualExponential, c.Kind == core.DualPower:
		return cone.Dual(c)
	case standardMap(c) != nil:
		c.Kind = core.SecondOrder
	}
	return c
}
