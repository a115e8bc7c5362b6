package core

import "github.com/dikin-solver/dikin/sparse"

// Infinity is the magnitude from which a bound is no bound.
const Infinity = 1e30

// Input has the fields of dikin.Problem, which converts to it without a copy.
// N is dikin.Nonlinear and C dikin.Cone, which this package cannot name.
type Input[N Nonlinear, C any] struct {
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

	Cones []C
}

// ConeFields are those of dikin.Cone, whose Kind is a K.
type ConeFields[K ~string] interface{ ~coneFields[K] }

type coneFields[K ~string] = struct {
	Kind        K
	First, Size int
	Exponent    float64
	OnVariables bool
	Name        string
}

// ConeOf converts a dikin.Cone.
func ConeOf[K ~string, C ConeFields[K]](given C) Cone {
	c := coneFields[K](given)
	return Cone{ConeKind(c.Kind), c.First, c.Size, c.Exponent, c.OnVariables, c.Name}
}
