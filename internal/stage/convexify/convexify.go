// Package convexify rewrites a quadratic objective that may be convex only where the
// equations and the fixed variables hold.
//
// A basis B of the equations gives x = x₀ + Z·x there, in which Z has zero columns
// for the basic and the fixed variables (the null-space method: Nocedal and Wright
// 2006, section 16.2). With that for x the objective has the Hessian ZᵀQZ, and the
// same value at every feasible point. Rows and bounds stay as they are.
package convexify

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/lu"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/vector"
)

// ErrNoHelp says that there is nothing to substitute, or that ZᵀQZ would be too dense to form.
var ErrNoHelp = errors.New("the equations cannot be substituted in the objective")

const (
	// The products may take mostWork multiplications, and have mostEntries.
	mostWork, mostEntries = 4e9, 3e7
	// cancelled is the share of its terms that rounding may leave of a zero.
	cancelled = 1e-13
)

// Substitution is the rewritten problem and the way back.
type Substitution struct {
	Problem *core.Problem

	original  *core.Problem
	equations []int32
	rowScale  []float64 // by equation
	a         *core.Matrix
	basis     *lu.Factor
}

// New rewrites p. Its errors are ErrNoHelp, the context's and *memory.Error.
func New(ctx context.Context, p *core.Problem, memoryLimit int64) (*Substitution, error) {
	s := &Substitution{original: p}
	var movable []int32
	for j := range p.Cost {
		if !s.isFixed(j) {
			movable = append(movable, int32(j))
		}
	}
	if s.takeEquations(); len(s.equations) == 0 && len(movable) == len(p.Cost) {
		return nil, ErrNoHelp
	}
	s.basis = lu.New(s.a, func(bytes int64) error { return memory.FitsFactor(ctx, "the test of convexity", bytes, memoryLimit) })
	if err := s.basis.Choose(ctx, movable); err != nil {
		return nil, err
	}
	z, err := s.nullSpace(ctx, movable)
	if err != nil {
		return nil, err
	}
	q := *p
	if q.Q, err = congruence(ctx, p.Q, z); err != nil {
		return nil, err
	}
	origin := s.particularSolution()
	q.Offset, q.Cost = p.Objective(origin), make([]float64, len(origin))
	gradient := s.gradient(origin)
	for j := range q.Cost {
		q.Cost[j] = unlessCancelled(z.AccurateDot(j, gradient))
	}
	s.Problem = &q
	return s, nil
}

func (s *Substitution) isFixed(j int) bool { return s.original.Lower[j] == s.original.Upper[j] }

func (s *Substitution) gradient(x []float64) []float64 {
	g := slices.Clone(s.original.Cost)
	s.original.Q.MulAdd(g, 1, x)
	return g
}

// takeEquations sets a to the equations, each with a largest entry near 1, and their logicals.
func (s *Substitution) takeEquations() {
	p := s.original
	byRows, rows := p.A.Transpose(), core.NewMatrix(len(p.Cost), 0)
	for i, lower := range p.RowLower {
		if lower != p.RowUpper[i] {
			continue
		}
		columns, values := byRows.Column(i)
		_, exponent := math.Frexp(vector.Largest(values))
		scale := math.Ldexp(1, -exponent)
		for k, j := range columns {
			rows.Append(j, scale*values[k])
		}
		rows.EndColumn()
		s.equations, s.rowScale = append(s.equations, int32(i)), append(s.rowScale, scale)
	}
	s.a = rows.Transpose()
	for e := range s.equations {
		s.a.Append(int32(e), -1)
		s.a.EndColumn()
	}
}

// addBasic calls add with the basic variables' entries of B⁻¹b. An equation that
// depends on the others has a logical in the basis, and is passed over.
func (s *Substitution) addBasic(b *lu.Vector, add func(j int32, value float64)) {
	var solution lu.Vector
	s.basis.Solve(&solution, b)
	for at, position := range solution.Index {
		if j := s.basis.Basis[position]; int(j) < len(s.original.Cost) {
			add(j, solution.Value[at])
		}
	}
}

// nullSpace returns Z.
func (s *Substitution) nullSpace(ctx context.Context, movable []int32) (*core.Matrix, error) {
	n := len(s.original.Cost)
	independent := make([]bool, s.a.Columns)
	for _, j := range movable {
		independent[j] = true
	}
	for _, j := range s.basis.Basis {
		independent[j] = false
	}
	z := core.NewMatrix(n, 0)
	for j := range n {
		if independent[j] {
			z.Append(int32(j), 1)
			rows, values := s.a.Column(j)
			s.addBasic(&lu.Vector{Index: rows, Value: values}, func(k int32, value float64) { z.Append(k, -value) })
		}
		if z.EndColumn(); z.Nonzeros() > mostEntries {
			return nil, ErrNoHelp
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return z, nil
}

// particularSolution returns x₀.
func (s *Substitution) particularSolution() []float64 {
	p := s.original
	x := make([]float64, len(p.Cost))
	for j := range x {
		if s.isFixed(j) {
			x[j] = p.Lower[j]
		}
	}
	activity := make([]float64, len(p.RowLower))
	p.A.MulAdd(activity, 1, x)
	var rest lu.Vector
	for e, i := range s.equations {
		rest.Append(int32(e), s.rowScale[e]*(p.RowLower[i]-activity[i]))
	}
	s.addBasic(&rest, func(j int32, value float64) { x[j] = value })
	return x
}

// Undo turns the duals of a point of the rewritten problem into the original's.
func (s *Substitution) Undo(v *core.Point) { s.shiftDuals(v, 1, s.original) }

// Do returns the point of which Undo makes v.
func (s *Substitution) Do(v *core.Point) *core.Point {
	rewritten := new(core.Point)
	rewritten.Set(v)
	s.shiftDuals(rewritten, -1, s.Problem)
	return rewritten
}

// shiftDuals makes v a point of p. The two gradients differ by the equations'
// normals, with the weights B⁻ᵀ∇f, and a fixed variable's dual takes what is left.
func (s *Substitution) shiftDuals(v *core.Point, sign float64, p *core.Problem) {
	gradient := s.gradient(v.X)
	var weights lu.Vector
	for position, j := range s.basis.Basis {
		if int(j) < len(gradient) {
			weights.Append(int32(position), gradient[j])
		}
	}
	s.basis.SolveTransposed(&weights, &weights)
	for at, e := range weights.Index {
		v.Y[s.equations[e]] += sign * s.rowScale[e] * weights.Value[at]
	}
	for j, cost := range p.Cost {
		if s.isFixed(j) {
			v.Z[j] = cost + p.Q.Dot(j, v.X) - p.A.Dot(j, v.Y)
		}
	}
}

func unlessCancelled(sum vector.Sum) float64 {
	if math.Abs(sum.Value()) <= cancelled*sum.Terms {
		return 0
	}
	return sum.Value()
}
