package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Solution is the result of solving a [Model]. The slices of the embedded
// solution are in the order of [Model.Problem].
//
// Its methods return NaN for what the solved model did not contain.
type Solution struct {
	dikin.Solution
	// Relaxations are those of the embedded solution, with their names.
	Relaxations []Relaxation

	// NamedConflict is its Conflict, likewise.
	NamedConflict []NamedBound

	model           *Model
	clock           int
	variables, rows int // the user's own
	parameters      []float64
	cones           map[*row]dikin.Cone
	mutex           sync.Mutex // the evaluator keeps what it has computed
	evaluator       walker[float64]
}

// NamedBound is a bound of the named constraint or variable.
type NamedBound struct {
	dikin.Bound
	Name string
}

// String describes it, as in: the upper bound of constraint "labour".
func (b NamedBound) String() string {
	side, kind := "lower", "variable"
	if b.Upper {
		side = "upper"
	}
	if b.Row {
		kind = "constraint"
	}
	return fmt.Sprintf("the %s bound of %s", side, describe(kind, b.Name, b.Index))
}

// Relaxation says that a bound of the named constraint or variable has to give,
// for an infeasible model to become feasible.
type Relaxation struct {
	dikin.Relaxation
	Name string
}

// String describes the change, as in: raise the upper bound of constraint "labour" by 2.
func (r Relaxation) String() string {
	change := "reduce"
	if r.Upper {
		change = "raise"
	}
	return fmt.Sprintf("%s %v by %.6g", change, NamedBound{r.Bound, r.Name}, r.By)
}

func newSolution(m *Model, p *dikin.Problem, solved *dikin.Solution) *Solution {
	s := &Solution{Solution: *solved, model: m, clock: m.clock, variables: len(m.variables.names), rows: len(m.rows), parameters: slices.Clone(m.parameters)}
	if s.evaluator.compute = s.evaluate; len(m.cones) > 0 {
		s.cones = map[*row]dikin.Cone{}
	}
	for k, r := range m.cones {
		s.cones[r] = p.Cones[k]
	}
	name := func(b dikin.Bound) string {
		if !b.Row {
			return p.VariableNames[b.Index]
		}
		if k := sort.Search(len(p.Cones), func(k int) bool { return p.Cones[k].First > b.Index }) - 1; k >= 0 && b.Index < p.Cones[k].First+p.Cones[k].Size {
			return cmp.Or(p.ConstraintNames[b.Index], p.Cones[k].Name)
		}
		return p.ConstraintNames[b.Index]
	}
	for _, r := range solved.Relaxations {
		s.Relaxations = append(s.Relaxations, Relaxation{r, name(r.Bound)})
	}
	for _, b := range solved.Conflict {
		s.NamedConflict = append(s.NamedConflict, NamedBound{b, name(b)})
	}
	return s
}

// MarshalJSON is that of the embedded solution, with the names.
func (s *Solution) MarshalJSON() ([]byte, error) { return core.MarshalFinite(s) }

// Value returns the value of a variable, or of any expression in the model's variables,
// also one that was built after the solve. Parameters have the values that they had in the solve.
func (s *Solution) Value(e Expr) float64 {
	switch {
	case e.fault != nil || e.model != nil && e.model != s.model:
		return math.NaN()
	case e.model == nil:
		return e.constant
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.evaluator.walk(e.node)
}

func (s *Solution) evaluate(n *node, operands []float64) float64 {
	switch {
	case n == nil:
		return 0
	case n.kind == variable:
		return entry(s.Values, int(n.index), int(n.index) < s.variables)
	case n.kind == parameter:
		return entry(s.parameters, int(n.index), true)
	}
	return n.value(operands)
}

// Dual returns the derivative of the optimal objective by the constraint's bound.
func (s *Solution) Dual(c Constraint) float64 {
	r := c.row
	if r == nil || r.model != s.model || r.cone != nil {
		return math.NaN()
	}
	return entry(s.Duals, r.index, r.added <= s.clock && (r.removed == 0 || r.removed > s.clock))
}

// ConeDual returns a cone's dual, with an entry for each member, or nil. That
// of a matrix is the dual matrix's lower triangle, by columns, in plain entries.
func (s *Solution) ConeDual(c Constraint) []float64 {
	given, has := s.cones[c.row]
	if !has {
		return nil
	}
	own := core.ConeOf(given)
	dual := slices.Clone(own.Of(s.Duals))
	if own.Kind == core.Semidefinite {
		vector.SetScaled(dual, 0.5, dual)
		for j, order := 0, own.Order(); j < order; j++ {
			dual[core.InTriangle(order, j, j)] *= 2
		}
	}
	return dual
}

// ReducedCost returns the derivative of the optimal objective by the bound that
// the variable rests on.
func (s *Solution) ReducedCost(x Expr) float64 {
	j, ok := x.indexIn(s.model, variable)
	return entry(s.ReducedCosts, j, ok && j < s.variables)
}

func entry(values []float64, index int, belongs bool) float64 {
	if !belongs || index >= len(values) {
		return math.NaN()
	}
	return values[index]
}
