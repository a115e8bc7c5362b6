package model

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Solver solves one [Model] again and again, as it changes. Each solve begins at the last optimum, which
// is carried across variables and constraints that were added or removed, and keeps the analysis
// of a linear, quadratic or conic model whose pattern is the same. Earlier solutions keep their values.
// A Solver is for one goroutine at a time.
type Solver struct {
	model   *Model
	options []dikin.Option
	solver  *dikin.Solver
	last    *Solution // a copy of the last optimum
}

// NewSolver returns a solver of m, with options for all its solves.
func NewSolver(m *Model, options ...dikin.Option) *Solver {
	return &Solver{model: m, options: slices.Clone(options), solver: dikin.NewSolver()}
}

// Solve is [Model.Solve]. Its options hold for this solve alone, and a [dikin.WithStart] among them replaces the last optimum.
func (s *Solver) Solve(ctx context.Context, options ...dikin.Option) (*Solution, error) {
	m := s.model
	p, err := m.Problem()
	if err != nil {
		return nil, err
	}
	all := append(m.startOption(), s.options...)
	if s.last != nil {
		all = append(all, dikin.WithStart(s.carried(p)))
	}
	solved := new(dikin.Solution)
	if all = append(all, options...); len(p.A.Value) >= core.PresolveFrom {
		solved, err = dikin.Solve(ctx, p, all...)
	} else {
		err = s.solver.SolveWith(ctx, p, solved, all...)
	}
	if err != nil {
		return nil, err
	}
	solution := newSolution(m, p, solved)
	if solved.Status == dikin.Optimal {
		s.last = &Solution{clock: solution.clock, variables: solution.variables, rows: solution.rows,
			Solution: dikin.Solution{Values: slices.Clone(solved.Values), Duals: slices.Clone(solved.Duals), ReducedCosts: slices.Clone(solved.ReducedCosts)}}
	}
	return solution, nil
}

// carried returns the last optimum in the places that p has. What follows the user's
// own variables or rows is carried only if there is as much of it.
func (s *Solver) carried(p *dikin.Problem) *dikin.Solution {
	m, last := s.model, s.last
	carry := func(from []float64, own, newOwn, size int) []float64 {
		into := vector.Filled(size, math.NaN())
		if copy(into, from[:own]); len(from)-own == size-newOwn {
			copy(into[newOwn:], from[own:])
		}
		return into
	}
	n := len(m.variables.names)
	start := &dikin.Solution{Values: carry(last.Values, last.variables, n, len(p.Cost)),
		ReducedCosts: carry(last.ReducedCosts, last.variables, n, len(p.Cost)), Duals: carry(last.Duals, last.rows, len(m.rows), len(p.RowLower))}
	for i, r := range m.rows {
		if r == nil || r.added > last.clock {
			start.Duals[i] = 0
		}
	}
	for j, value := range m.start {
		if j >= last.variables {
			start.Values[j] = value
		}
	}
	return start
}
