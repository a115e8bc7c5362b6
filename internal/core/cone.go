package core

import "math"

// ConeKind has the values of dikin.ConeKind.
type ConeKind string

// The cones are defined with dikin.ConeKind.
const (
	SecondOrder     ConeKind = "second-order"
	Rotated         ConeKind = "rotated"
	Exponential     ConeKind = "exponential"
	DualExponential ConeKind = "dual-exponential"
	Power           ConeKind = "power"
	DualPower       ConeKind = "dual-power"
	Semidefinite    ConeKind = "semidefinite"
)

// Cone has the fields of dikin.Cone. In a Problem it is always on rows: Ax − Apex lies in it.
// OnVariables there says that those rows were added, each to repeat one variable.
type Cone struct {
	Kind        ConeKind
	First, Size int
	Exponent    float64
	OnVariables bool
	Name        string
}

// End returns the row after the cone's last.
func (c Cone) End() int { return c.First + c.Size }

// Of returns the cone's part of a vector with an entry for each row.
func (c Cone) Of(v []float64) []float64 { return v[c.First:c.End()] }

// Order returns that of a semidefinite cone's matrix.
func (c Cone) Order() int { return int(math.Sqrt(2 * float64(c.Size))) }

// Triangle returns the number of entries in the lower triangle of a matrix.
func Triangle(order int) int { return order * (order + 1) / 2 }

// InTriangle returns the place of entry (i, j), or of its mirror image, in a lower triangle by columns.
func InTriangle(order, i, j int) int {
	i, j = max(i, j), min(i, j)
	return j*order - j*(j-1)/2 + i - j
}

// HasMatrices reports whether a cone is semidefinite.
func (p *Problem) HasMatrices() bool {
	for _, c := range p.Cones {
		if c.Kind == Semidefinite {
			return true
		}
	}
	return false
}

// InCones marks the rows of the cones.
func (p *Problem) InCones() []bool {
	marked := make([]bool, len(p.RowLower))
	for _, c := range p.Cones {
		for i := c.First; i < c.End(); i++ {
			marked[i] = true
		}
	}
	return marked
}

// GivenRows returns the number of the user's own rows.
func (p *Problem) GivenRows() int { return len(p.RowLower) - len(p.Repeated) }

// Extend gives the rows that repeat variables the duals of those variables. v has the user's sizes.
func (p *Problem) Extend(v *Point) {
	for _, j := range p.Repeated {
		v.Y, v.Z[j] = append(v.Y, v.Z[j]), 0
	}
}

// Trim is the inverse of Extend.
func (p *Problem) Trim(v *Point) {
	given := p.GivenRows()
	for k, j := range p.Repeated {
		v.Z[j] = v.Y[given+k]
	}
	v.Y = v.Y[:given]
}
