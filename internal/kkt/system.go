// Package kkt solves the Newton systems of interior-point methods,
//
//	K = ⎡ −(Q + D)  Aᵀ ⎤
//	    ⎣     A     R  ⎦,   D and R diagonal and nonnegative.
//
// K's vertices are the n columns of A and then its m rows, and vectors have that
// layout. Vertices that are not adjacent to one another can be eliminated before
// the factorisation, and one builder makes every form from that choice: none is
// the augmented system, all columns the normal equations, all but the dense
// columns the split, and the inequality rows the small system of a tall problem.
package kkt

import (
	"context"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/ldl"
	"github.com/dikin-solver/dikin/internal/pool"
)

// Options say how to build a System.
type Options struct {
	Form        Form
	Equations   []bool // the rows whose R will be zero; nil says all
	Threads     int
	MemoryLimit int64 // bytes; 0 is what the machine has
}

// System is K for one pattern of A and Q.
type System struct {
	a, q *core.Matrix
	n    int
	plan *Plan

	reduced
	factor  *ldl.Factor
	threads *pool.Pool

	diagonal []float64 // D and R, as given to Factor
	work     []float64 // by place in the factor
	refiner
}

// New chooses a form and an ordering, and allocates the factor. Its errors are
// the context's and *core.MemoryError. Q has both triangles.
func New(ctx context.Context, a, q *core.Matrix, options Options) (*System, error) {
	plan, err := NewPlan(ctx, a, q, options)
	if err != nil {
		return nil, err
	}
	if err := CheckMemory(plan.Bytes(), options.MemoryLimit); err != nil {
		return nil, err
	}
	analysis, err := plan.Analyse(ctx)
	if err != nil {
		return nil, err
	}
	s := &System{a: a, q: q, n: a.Columns, plan: plan, threads: pool.New(options.Threads)}
	s.reduced = newReduced(plan, analysis.Position())
	plan.graph, plan.structure = nil, nil
	signs := make([]float64, len(s.kept))
	for k, vertex := range s.kept {
		signs[k] = s.sign(vertex)
	}
	if s.factor, err = analysis.NewFactor(ctx, signs, s.threads); err != nil {
		return nil, err
	}
	s.work = make([]float64, len(s.kept))
	s.refiner = newRefiner(a.Rows + a.Columns)
	s.Reload()
	return s, nil
}

// Plan returns the form and the ordering that were chosen.
func (s *System) Plan() *Plan { return s.plan }

// Reload reads the values of A and Q again, after they were changed in place.
func (s *System) Reload() { s.load(s.a, s.q) }

func (s *System) sign(vertex int32) float64 {
	if int(vertex) < s.n {
		return -1
	}
	return 1
}

// Factor factors K with the given D and R, each increased by its regularisation.
// The sum must be positive wherever Q's diagonal is not. The diagonal is kept,
// for Refine. The only error is the context's.
func (s *System) Factor(ctx context.Context, diagonal, regularisation []float64) error {
	s.diagonal = diagonal
	entry := func(vertex int32) float64 {
		d := diagonal[vertex] + regularisation[vertex]
		if int(vertex) < len(s.qDiagonal) {
			d += s.qDiagonal[vertex]
		}
		return s.sign(vertex) * d
	}
	for k, vertex := range s.kept {
		s.keptDiagonal[k] = entry(vertex)
	}
	for e, vertex := range s.eliminated {
		s.inverse[e] = 1 / entry(vertex)
	}
	return s.factor.Compute(ctx, &s.reduced)
}

// EarlyRows returns the rows that are eliminated before one of their columns.
// Such a row's pivot may be its regularisation alone.
func (s *System) EarlyRows() []int32 {
	var early []int32
	for k, vertex := range s.kept {
		if int(vertex) >= s.n && s.core.Count(k) > 0 {
			early = append(early, vertex)
		}
	}
	for _, vertex := range s.eliminated {
		if int(vertex) >= s.n {
			early = append(early, vertex)
		}
	}
	return early
}

// Replaced returns the number of pivots that the last factorisation found to be noise.
func (s *System) Replaced() int { return s.factor.Replaced() }

// Solve sets x to the solution of the regularised system.
func (s *System) Solve(x, rhs []float64) {
	work := s.work
	for k, vertex := range s.kept {
		work[k] = rhs[vertex]
	}
	start, index, value := s.border.Start, s.border.Index, s.border.Value
	for e, vertex := range s.eliminated {
		if weight := rhs[vertex] * s.inverse[e]; weight != 0 {
			for at, end := start[e], start[e+1]; at < end; at++ {
				work[index[at]] -= weight * value[at]
			}
		}
	}
	s.factor.Solve(work)
	for e, vertex := range s.eliminated {
		x[vertex] = (rhs[vertex] - s.border.Dot(e, work)) * s.inverse[e]
	}
	for k, vertex := range s.kept {
		x[vertex] = work[k]
	}
}

// multiply sets product = K·x, without the regularisation.
func (s *System) multiply(product, x []float64) {
	n, a := s.n, s.a
	y, rows := x[n:], product[n:]
	for i, r := range s.diagonal[n:] {
		rows[i] = r * y[i]
	}
	for j, xj := range x[:n] {
		sum := -s.diagonal[j] * xj
		for at, end := a.Start[j], a.Start[j+1]; at < end; at++ {
			i, v := a.Index[at], a.Value[at]
			sum += v * y[i]
			rows[i] += v * xj
		}
		product[j] = sum
	}
	s.q.MulTransAdd(product, -1, x)
}
