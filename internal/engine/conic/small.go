package conic

import "math"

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

// orthogonalise makes the n columns of b orthogonal, by Gram and Schmidt's method with pivots.
// It leaves b·T in b, T by columns in change, T⁻¹ by rows in inverse, and the squares of the new
// columns in squares. The entries of T stay near 1 however ill-conditioned b is, and since
// bᵀb is never formed, its small eigenvalues keep their digits.
func orthogonalise(b []float64, n int, change, inverse, squares []float64) {
	if n == 0 {
		return
	}
	height := len(b) / n
	clear(change)
	clear(inverse)
	for j := range n {
		column := b[j*height:][:height]
		change[j*n+j], inverse[j*n+j], squares[j] = 1, 1, shortDot(column, column)
	}
	var done [largestSmall]bool
	for range n - 1 {
		pivot := -1
		for j, square := range squares[:n] {
			if !done[j] && (pivot < 0 || square > squares[pivot]) {
				pivot = j
			}
		}
		if done[pivot] = true; squares[pivot] == 0 {
			return
		}
		along, byPivot := b[pivot*height:][:height], 1/squares[pivot]
		for j := range n {
			if done[j] {
				continue
			}
			column := b[j*height:][:height]
			share, square := shortDot(column, along)*byPivot, 0.0
			for i, v := range along {
				column[i] -= share * v
				square += column[i] * column[i]
			}
			for i, v := range change[pivot*n:][:n] {
				change[j*n+i] -= share * v
			}
			inverse[pivot*n+j], squares[j] = share, square
		}
	}
}

func shortDot(u, v []float64) (sum float64) {
	v = v[:len(u)]
	for k, entry := range u {
		sum += entry * v[k]
	}
	return sum
}

// times sets into[i] to the product of line i of m with v.
func times(into, m, v []float64) {
	if len(v) == 3 && len(into) == 3 {
		m, a, b, c := (*[9]float64)(m), v[0], v[1], v[2]
		into[0], into[1], into[2] = m[0]*a+m[1]*b+m[2]*c, m[3]*a+m[4]*b+m[5]*c, m[6]*a+m[7]*b+m[8]*c
		return
	}
	for i := range into {
		into[i] = shortDot(v, m[i*len(v):])
	}
}

// combine sets into to the sum of the lines of m, with the weights v.
func combine(into, m, v []float64) {
	if len(v) == 3 && len(into) == 3 {
		m, a, b, c := (*[9]float64)(m), v[0], v[1], v[2]
		into[0], into[1], into[2] = m[0]*a+m[3]*b+m[6]*c, m[1]*a+m[4]*b+m[7]*c, m[2]*a+m[5]*b+m[8]*c
		return
	}
	for j := range into {
		sum := 0.0
		for i, weight := range v {
			sum += weight * m[i*len(into)+j]
		}
		into[j] = sum
	}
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
