package conic

import "math"

// condensedCones are eliminated onto their variables, whose block GᵀHG + D is diagonal in x̂ = T⁻¹x.
// So the system can eliminate those too, which gives the normal equations.
type condensedCones struct{ smallCones }

func (p condensedCones) scale() bool {
	var squares, row [largestSmall]float64
	var b [2 * largestSmall * largestSmall]float64
	for k := range p.cones {
		c := &p.cones[k]
		if !c.scale(c.of(p.point.s), c.of(p.point.z)) {
			return false
		}
		c.root(c.f)
		size, n := c.size(), len(c.columns)
		height := size
		for _, j := range c.columns {
			if p.diagonal[j] > 0 {
				height = size + n
			}
		}
		for k, j := range c.columns {
			column := b[k*height:][:height]
			if times(column[:size], c.f, c.g[k*size:][:size]); height > size {
				clear(column[size:])
				column[size+k] = math.Sqrt(p.diagonal[j])
			}
		}
		orthogonalise(b[:n*height], n, c.change, c.inverse, squares[:])
		for k, j := range c.columns {
			p.diagonal[j] = squares[k]
			copy(c.images[k*size:][:size], b[k*height:])
		}
		if n > 0 {
			p.changeColumns(c, row[:n])
		}
	}
	return true
}

// changeColumns multiplies the cone's columns of the system's matrix, which have one pattern, by T.
func (p condensedCones) changeColumns(c *smallCone, row []float64) {
	var changed [largestSmall]float64
	for i := range int32(p.matrix.Count(int(c.columns[0]))) {
		for k, at := range c.places {
			row[k] = p.unchanged[at+i]
		}
		times(changed[:len(row)], c.change, row)
		for k, at := range c.places {
			p.matrix.Value[at+i] = changed[k]
		}
	}
}

// changeEquations multiplies the cones' entries of a right-hand side by Tᵀ.
func (p condensedCones) changeEquations(v []float64) {
	var before, after [largestSmall]float64
	for k := range p.cones {
		c := &p.cones[k]
		for k, j := range c.columns {
			before[k] = v[j]
		}
		times(after[:len(c.columns)], c.change, before[:len(c.columns)])
		for k, j := range c.columns {
			v[j] = after[k]
		}
	}
}

func (p condensedCones) reduce(t *target) (psi float64) {
	var before, after, pull, scaled [largestSmall]float64
	for k := range p.cones {
		c := &p.cones[k]
		n, g, r := len(c.columns), c.of(t.g), c.of(p.residuals.primal)
		times(before[:n], c.g, g)
		for k, j := range c.columns {
			before[k] = t.rhs[j] - before[k]
		}
		times(after[:n], c.change, before[:n])
		times(scaled[:len(r)], c.f, r)
		times(pull[:n], c.images, scaled[:len(r)])
		for k, j := range c.columns {
			t.rhs[j] = after[k] + t.a*pull[k]
		}
		psi += shortDot(r, g) - t.a*shortDot(scaled[:len(r)], scaled[:])
	}
	return psi
}

func (p condensedCones) recover(t *target, d *direction) {
	var changed, dx, image, scaled [largestSmall]float64
	for k := range p.cones {
		c := &p.cones[k]
		n, ds, dz, r := len(c.columns), c.of(d.s), c.of(d.z), c.of(p.residuals.primal)
		for k, j := range c.columns {
			changed[k] = t.solution[j]
		}
		combine(dx[:n], c.change, changed[:n])
		for k, j := range c.columns {
			d.x[j] = dx[k]
		}
		combine(ds, c.g, dx[:n])
		combine(image[:len(r)], c.images, changed[:n])
		times(scaled[:len(r)], c.f, r)
		for i := range r {
			ds[i], image[i] = ds[i]+t.a*r[i], image[i]+t.a*scaled[i]
		}
		combine(dz, c.f, image[:len(r)])
		for i, g := range c.of(t.g) {
			dz[i] = g - dz[i]
		}
	}
}
