package conic

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

func (nw *newton) placeOf(row int, column int32) int32 {
	rows, _ := nw.matrix.Column(int(column))
	at, _ := slices.BinarySearch(rows, int32(row))
	return int32(nw.matrix.Start[column] + at)
}

func (nw *newton) makeParts() {
	f := nw.form
	nw.threads, nw.shared, nw.symmetric = nw.system.Threads(), f.rows > rowsOfPart, true
	nw.others, nw.condensed = nil, nil
	for from := f.inequalities.from; from < f.inequalities.to; from += rowsOfPart {
		nw.others = append(nw.others, inequalities{orthant{span{from, min(from+rowsOfPart, f.inequalities.to)}, nw}})
	}
	for from, to := f.bounds.from, 0; from < f.bounds.to; from = to {
		g := f.byRows
		if to = min(from+rowsOfPart, f.bounds.to); to < f.bounds.to && g.Index[g.Start[to]] == g.Index[g.Start[to-1]] {
			to++
		}
		nw.others = append(nw.others, bounds{orthant{span{from, to}, nw}, g.Index[g.Start[from]:g.Start[to]], g.Value[g.Start[from]:g.Start[to]]})
	}
	for cones := range slices.Chunk(f.small, rowsOfPart/4) {
		nw.others = append(nw.others, rowCones{nw.newSmallCones(cones, false)})
	}
	for cones := range slices.Chunk(f.condensed, rowsOfPart/4) {
		nw.condensed = append(nw.condensed, condensedCones{nw.newSmallCones(cones, true)})
	}
	for k, c := range f.long {
		long := &longCone{placed: c, newton: nw, cone: secondOrder{w: make([]float64, c.Size)}, column: f.n + k, row: nw.columns + f.kept + k,
			f: make([]float64, c.Size), e: make([]float64, c.Size), work: make([]float64, 2*c.Size)}
		for _, j := range c.columns {
			long.places = append(long.places, nw.placeOf(f.kept+k, j))
		}
		nw.others = append(nw.others, long)
	}
	nw.addMatrices()
	nw.parts = slices.Concat(nw.condensed, nw.others)
}

// addMatrices gives the threads to each matrix that is a large share of the work, and puts those last.
func (nw *newton) addMatrices() {
	const shareOfWork, worthThreads = 0.25, 1e5
	cost := func(c *semidefinite) float64 { return c.cost + float64(c.Order()*c.Size) }
	total := 0.0
	for _, c := range nw.matrices {
		total += cost(c)
	}
	var large []part
	for _, c := range nw.matrices {
		if cost(c) > max(shareOfWork*total, worthThreads) {
			c.work.Threads, large = nw.threads, append(large, c)
		} else {
			nw.others = append(nw.others, c)
		}
	}
	nw.others, nw.shared = append(nw.others, large...), nw.shared || len(nw.matrices) > 1 && total > worthThreads/20
}

func (nw *newton) newSmallCones(cones []placed, condensed bool) smallCones {
	p := smallCones{nw, make([]smallCone, len(cones))}
	var storage []float64
	take := func(count int) (v []float64) {
		if len(storage) < count {
			storage = make([]float64, max(count, 16*len(cones)))
		}
		v, storage = storage[:count:count], storage[count:]
		return v
	}
	for k, given := range cones {
		c, size, n := &p.cones[k], given.Size, len(given.columns)
		*c = smallCone{span: given.span, columns: given.columns, g: take(size * n), places: make([]int32, n)}
		if condensed {
			c.change, c.inverse, c.f, c.images = take(n*n), take(n*n), take(size*size), take(size*n)
		} else {
			c.change, c.inverse = take(size*size), take(size*size)
		}
		for i := range size {
			columns, values := nw.form.byRows.Column(c.from + i)
			for e, j := range columns {
				at, _ := slices.BinarySearch(c.columns, j)
				c.g[at*size+i] = values[e]
			}
		}
		for at, j := range c.columns {
			if c.places[at] = int32(nw.matrix.Start[j]); !condensed {
				c.places[at] = nw.placeOf(c.from, j)
			}
		}
		switch given.Kind {
		case core.Exponential, core.DualExponential:
			c.geometry = &nonsymmetric{barrier: exponential{}}
		case core.Power, core.DualPower:
			c.geometry = &nonsymmetric{barrier: power{given.Exponent}}
		default:
			c.geometry = &secondOrder{w: take(size)}
		}
		_, is := c.geometry.(*nonsymmetric)
		nw.symmetric = nw.symmetric && !is
	}
	return p
}
