package kkt

import (
	"context"

	"github.com/dikin-solver/dikin/internal/linalg/krylov"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// operands are the arguments of the loop in progress, and the loops themselves.
// Each loop writes an entry from one sum, so its bits do not depend on the threads.
type operands struct {
	in, out []float64
	work    []float64 // by place in the factor

	pivots, reduce, expand, product pool.Loop
}

func (s *System) prepareLoops() {
	kept, vertices, border := len(s.kept), s.n+s.a.Rows, s.border.Nonzeros()
	s.work = make([]float64, kept)
	s.pivots = s.threads.NewLoop(vertices, 2*vertices, s.setPivots)
	s.reduce = s.threads.NewLoop(kept, 3*kept+border, s.reduceKept)
	s.expand = s.threads.NewLoop(vertices, 3*vertices+border, s.expandAll)
	s.product = s.threads.NewLoop(vertices, 3*vertices+2*s.a.Nonzeros()+s.q.Nonzeros(), s.multiplyVertices)
}

// Solve sets x to the solution of the regularised system.
func (s *System) Solve(x, rhs []float64) {
	s.in, s.out = rhs, x
	s.reduce.Run()
	s.factor.Solve(s.work)
	s.expand.Run()
}

// split divides a range of all vertices into one of the eliminated and one of the kept, in proportion.
func (s *System) split(from, to int) (eliminatedFrom, eliminatedTo, keptFrom, keptTo int) {
	all := len(s.kept) + len(s.eliminated)
	if all > 0 {
		keptFrom, keptTo = from*len(s.kept)/all, to*len(s.kept)/all
	}
	return from - keptFrom, to - keptTo, keptFrom, keptTo
}

// setPivots takes the regularisation from s.in.
func (s *System) setPivots(from, to int) {
	diagonal, regularisation, q, n := s.diagonal, s.in, s.qDiagonal, int32(s.n)
	entry := func(vertex int32) float64 {
		d := diagonal[vertex] + regularisation[vertex]
		switch {
		case vertex >= n:
			return d
		case q != nil:
			return -d - q[vertex]
		}
		return -d
	}
	from, to, keptFrom, keptTo := s.split(from, to)
	for _, vertex := range s.eliminated[from:to] {
		s.inverse[vertex] = 1 / entry(vertex)
	}
	for k := keptFrom; k < keptTo; k++ {
		s.keptDiagonal[k] = entry(s.kept[k])
	}
}

func (s *System) reduceKept(from, to int) {
	rhs, kept := s.in, s.kept[from:to]
	work := s.work[from:][:len(kept)]
	s.crossings.Products(work, from, rhs)
	for k, vertex := range kept {
		work[k] = rhs[vertex] - work[k]
	}
}

// chunk is the number of products that wait on the stack.
const chunk = 256

func (s *System) expandAll(from, to int) {
	from, to, keptFrom, keptTo := s.split(from, to)
	rhs, work := s.in, s.work
	x, inverse := s.out[:len(rhs)], s.inverse[:len(rhs)]
	var products [chunk]float64
	for ; from < to; from += chunk {
		vertices := s.eliminated[from:min(from+chunk, to)]
		s.border.Products(products[:len(vertices)], from, work)
		for e, vertex := range vertices {
			x[vertex] = (rhs[vertex] - products[e%chunk]) * inverse[vertex]
		}
	}
	for k, vertex := range s.kept[keptFrom:keptTo] {
		x[vertex] = work[keptFrom+k]
	}
}

// Multiply sets product = K·x, without the regularisation.
func (s *System) Multiply(product, x []float64) {
	s.in, s.out = x, product
	s.product.Run()
}

func (s *System) multiplyVertices(from, to int) {
	x, n, m := s.in, s.n, s.a.Rows
	if n+m == 0 {
		return
	}
	firstRow, endRow := from*m/(n+m), to*m/(n+m)
	from, to = from-firstRow, to-endRow
	columns := s.out[from:to]
	s.a.Products(columns, from, x[n:])
	vector.SubtractProducts(columns, s.diagonal[from:], x[from:to])
	s.q.AddProducts(columns, -1, from, x)

	rows := s.out[n+firstRow : n+endRow]
	s.byRows.Products(rows, firstRow, x)
	for i, r := range s.diagonal[n+firstRow:][:len(rows)] {
		rows[i] += r * x[n+firstRow+i]
	}
}

// Refine improves x towards the solution without regularisation, until no residual times its weight exceeds 1.
func (s *System) Refine(ctx context.Context, x, rhs, weights []float64) krylov.Refinement {
	return s.refiner.Refine(ctx, s, x, rhs, weights)
}

// Reserve allocates now what Refine would when it first needs it.
func (s *System) Reserve() { s.refiner.Reserve() }
