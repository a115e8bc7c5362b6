package conic

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/linalg/square"
	"github.com/dikin-solver/dikin/internal/vector"
)

// schur is one matrix inequality's GᵀHG, with the entries Mᵢⱼ = tr(Fᵢ·Z·Fⱼ·S⁻¹). Each F is written as a short
// sum of products uvᵀ, so that B = Z·Fᵢ·S⁻¹ = Σ (Zu)(S⁻¹v)ᵀ. Counts say whether to form all
// of B, or only the entries that the later F have (Fujisawa, Kojima and Nakata 1997).
type schur struct {
	variables []int32     // the problem's, the densest F first
	ascending []int32     // the same, in order
	rank      []int32     // each one's place in that order
	rows      core.Matrix // each F, as a triangle
	entries   []entry     // the same, with the diagonal halved
	terms     []int       // where the products of each F begin
	u, v      core.Matrix
	whole     []bool
	vectors   []int   // the first few F that are of rank one, and mostly nonzero
	cost      float64 // in nanoseconds

	m       square.Matrix
	workers []schurWorker
}

type entry struct {
	i, j, owner int32
	value       float64
}

// schurWorker is one thread's workspace.
type schurWorker struct {
	left, right, turned, products []float64
	b                             square.Matrix
	work                          square.Work
}

// Nanoseconds of a typical core, which only rank the formulas.
const timeOfGather, timeOfProduct = 0.7, 0.06

func (s *schur) plan(c placed, g *core.Matrix) {
	n, count := c.Order(), len(c.columns)
	type column struct{ variable, from, to int }
	columns := make([]column, count)
	for k, j := range c.columns {
		rows, _ := g.Column(int(j))
		from, _ := slices.BinarySearch(rows, int32(c.from))
		to, _ := slices.BinarySearch(rows, int32(c.to))
		columns[k] = column{int(j), g.Start[j] + from, g.Start[j] + to}
	}
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Compare(b.to-b.from, a.to-a.from) })
	s.rows, s.u, s.v, s.terms = *core.NewMatrix(c.Size, 0), *core.NewMatrix(n, 0), *core.NewMatrix(n, 0), []int{0}
	s.ascending = c.columns
	degree := make([]int32, n)
	for _, f := range columns {
		j, first := 0, 0 // of the triangle's column
		for at := f.from; at < f.to; at++ {
			place := int(g.Index[at]) - c.from
			for ; place >= first+n-j; j++ {
				first += n - j
			}
			s.rows.Append(int32(place), g.Value[at])
			s.entries = append(s.entries, entry{int32(j + place - first), int32(j), int32(len(s.variables)), g.Value[at]})
		}
		s.rows.EndColumn()
		own := s.entries[len(s.entries)-(f.to-f.from):]
		s.split(own, degree)
		const few = 8
		if k := len(s.variables); s.u.Columns == s.terms[k]+1 && 4*len(own) > c.Size && len(s.vectors) < few {
			s.vectors = append(s.vectors, k)
		}
		for k, e := range own {
			if e.i == e.j {
				own[k].value /= 2
			}
		}
		rank, _ := slices.BinarySearch(c.columns, int32(f.variable))
		s.rank = append(s.rank, int32(rank))
		s.variables, s.terms = append(s.variables, int32(f.variable)), append(s.terms, s.u.Columns)
	}
	for k := range count {
		depth, later, squared := float64(s.terms[k+1]-s.terms[k]), float64(len(s.entries)-s.rows.Start[k]), float64(n*n)
		byEntries, whole := 3*depth*later*timeOfGather, squared*(depth*timeOfProduct+timeOfGather)+later*timeOfGather+200
		s.whole, s.cost = append(s.whole, whole < byEntries), s.cost+min(whole, byEntries)
	}
	s.m = square.New(count)
}

