package model

import (
	"fmt"
	"math"
	"sync"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/derive/expr"
)

// Solution is the result of solving a [Model]. The slices of the embedded
// solution are in the order of [Model.Problem].
//
// Its methods return NaN for what the solved model did not contain.
type Solution struct {
	dikin.Solution
	// Relaxations are those of the embedded solution, with their names.
	Relaxations []Relaxation

	model     *Model
	mutex     sync.Mutex // the evaluator keeps what it has computed
	evaluator *expr.Evaluator
}

// Relaxation says that a bound of the named constraint or variable has to give,
// for an infeasible model to become feasible.
type Relaxation struct {
	dikin.Relaxation
	Name string
}

// String describes the change, as in: raise the upper bound of constraint "labour" by 2.
func (r Relaxation) String() string {
	change, kind := "reduce the lower", "variable"
	if r.Upper {
		change = "raise the upper"
	}
	if r.Row {
		kind = "constraint"
	}
	return fmt.Sprintf("%s bound of %s by %.6g", change, describe(kind, r.Name, r.Index), r.By)
}

func newSolution(m *Model, p *dikin.Problem, solved *dikin.Solution) *Solution {
	s := &Solution{Solution: *solved, model: m}
	for _, r := range solved.Relaxations {
		names := p.VariableNames
		if r.Row {
			names = p.ConstraintNames
		}
		s.Relaxations = append(s.Relaxations, Relaxation{r, names[r.Index]})
	}
	return s
}

// Value returns the value of a variable, or of any expression in the model's
// variables, also one that was built after the solve.
func (s *Solution) Value(e Expr) float64 {
	switch {
	case e.fault != nil || e.model != nil && e.model != s.model:
		return math.NaN()
	case e.model == nil:
		return e.constant
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.evaluator == nil {
		s.evaluator = s.model.graph.At(s.Values)
	}
	return s.evaluator.Value(e.node)
}

// Dual returns the derivative of the optimal objective by the constraint's bound.
func (s *Solution) Dual(c Constraint) float64 {
	return entry(s.Duals, c.index, c.model == s.model)
}

// ReducedCost returns the derivative of the optimal objective by the bound that
// the variable rests on.
func (s *Solution) ReducedCost(variable Expr) float64 {
	j, ok := variable.indexIn(s.model)
	return entry(s.ReducedCosts, j, ok)
}

func entry(values []float64, index int, belongs bool) float64 {
	if !belongs || index >= len(values) {
		return math.NaN()
	}
	return values[index]
}
