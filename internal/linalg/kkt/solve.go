package kkt

import "github.com/dikin-solver/dikin/internal/machine/pool"

// operands are the arguments of the loop in progress, and the loops themselves.
// Each loop writes an entry from one sum, so its bits do not depend on the threads.
type operands struct {
	in, out []float64
	work    []float64 // by place in the factor
	scaled  []float64 // E⁻¹ times the right-hand side

	scale, reduce, expand, scatter, columns, rows pool.Loop
}

func (s *System) prepareLoops() {
	kept, eliminated, border := len(s.kept), len(s.eliminated), s.border.Nonzeros()
	s.work, s.scaled = make([]float64, kept), make([]float64, eliminated)
	s.scale = s.threads.NewLoop(eliminated, eliminated, s.scaleEliminated)
	s.reduce = s.threads.NewLoop(kept, 4*kept+border, s.reduceKept)
	s.expand = s.threads.NewLoop(eliminated, 4*eliminated+border, s.expandEliminated)
	s.scatter = s.threads.NewLoop(kept, kept, s.scatterKept)
	s.columns = s.threads.NewLoop(s.n, 4*s.n+s.a.Nonzeros()+s.q.Nonzeros(), s.multiplyColumns)
	s.rows = s.threads.NewLoop(s.a.Rows, 4*s.a.Rows+s.a.Nonzeros(), s.multiplyRows)
}

// Solve sets x to the solution of the regularised system.
func (s *System) Solve(x, rhs []float64) {
	s.in, s.out = rhs, x
	s.scale.Run()
	s.reduce.Run()
	s.factor.Solve(s.work)
	s.expand.Run()
	s.scatter.Run()
}

func (s *System) scaleEliminated(from, to int) {
	rhs, scaled, inverse := s.in, s.scaled[from:to], s.inverse[from:to]
	for e, vertex := range s.eliminated[from:to] {
		scaled[e] = rhs[vertex] * inverse[e]
	}
}

func (s *System) reduceKept(from, to int) {
	work := s.work[from:to]
	s.crossings.Products(work, from, s.scaled)
	for k, vertex := range s.kept[from:to] {
		work[k] = s.in[vertex] - work[k]
	}
}

func (s *System) expandEliminated(from, to int) {
	rhs, x, products, inverse := s.in, s.out, s.scaled[from:to], s.inverse[from:to]
	s.border.Products(products, from, s.work)
	for e, vertex := range s.eliminated[from:to] {
		x[vertex] = (rhs[vertex] - products[e]) * inverse[e]
	}
}

func (s *System) scatterKept(from, to int) {
	x, work := s.out, s.work[from:to]
	for k, vertex := range s.kept[from:to] {
		x[vertex] = work[k]
	}
}

// multiply sets product = K·x, without the regularisation.
func (s *System) multiply(product, x []float64) {
	s.in, s.out = x, product
	s.columns.Run()
	s.rows.Run()
}

func (s *System) multiplyColumns(from, to int) {
	x, product := s.in, s.out
	s.a.Products(product[from:to], from, x[s.n:])
	for j := from; j < to; j++ {
		product[j] -= s.diagonal[j] * x[j]
	}
	if s.q.Nonzeros() > 0 {
		for j := from; j < to; j++ {
			product[j] -= s.q.Dot(j, x)
		}
	}
}

func (s *System) multiplyRows(from, to int) {
	x, product := s.in, s.out
	s.byRows.Products(product[s.n+from:s.n+to], from, x)
	for i := s.n + from; i < s.n+to; i++ {
		product[i] += s.diagonal[i] * x[i]
	}
}
