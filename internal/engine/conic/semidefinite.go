package conic

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/linalg/square"
	"github.com/dikin-solver/dikin/internal/vector"
)

// semidefinite is a matrix inequality S ⪰ 0 with the dual Z, and the scaling H(V) = sym(S⁻¹·V·Z) of Helmberg,
// Rendl, Vanderbei and Wolkowicz, of Kojima, Shindoh and Hara, and of Monteiro. Its rows are S's
// lower triangle. Their duals are Z's, doubled off the diagonal. It is eliminated: see schur.
type semidefinite struct {
	placed
	*newton
	schur
	work  square.Work
	alone [2]square.Work // without threads

	z, inverse   square.Matrix // Z and S⁻¹
	rootS, rootZ square.Matrix // U with U·Uᵀ = S⁻¹, and Z⁻¹
	a, b, c      square.Matrix // workspace

	pull, w []float64 // H·r, and g − a·H·r
	traces  []float64 // Gᵀw, for its columns
}

// matricesOfCone is the number that a semidefinite holds, with its share of the vectors.
const matricesOfCone = 8

func newSemidefinite(c placed, nw *newton) *semidefinite {
	p := &semidefinite{placed: c, newton: nw, pull: make([]float64, c.Size), w: make([]float64, c.Size), traces: make([]float64, len(c.columns))}
	for _, m := range [...]*square.Matrix{&p.z, &p.inverse, &p.rootS, &p.rootZ, &p.a, &p.b, &p.c} {
		*m = square.New(c.Order())
	}
	p.plan(c, nw.form.g)
	return p
}

func (p *semidefinite) unit(e []float64) {
	e = p.of(e)
	for rest := p.Order(); rest > 0; rest-- {
		e[0], e = 1, e[rest:]
	}
}

func (p *semidefinite) scale() bool {
	var inside [2]bool
	p.bothSides(func(side int, work *square.Work) {
		factor, root := p.a, p.rootS
		if side == 0 {
			factor.Unpack(p.of(p.point.s), 1)
		} else {
			p.z.Unpack(p.of(p.point.z), 0.5)
			factor, root = p.b, p.rootZ
			copy(factor.Data, p.z.Data)
		}
		if inside[side] = work.Cholesky(factor); inside[side] {
			work.InvertFactor(root, factor)
		}
	})
	if !inside[0] || !inside[1] {
		return false
	}
	p.work.Gram(p.inverse, p.rootS)
	clear(p.pull)
	p.addProduct(p.pull, 1, p.of(p.residuals.primal), p.z)
	p.compute(p.z, p.inverse, &p.work)
	return true
}

// soften puts S + ρI in the place of S, for a ρ that is a share of its mean eigenvalue.
func (p *semidefinite) soften(share float64) {
	p.a.Unpack(p.of(p.point.s), 1)
	trace, n := 0.0, p.Order()
	for j := range n {
		trace += p.a.Row(j)[j]
	}
	for j := range n {
		p.a.Row(j)[j] += share * trace / float64(n)
	}
	if p.work.Cholesky(p.a) {
		p.work.InvertFactor(p.b, p.a)
		p.work.Gram(p.inverse, p.b)
		p.compute(p.z, p.inverse, &p.work)
	}
}

// addProduct adds α·sym(S⁻¹·V·Y) to a dual.
func (p *semidefinite) addProduct(dual []float64, alpha float64, v []float64, y square.Matrix) {
	const sparseShare = 16 // the kernel's speed, over that of sums of rows
	n, entries := y.Order, 0
	for _, entry := range v {
		if entry != 0 {
			entries++
		}
	}
	switch {
	case entries == 0:
		return
	case sparseShare*entries > len(v):
		p.a.Unpack(v, 1)
		p.work.Multiply(p.b, p.a.Block, y.Block, n)
	default:
		clear(p.b.Data)
		for j := range n {
			for k, entry := range v[:n-j] {
				if entry == 0 {
					continue
				}
				if vector.AddScaled(p.b.Row(j), entry, y.Row(j+k)); k > 0 {
					vector.AddScaled(p.b.Row(j+k), entry, y.Row(j))
				}
			}
			v = v[n-j:]
		}
	}
	p.work.Multiply(p.a, p.inverse.Block, p.b.Block, n)
	p.a.AddPacked(dual, alpha)
}

// aim stores g = μS⁻¹ − weight·sym(S⁻¹·ΔS·ΔZ).
func (p *semidefinite) aim(g []float64, mu, weight float64, d *direction) {
	g = p.of(g)
	for j, rest := 0, g; j < p.Order(); j++ {
		row := p.inverse.Row(j)[j:]
		vector.SetScaled(rest, 2*mu, row)
		rest[0], rest = mu*row[0], rest[len(row):]
	}
	if weight != 0 {
		p.c.Unpack(p.of(d.z), 0.5)
		p.addProduct(g, -weight, p.of(d.s), p.c)
	}
}

func (p *semidefinite) reduce(t *target) float64 {
	copy(p.w, p.of(t.g))
	vector.AddScaled(p.w, -t.a, p.pull)
	p.rows.Products(p.traces, 0, p.w)
	return vector.Dot(p.of(p.residuals.primal), p.w)
}

func (p *semidefinite) recover(t *target, d *direction) {
	ds, dz := p.of(d.s), p.of(d.z)
	copy(dz, p.of(t.g))
	vector.AddScaled(dz, -t.a, p.pull)
	clear(ds)
	add := func(k int) {
		places, values := p.rows.Column(k)
		for at, change := 0, d.x[p.variables[k]]; at < len(places); at++ {
			ds[places[at]] += change * values[at]
		}
	}
	for k := range p.variables {
		if !slices.Contains(p.vectors, k) {
			add(k)
		}
	}
	p.addProduct(dz, -1, ds, p.z)
	// These go through their vectors, as in the Schur complement. A large multiple would drown the rest in rounding.
	left, right := p.c.Row(0), p.c.Row(1)
	for _, k := range p.vectors {
		add(k)
		combineRows(left, p.z, &p.u, p.terms[k])
		combineRows(right, p.inverse, &p.v, p.terms[k])
		for j, rest, change := 0, dz, d.x[p.variables[k]]; j < len(left); j++ {
			vector.AddScaled(rest, -change*left[j], right[j:])
			vector.AddScaled(rest[1:], -change*right[j], left[j+1:])
			rest = rest[len(left)-j:]
		}
	}
	vector.AddScaled(ds, t.a, p.of(p.residuals.primal))
}

func (p *semidefinite) longest(d *direction, limit float64) lengths {
	var steps [2]float64
	p.bothSides(func(side int, work *square.Work) {
		change, root := p.a, p.rootS
		if side == 0 {
			change.Unpack(p.of(d.s), 1)
		} else {
			change, root = p.b, p.rootZ
			change.Unpack(p.of(d.z), 0.5)
		}
		steps[side] = 1 / max(-work.LeastEigenvalue(root, change, 1/limit), 1/limit)
	})
	return lengths{steps[0], steps[1]}
}

// bothSides does the same for S, the side 0, and for Z. They get a thread each, unless there are many for a large matrix.
func (p *semidefinite) bothSides(do func(side int, work *square.Work)) {
	const large = 600
	if threads := p.work.Threads; threads != nil && (threads.Threads() <= 2 || p.Order() < large) {
		threads.Run(2, func(side, _ int) { do(side, &p.alone[side]) })
		return
	}
	do(0, &p.work)
	do(1, &p.work)
}
