// Package core is the stages' view of a problem, a point and a status.
//
// Every stage works on the same form, with n variables and m rows:
//
//	minimise   offset + cᵀx + ½xᵀQx + f(x)
//	subject to RowLower ≤ Ax + g(x) ≤ RowUpper,  Lower ≤ x ≤ Upper.
//
// The duals y of the rows and z of the bounds satisfy c + Qx = Aᵀy + z at an
// optimum (with ∇f and ∇g added when there are any). A positive dual rests on
// the lower bound and a negative one on the upper.
package core

import (
	"context"
	"strconv"
)

// Problem is a validated minimisation. Its slices may be the user's own, so no
// stage writes to a Problem that it did not make.
type Problem struct {
	Offset float64
	Cost   []float64
	Q      *Matrix // canonical, both triangles, never nil
	A      *Matrix // canonical, never nil

	// Absent bounds are ±Inf.
	Lower, Upper       []float64
	RowLower, RowUpper []float64

	Nonlinear Nonlinear // nil for an LP or QP

	// A cone's rows have no bounds. Apex has an entry for every row, unless there is no cone.
	Cones    []Cone
	Apex     []float64
	Repeated []int32 // the variable of each row that was added for a cone; those rows are the last

	// Maximize says that the user's objective is the negative of this one.
	// Offset, Cost and Q are already negated; Nonlinear's f is not.
	Maximize bool

	VariableNames, ConstraintNames []string // either may be nil
}

// Nonlinear has the methods of dikin.Nonlinear.
type Nonlinear interface {
	JacobianPattern() (rows, columns []int)
	Objective(x []float64) float64
	Gradient(x, gradient []float64)
	Constraints(x, values []float64)
	Jacobian(x, values []float64)
}

// Hessian has the methods of dikin.Hessian.
type Hessian interface {
	HessianPattern() (rows, columns []int)
	Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64)
}

// Domain is a Nonlinear that knows where it is undefined.
type Domain interface {
	// TowardsDomain returns a squared distance of x from the domain, or 0, and stores half its descent direction.
	TowardsDomain(x, direction []float64) float64
}

// Preparer is a Nonlinear whose derivatives take time and memory to plan. An error
// is the context's, a lack of memory, or says that they are too many.
type Preparer interface {
	Prepare(ctx context.Context, p *Problem) (Prepared, error)
}

// Prepared is what a Preparer has made for one problem.
type Prepared struct {
	Own Nonlinear // takes the Preparer's place
	// Lifted, if it is not nil, is the same problem with a sparser Hessian. Its last variables
	// stand for long operands, and its last rows define them. Complete sets them from the others.
	Lifted   *Problem
	Complete func(x []float64)
}

// Size returns the numbers of rows and variables.
func (p *Problem) Size() (m, n int) { return len(p.RowLower), len(p.Cost) }

// IsQuadratic reports whether Q has entries.
func (p *Problem) IsQuadratic() bool { return p.Q.Nonzeros() > 0 }

// Sense is the factor, ±1, between this objective and the user's.
func (p *Problem) Sense() float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

// Objective returns offset + cᵀx + ½xᵀQx.
func (p *Problem) Objective(x []float64) float64 {
	sum := 0.0
	for j, c := range p.Cost {
		sum += x[j] * (c + p.Q.Dot(j, x)/2)
	}
	return p.Offset + sum
}

// VariableName returns the user's name for variable j, or x followed by j.
func (p *Problem) VariableName(j int) string { return Name(p.VariableNames, "x", j) }

// ConstraintName returns the user's name for row i, or c followed by i.
func (p *Problem) ConstraintName(i int) string { return Name(p.ConstraintNames, "c", i) }

// Name returns names[i], or prefix followed by i where there is none.
func Name(names []string, prefix string, i int) string {
	if i < len(names) && names[i] != "" {
		return names[i]
	}
	return prefix + strconv.Itoa(i)
}

// Point is a primal-dual point of a Problem.
type Point struct {
	X []float64 // n values
	Y []float64 // m row duals
	Z []float64 // n bound duals
}

// NewPoint returns the origin for m rows and n variables.
func NewPoint(m, n int) *Point {
	return &Point{X: make([]float64, n), Y: make([]float64, m), Z: make([]float64, n)}
}

// Set copies from into v, reusing v's storage.
func (v *Point) Set(from *Point) {
	v.X, v.Y, v.Z = append(v.X[:0], from.X...), append(v.Y[:0], from.Y...), append(v.Z[:0], from.Z...)
}
