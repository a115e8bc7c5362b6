package classic

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// copies is a problem in which each function reads one of several copies of the
// variables, and further rows make the copies equal.
type copies struct {
	base  *smooth.Functions
	owner []int // the copy of each row, and last of the objective
	count int
}

// adopt gives a new copy to the functions that have their first finite value, if there are any.
func (c *copies) adopt(values []float64) (adopted bool) {
	for i, value := range values {
		if c.owner[i] == absent && vector.IsFinite(value) {
			c.owner[i], adopted = c.count, true
		}
	}
	if adopted {
		c.count++
	}
	return adopted
}

func (c *copies) standard() (*standard, error) {
	base := c.base.Problem
	m, n := base.Size()
	links := make([]float64, (c.count-1)*n)
	p := &core.Problem{Cost: make([]float64, c.count*n), Q: core.NewMatrix(c.count*n, c.count*n), A: core.NewMatrix(m+len(links), 0),
		Lower: slices.Repeat(base.Lower, c.count), Upper: slices.Repeat(base.Upper, c.count),
		RowLower: slices.Concat(base.RowLower, links), RowUpper: slices.Concat(base.RowUpper, links), Nonlinear: c}
	for j := range p.Cost { // row m + j is x[j] − x[j + n] = 0
		if j >= n {
			p.A.Append(int32(m+j-n), -1)
		}
		if j < len(links) {
			p.A.Append(int32(m+j), 1)
		}
		p.A.EndColumn()
	}
	f, err := smooth.New(p)
	if err != nil {
		return nil, err
	}
	return newStandard(p, f), nil
}

func (c *copies) part(x []float64, k int) []float64 {
	n := len(c.base.Cost)
	return x[k*n : (k+1)*n]
}

func (c *copies) ofObjective() int { return c.owner[len(c.owner)-1] }

func (c *copies) JacobianPattern() (rows, columns []int) {
	a := c.base.JacobianPattern
	for j := range a.Columns {
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			rows, columns = append(rows, int(i)), append(columns, c.owner[i]*a.Columns+j)
		}
	}
	return rows, columns
}

func (c *copies) HessianPattern() (rows, columns []int) {
	h := c.base.HessianPattern
	for k := range c.count {
		for j := range h.Columns {
			for _, i := range h.Index[h.Start[j]:h.Start[j+1]] {
				rows, columns = append(rows, k*h.Columns+int(i)), append(columns, k*h.Columns+j)
			}
		}
	}
	return rows, columns
}

func (c *copies) Objective(x []float64) float64 { return c.base.Objective(c.part(x, c.ofObjective())) }

func (c *copies) Gradient(x, gradient []float64) {
	c.base.Gradient(c.part(x, c.ofObjective()), c.part(gradient, c.ofObjective()))
}

func (c *copies) Constraints(x, values []float64) {
	rows := make([]float64, len(c.base.RowLower))
	for k := range c.count {
		c.base.Rows(c.part(x, k), rows)
		for i, value := range rows {
			if c.owner[i] == k {
				values[i] = value
			}
		}
	}
}

func (c *copies) Jacobian(x, values []float64) {
	jacobian := c.base.NewJacobian()
	for k := range c.count {
		c.base.Jacobian(c.part(x, k), jacobian)
		for at, i := range jacobian.Index {
			if c.owner[i] == k {
				values[at] = jacobian.Value[at]
			}
		}
	}
}

func (c *copies) Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64) {
	hessian, y := c.base.NewHessian(), make([]float64, len(c.base.RowLower))
	for k := range c.count {
		for i := range y {
			if y[i] = 0; c.owner[i] == k {
				y[i] = -rowWeights[i]
			}
		}
		weight := 0.0
		if c.ofObjective() == k {
			weight = objectiveWeight
		}
		c.base.Hessian(c.part(x, k), weight, y, hessian)
		for at, value := range hessian.Value {
			if vector.IsFinite(value) { // a function of another copy may have left 0·NaN
				values[k*len(hessian.Value)+at] = value
			}
		}
	}
}
