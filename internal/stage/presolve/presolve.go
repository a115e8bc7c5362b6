// Package presolve makes an LP or QP smaller, and carries a primal-dual point of
// the smaller problem back. The rules are those of Andersen and Andersen (1995)
// and of Achterberg, Bixby, Gu, Rothberg and Weninger (2020), one to a file with
// its undo beside it.
//
// An interior point is neither basic nor exactly complementary, so no undo asks
// whether a variable is at a bound. The sign of a dual says which bound it rests
// on, and each undo keeps the residuals c + Qx − Aᵀy − z and the duality gap as
// they were.
//
// Rows are i and l, with bounds L ≤ Ax ≤ U; columns are j and k, with l ≤ x ≤ u.
package presolve

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
)

// These errors are suspicions: no ray comes with them, so the caller has to prove them.
var (
	ErrInfeasible = errors.New("presolve found rows and bounds that contradict each other")
	ErrUnbounded  = errors.New("presolve found a direction along which the objective falls for ever")
)

// Reduce returns a smaller problem with the optimum of p, which it does not
// change. A nonlinear or semidefinite problem is returned as it is. The error is ErrInfeasible,
// ErrUnbounded or the context's.
func Reduce(ctx context.Context, p *core.Problem) (*Reduction, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if p.Nonlinear != nil || p.HasMatrices() {
		return &Reduction{Problem: p, original: p}, nil
	}
	s := newReducer(ctx, p)
	s.visitAll()
	s.sweep()
	s.removeDependentRows()
	s.visitChanged()
	return s.finish()
}

// sweeps are the rules that look at the whole problem.
var sweeps = [...]func(*reducer){
	(*reducer).substituteFreeColumns,
	(*reducer).fixDominatedColumns,
	(*reducer).mergeParallelRows,
	(*reducer).removeImpliedRows,
	(*reducer).mergeParallelColumns,
	(*reducer).absorbSlacks,
	(*reducer).dropImpliedBounds,
}

// A sweep costs a fraction of an interior iteration, so it is repeated only after this
// share of the rows and columns has gone since it began: less if it had a part in that.
const afterSuccess, afterFailure = 0.05, 0.3

// maxRounds keeps the time linear when each round just earns the next.
const maxRounds = 8

// sweep runs the sweeps in rounds, and after each the local rules on what it changed.
func (s *reducer) sweep() {
	var due [len(sweeps)]float64 // the size at which each is worth running
	for k := range due {
		due[k] = infinity
	}
	for range maxRounds {
		for k, rule := range sweeps {
			before := s.size()
			if s.err != nil || before == 0 || float64(before) > due[k] {
				continue
			}
			rule(s)
			s.visitChanged()
			if due[k] = (1 - afterFailure) * float64(before); s.size() < before {
				due[k] = (1 - afterSuccess) * float64(before)
			}
		}
	}
}

// reduceRow applies the rules that need only row i and its columns' bounds.
func (s *reducer) reduceRow(i int32) {
	switch length := len(s.rows.list[i]); {
	case s.isInCone(i):
	case length == 1:
		s.removeSingletonRow(i)
	case s.removeRedundantRow(i):
	case s.removeForcingRow(i):
	case length == 2 && s.isEquation(i):
		s.substituteDoubleton(i)
	}
}

// reduceColumn applies the rules that need only column j and its rows' bounds.
func (s *reducer) reduceColumn(j int32) {
	switch {
	case s.removeFixedColumn(j):
	case len(s.columns.list[j]) == 0:
		s.removeEmptyColumn(j)
	case s.isLinear(j):
		s.fixUnlockedColumn(j)
	}
}
