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
	"github.com/dikin-solver/dikin/internal/linalg/krylov"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/schur"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Options say how to build a System.
type Options struct {
	Form        Form
	Equations   []bool // the rows whose R will be zero; nil says all
	Free        []bool // the columns whose D will be zero, if those are to be kept; nil says none
	Threads     int
	MemoryLimit int64 // bytes; 0 is what the machine has
}

// System is K for one pattern of A and Q.
type System struct {
	a, q *core.Matrix
	n    int
	plan *Plan

	byRows       core.Matrix // Aᵀ
	byRowsOrigin []int32

	reduced
	factor  factorisation
	threads *pool.Pool

	diagonal []float64 // D and R, as given to Factor
	operands
	refiner krylov.Refiner
}

// factorisation is of the reduced matrix as a whole, or by its blocks.
type factorisation interface {
	Compute(context.Context, ldl.Source) error
	Solve(x []float64)
}

// New chooses a form and an ordering, and allocates the factor. Its errors are
// the context's and *memory.Error. Q has both triangles.
func New(ctx context.Context, a, q *core.Matrix, options Options) (*System, error) {
	plan, err := NewPlan(ctx, a, q, options)
	if err != nil {
		return nil, err
	}
	if err := memory.HoldFactor(ctx, plan.Bytes(), options.MemoryLimit); err != nil {
		return nil, err
	}
	s := &System{a: a, q: q, n: a.Columns, plan: plan, threads: pool.New(ctx, options.Threads)}
	position, signs := make([]int32, plan.kept), make([]float64, plan.kept)
	for k, number := range plan.eliminationOrder() {
		position[number] = int32(k)
	}
	for vertex, number := range plan.number {
		if number >= 0 {
			signs[position[number]] = s.sign(int32(vertex))
		}
	}
	threads := options.Threads
	if a.Nonzeros() < sharedSetUp {
		threads = 1
	}
	pool.Each(ctx, threads, 2, func(task int) {
		if task == 0 {
			s.factor, err = plan.newFactor(ctx, signs, s.threads)
			return
		}
		s.reduced = newReduced(plan, position)
		s.byRows, s.byRowsOrigin = plan.structure.byRows, plan.structure.origin
		s.byRows.Value = make([]float64, a.Nonzeros())
		s.Reload()
	})
	if err != nil {
		return nil, err
	}
	plan.graph, plan.structure, plan.number = nil, nil, nil
	s.prepareLoops()
	s.refiner = krylov.Refiner{Order: a.Rows + a.Columns, Columns: a.Columns}
	return s, ctx.Err()
}

// sharedSetUp is the number of entries from which a second thread helps to set a system up.
const sharedSetUp = 5000

func (p *Plan) eliminationOrder() []int32 {
	if p.Blocks != nil {
		return p.Blocks.Order
	}
	return p.Elimination.Order
}

func (p *Plan) newFactor(ctx context.Context, signs []float64, threads *pool.Pool) (factorisation, error) {
	if p.Blocks != nil {
		return p.Blocks.NewFactor(ctx, signs, p.gradientSteps(), threads)
	}
	analysis, err := p.Analyse(ctx)
	if err != nil {
		return nil, err
	}
	return analysis.NewFactor(ctx, signs, threads)
}

// Restart says that the next factorisation is the first of a solve.
func (s *System) Restart() {
	if blocks, ok := s.factor.(*schur.Factor); ok {
		blocks.Restart()
	}
}

// Plan returns the form and the ordering that were chosen.
func (s *System) Plan() *Plan { return s.plan }

// Reload reads the values of A and Q again, after they were changed in place.
func (s *System) Reload() {
	s.load(s.a, s.q)
	for at, origin := range s.byRowsOrigin {
		s.byRows.Value[at] = s.a.Value[origin]
	}
}

// ByRows returns Aᵀ.
func (s *System) ByRows() *core.Matrix { return &s.byRows }

// Threads returns the pool that the system works on, for its caller's own loops.
func (s *System) Threads() *pool.Pool { return s.threads }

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
	s.diagonal, s.in = diagonal, regularisation
	s.pivots.Run()
	return s.factor.Compute(ctx, &s.reduced)
}

// EarlyRows marks the rows that are eliminated before one of their columns.
// Such a row's pivot may be its R alone.
func (s *System) EarlyRows() []bool {
	early := vector.Filled(s.a.Rows, true)
	for k, vertex := range s.kept {
		if i := int(vertex) - s.n; i >= 0 {
			early[i] = s.core.Count(k) > 0
		}
	}
	return early
}
