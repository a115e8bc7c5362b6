package conic

// geometry is one small cone.
type geometry interface {
	unit(e []float64)
	scale(s, z []float64) bool
	// root stores, by rows, a square F with H = FᵀF.
	root(f []float64)
	aim(g, s, z, ds, dz, work []float64, mu, weight float64)
	centre(g, s, z, ds, dz, work []float64, aim band)
	longest(s, z, ds, dz []float64, limit lengths) lengths
}

// smallCone is a cone whose block of the Newton system is made diagonal, by a change of its rows or its variables.
type smallCone struct {
	span
	geometry
	columns []int32
	g       []float64 // its rows of G, dense, by columns
	places  []int32   // where each column begins in the system's matrix
	// See orthogonalise. The root and the images are kept by a condensed cone only.
	change, inverse []float64
	f, images       []float64
}

// smallCones is what the two kinds of part have in common.
type smallCones struct {
	*newton
	cones []smallCone
}

func (p smallCones) unit(e []float64) {
	for k := range p.cones {
		p.cones[k].unit(p.cones[k].of(e))
	}
}

func (p smallCones) aim(g []float64, mu, weight float64, d *direction) {
	work := make([]float64, 2*largestSmall)
	for k := range p.cones {
		c := &p.cones[k]
		c.aim(c.of(g), c.of(p.point.s), c.of(p.point.z), c.of(d.s), c.of(d.z), work, mu, weight)
	}
}

func (p smallCones) centre(g []float64, d *direction, aim band) {
	work := make([]float64, 2*largestSmall)
	for k := range p.cones {
		c := &p.cones[k]
		c.centre(c.of(g), c.of(p.point.s), c.of(p.point.z), c.of(d.s), c.of(d.z), work, aim)
	}
}

func (p smallCones) longest(d *direction, limit float64) lengths {
	most := lengths{limit, limit}
	for k := range p.cones {
		c := &p.cones[k]
		most = c.longest(c.of(p.point.s), c.of(p.point.z), c.of(d.s), c.of(d.z), most)
	}
	return most
}

// rowCones stay in the Newton system. With H = T⁻ᵀ·diag(h)·T⁻¹ and Δz = T⁻ᵀŵ, their rows are
//
//	T⁻¹GΔx + ŵ/h = Tᵀg/h − a·T⁻¹r.
type rowCones struct{ smallCones }

func (p rowCones) scale() bool {
	f, b := make([]float64, largestSmall*largestSmall), make([]float64, largestSmall*largestSmall)
	for k := range p.cones {
		c := &p.cones[k]
		if !c.scale(c.of(p.point.s), c.of(p.point.z)) {
			return false
		}
		n, h := c.size(), c.of(p.diagonal[p.columns:])
		c.root(f)
		for i := range n {
			for j := range n {
				b[j*n+i] = f[i*n+j]
			}
		}
		orthogonalise(b[:n*n], n, c.change, c.inverse, h)
		for i := range h {
			h[i] = 1 / h[i]
		}
		for j, at := range c.places {
			times(p.matrix.Value[at:][:n], c.inverse, c.g[j*n:][:n])
		}
	}
	return true
}

func (p rowCones) reduce(t *target) float64 {
	var r [largestSmall]float64
	for k := range p.cones {
		c := &p.cones[k]
		rhs := c.of(t.rhs[p.columns:])
		times(rhs, c.change, c.of(t.g))
		times(r[:len(rhs)], c.inverse, c.of(p.residuals.primal))
		for i, inverse := range c.of(p.diagonal[p.columns:]) {
			rhs[i] = inverse*rhs[i] - t.a*r[i]
		}
	}
	return 0
}

func (p rowCones) recover(t *target, d *direction) {
	var rest [largestSmall]float64
	for k := range p.cones {
		c := &p.cones[k]
		w := c.of(t.solution[p.columns:])
		combine(c.of(d.z), c.inverse, w)
		// From the right-hand side itself, since 1/h would magnify a new rounding of g.
		rhs, ds := c.of(t.rhs[p.columns:]), c.of(d.s)
		for i, inverse := range c.of(p.diagonal[p.columns:]) {
			rest[i] = rhs[i] - inverse*w[i]
		}
		combine(ds, c.change, rest[:len(w)])
		for i, r := range c.of(p.residuals.primal) {
			ds[i] += t.a * r
		}
	}
}
