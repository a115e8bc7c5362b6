package dikin

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/sparse"
)

// Problem is a linear, convex quadratic, conic or smooth nonlinear program:
//
//	minimise or maximise  Offset + Costᵀx + ½xᵀQx + f(x)
//	subject to            RowLower ≤ Ax + g(x) ≤ RowUpper
//	                      Lower ≤ x ≤ Upper
//
// Only Cost is required: its length is the number of variables. A nil slice of
// bounds means no bound on that side, so variables are free unless Lower says
// otherwise. A single bound is absent when it is infinite, or 1e30 and more in
// magnitude. Equal bounds make an equation.
//
// New fields may be added, so write a Problem with field names.
type Problem struct {
	Name     string
	Maximize bool
	Offset   float64
	Cost     []float64

	// Q is symmetric. Without a Nonlinear part it has to be positive
	// semidefinite, or negative to maximise.
	Q *sparse.Matrix
	// QTriangle says that Q holds only one of each pair of off-diagonal entries.
	QTriangle bool

	A                  *sparse.Matrix
	RowLower, RowUpper []float64
	Lower, Upper       []float64

	// Nonlinear gives f and g. It is nil for a linear or quadratic program.
	Nonlinear Nonlinear

	// The names are optional, and appear in errors and warnings.
	VariableNames, ConstraintNames []string

	// Cones take the place of the bounds of some rows or variables. They cannot stand beside Nonlinear.
	Cones []Cone
}

// Nonlinear gives the nonlinear parts of a [Problem]: f, which is added to the
// objective, and g, which is added to the rows.
//
// The methods are called from one goroutine at a time in each solve, and only at
// points within the variables' bounds. They must not keep or change x. Output
// slices arrive filled with zeros. A NaN result says that x is outside the
// function's domain, and the solver takes a shorter step.
//
// A Nonlinear should also implement [Hessian]. Without it, second derivatives
// are approximated by limited-memory BFGS.
type Nonlinear interface {
	// JacobianPattern lists the places where ∂gᵢ/∂xⱼ may be nonzero, in any
	// order. Repeated places are summed.
	JacobianPattern() (rows, columns []int)
	// Objective returns f(x).
	Objective(x []float64) float64
	// Gradient stores ∇f(x), with an entry for each variable.
	Gradient(x, gradient []float64)
	// Constraints stores g(x), with an entry for each row.
	Constraints(x, values []float64)
	// Jacobian stores the derivatives of g, in the order of JacobianPattern.
	Jacobian(x, values []float64)
}

// Hessian gives the second derivatives of a [Nonlinear].
type Hessian interface {
	// HessianPattern lists the places in the lower triangle (row ≥ column) where
	// a second derivative may be nonzero. Repeated places are summed.
	HessianPattern() (rows, columns []int)
	// Hessian stores objectiveWeight·∇²f(x) + Σ rowWeights[i]·∇²gᵢ(x), in the
	// order of HessianPattern.
	Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64)
}

func (p *Problem) input() *core.Input[Nonlinear, Cone] { return (*core.Input[Nonlinear, Cone])(p) }
