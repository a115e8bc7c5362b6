package core

import "github.com/dikin-solver/dikin/sparse"

// Infinity is the magnitude from which a bound is no bound.
const Infinity = 1e30

// Input has the fields of dikin.Problem, which converts to it without a copy.
// N is dikin.Nonlinear, which this package cannot name.
type Input[N Nonlinear] struct {
	Name               string
	Maximize           bool
	Offset             float64
	Cost               []float64
	Q                  *sparse.Matrix
	QTriangle          bool
	A                  *sparse.Matrix
	RowLower, RowUpper []float64
	Lower, Upper       []float64
	Nonlinear          N

	VariableNames, ConstraintNames []string
}