// split writes one F as products: a single one if its rank is one, and otherwise
// two for each line that covers its entries, or one for each of its rows if those are fewer.
func (s *schur) split(f []entry, degree []int32) {
	var support []int32
	touch := func(i int32) {
		if degree[i]++; degree[i] == 1 {
			support = append(support, i)
		}
	}
	for _, e := range f {
		if touch(e.i); e.j != e.i {
			touch(e.j)
		}
	}
	defer func() {
		for _, i := range support {
			degree[i] = 0
		}
	}()
	if len(f) == core.Triangle(len(support)) && isRankOne(f, len(support)) {
		for _, e := range f[:len(support)] {
			s.u.Append(e.i, e.value)
			s.v.Append(e.i, e.value/f[0].value)
		}
		s.u.EndColumn()
		s.v.EndColumn()
		return
	}
	var covered, both []entry // by their line j
	for _, e := range f {
		if both = append(both, e); e.i == e.j {
			e.value /= 2
		} else if both = append(both, entry{e.j, e.i, e.owner, e.value}); degree[e.i] > degree[e.j] {
			e.i, e.j = e.j, e.i
		}
		covered = append(covered, e)
	}
	byLine := func(a, b entry) int { return cmp.Compare(a.j, b.j) }
	slices.SortStableFunc(covered, byLine)
	if lines := len(slices.CompactFunc(slices.Clone(covered), func(a, b entry) bool { return a.j == b.j })); 2*lines < len(support) {
		addLines(&s.u, &s.v, covered)
		addLines(&s.v, &s.u, covered)
		return
	}
	slices.SortStableFunc(both, byLine)
	addLines(&s.u, &s.v, both)
}

// isRankOne takes a full triangle by columns.
func isRankOne(f []entry, order int) bool {
	const rounding = 1e-15
	first, rest := f[:order], f
	for j := range order {
		for k, e := range rest[:order-j] {
			if !(math.Abs(first[j].value/first[0].value*first[j+k].value-e.value) <= rounding*math.Abs(e.value)) {
				return false
			}
		}
		rest = rest[order-j:]
	}
	return true
}

// addLines adds a product for each line: a unit vector, and the line's entries.
func addLines(units, lines *core.Matrix, sorted []entry) {
	for k, e := range sorted {
		if lines.Append(e.i, e.value); k+1 == len(sorted) || sorted[k+1].j != e.j {
			units.Append(e.j, 1)
			units.EndColumn()
			lines.EndColumn()
		}
	}
}

func (s *schur) compute(z, inverse square.Matrix, work *square.Work) {
	const rowsOfTask = 4
	count := len(s.variables)
	task := func(k, thread int) {
		for i := k * rowsOfTask; i < min((k+1)*rowsOfTask, count); i++ {
			s.computeRow(i, z, inverse, &s.workers[thread])
		}
	}
	if tasks := (count + rowsOfTask - 1) / rowsOfTask; work.Threads != nil {
		s.workers = vector.Resize(s.workers, work.Threads.Threads())
		work.Threads.Run(tasks, task)
	} else {
		s.workers = vector.Resize(s.workers, 1)
		for k := range tasks {
			task(k, 0)
		}
	}
	s.m.Mirror()
}

func (s *schur) computeRow(i int, z, inverse square.Matrix, w *schurWorker) {
	n, stride, first := z.Order, z.Stride, s.terms[i]
	depth := s.terms[i+1] - first
	w.left, w.right = vector.Resize(w.left, depth*stride), vector.Resize(w.right, depth*stride)
	for t := range depth {
		combineRows(w.left[t*stride:][:n], z, &s.u, first+t)
		combineRows(w.right[t*stride:][:n], inverse, &s.v, first+t)
	}
	later := s.entries[s.rows.Start[i]:]
	row := s.m.Row(i)[i:]
	if s.whole[i] {
		w.turned = vector.Resize(w.turned, depth*n)
		for t := range depth {
			for r, v := range w.left[t*stride:][:n] {
				w.turned[r*depth+t] = v
			}
		}
		w.b.Resize(n)
		w.work.Multiply(w.b, dense.Block{Data: w.turned, Stride: depth}, dense.Block{Data: w.right, Stride: stride}, depth)
		w.products = vector.Resize(w.products, s.rows.Rows)
		clear(w.products)
		w.b.AddPacked(w.products, 1)
		s.rows.Products(row, i, w.products)
		return
	}
	clear(row)
	for t := range depth {
		left, right := w.left[t*stride:][:n], w.right[t*stride:][:n]
		for _, e := range later {
			row[int(e.owner)-i] += e.value * (left[e.i]*right[e.j] + left[e.j]*right[e.i])
		}
	}
}

// combineRows sets into to the product of a symmetric matrix with one column of weights.
func combineRows(into []float64, m square.Matrix, weights *core.Matrix, column int) {
	rows, values := weights.Column(column)
	vector.SetScaled(into, values[0], m.Row(int(rows[0])))
	for k, i := range rows[1:] {
		vector.AddScaled(into, values[k+1], m.Row(int(i)))
	}
}
