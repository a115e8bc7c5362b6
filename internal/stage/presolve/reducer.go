package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// reducer is the problem while it shrinks. Rows and columns keep their original numbers.
type reducer struct {
	*Reduction
	ctx context.Context
	err error

	rows, columns      lines
	offset             float64
	upper              []float64 // the costs and lower bounds are the Reduction's
	rowLower, rowUpper []float64
	shifted            []float64 // the largest term moved into each row's bounds, which sets their rounding error
	curvature          []int32   // the live entries in each column of Q; nil for an LP
	activities         []activity
	inCone             []bool // nil without cones, whose rows stay, and hold their variables both ways
	apex               []float64

	rule     rule // gets the credit for what is removed
	effort   int  // entries read so far
	nextPoll int  // the effort at which the context is next asked
	budget   int  // entries left for work that no removal pays for

	parallel parallelFinder
	duals    []dualBounds
	implied  []impliedBounds

	rowUnit, columnUnit []float64 // scale factors, found when a pivot first needs them
}

const (
	// pollEvery entries, the context is asked: about a millisecond.
	pollEvery = 1 << 16
	// budgetPerEntry bounds, in passes over the matrix, the work on long lines that could
	// otherwise grow with the square of their length.
	budgetPerEntry = 10
	// shortLine is the length up to which work on a line is not counted against the budget.
	shortLine = 32
)

func newReducer(ctx context.Context, p *core.Problem) *reducer {
	m, n := p.Size()
	s := &reducer{
		Reduction:  &Reduction{original: p, cost: slices.Clone(p.Cost), lower: slices.Clone(p.Lower)},
		ctx:        ctx,
		offset:     p.Offset,
		upper:      slices.Clone(p.Upper),
		rowLower:   slices.Clone(p.RowLower),
		rowUpper:   slices.Clone(p.RowUpper),
		shifted:    make([]float64, m),
		activities: make([]activity, m),
		nextPoll:   pollEvery,
		budget:     budgetPerEntry * p.A.Nonzeros(),
	}
	s.fixedColumns = make([]fixedColumn, 0, n)
	s.rows.agenda, s.columns.agenda = newAgenda(m), newAgenda(n)
	if crossed(p.Lower, p.Upper) || crossed(p.RowLower, p.RowUpper) {
		s.stop(ErrInfeasible)
	}
	if p.Cones != nil {
		s.inCone, s.apex = p.InCones(), slices.Clone(p.Apex)
	}
	s.loadMatrix()
	if p.IsQuadratic() {
		s.curvature = make([]int32, n)
		for k, j := range p.Q.Index[:p.Q.Nonzeros()] {
			if p.Q.Value[k] != 0 {
				s.curvature[j]++
			}
		}
	}
	return s
}

func crossed(lower, upper []float64) bool {
	for i, l := range lower {
		if l > upper[i] {
			return true
		}
	}
	return false
}

// stop ends the presolve, with the first reason given.
func (s *reducer) stop(err error) {
	if s.err == nil {
		s.err = err
	}
}

// stopped counts the entries about to be read, and reports whether to give up instead.
func (s *reducer) stopped(entries int) bool {
	if s.effort += entries + 1; s.effort >= s.nextPoll {
		s.poll()
	}
	return s.err != nil
}

func (s *reducer) poll() {
	s.nextPoll = s.effort + pollEvery
	s.stop(s.ctx.Err())
}

// afford reports whether work on so many entries fits the budget, and charges it.
func (s *reducer) afford(entries int) bool {
	if entries <= shortLine {
		return true
	}
	if entries > s.budget {
		return false
	}
	s.budget -= entries
	return true
}

func (s *reducer) size() int               { return s.rows.left + s.columns.left }
func (s *reducer) isEquation(i int32) bool { return s.rowLower[i] == s.rowUpper[i] }
func (s *reducer) isInCone(i int32) bool   { return s.inCone != nil && s.inCone[i] }
func (s *reducer) isLinear(j int32) bool   { return s.curvature == nil || s.curvature[j] == 0 }

func (s *reducer) removeRow(i int32) {
	s.rows.remove(i, &s.columns)
	s.removed[s.rule].Rows++
}

func (s *reducer) removeColumn(j int32) {
	s.columns.remove(j, &s.rows)
	s.removed[s.rule].Columns++
}

// shiftRow moves a constant term from row i into its bounds.
func (s *reducer) shiftRow(i int32, term float64) {
	if size := math.Abs(term); size > s.shifted[i] {
		s.shifted[i] = size
	}
	if s.isInCone(i) {
		s.apex[i] = difference(s.apex[i], term)
		return
	}
	noise := rounding * s.shifted[i]
	for _, bound := range [...]*float64{&s.rowLower[i], &s.rowUpper[i]} {
		if *bound -= term; math.Abs(*bound) < noise {
			*bound = 0
		}
	}
}

// tighten narrows the bounds of column j to [from, to], computed from terms as large as size.
func (s *reducer) tighten(j int32, from, to, size float64) sides {
	supplied := s.intersect(&s.lower[j], &s.upper[j], from, to, size)
	if supplied != (sides{}) {
		s.columns.touch(j)
		// A row that is not told keeps an activity that is too wide, which is safe.
		if column := s.columns.list[j]; s.afford(len(column)) {
			s.rows.touchAll(column)
		}
	}
	return supplied
}
