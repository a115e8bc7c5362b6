// Package difference checks a problem's derivatives against finite differences
// of second order, whose steps stay within the variables' bounds.
package difference

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// mostReported is the number of wrong entries that an error lists.
const mostReported = 10

type checker struct {
	*core.Problem
	x        []float64
	jacobian pattern
	faults   []string
	count    int
}

// Check is dikin.CheckDerivatives for a problem that has a nonlinear part.
func Check(ctx context.Context, p *core.Problem, x []float64) (err error) {
	c := &checker{Problem: p}
	if c.x, err = pointOf(p, x); err != nil {
		return err
	}
	m, n := p.Size()
	rows, columns := p.Nonlinear.JacobianPattern()
	if c.jacobian, err = newPattern("JacobianPattern", rows, columns, m, n, false); err != nil {
		return err
	}
	if err := c.checkFirst(ctx); err != nil {
		return err
	}
	if hessian, ok := p.Nonlinear.(core.Hessian); ok && c.count == 0 {
		if err := c.checkSecond(ctx, hessian); err != nil {
			return err
		}
	}
	if c.count == 0 {
		return nil
	}
	if more := c.count - len(c.faults); more > 0 {
		c.faults = append(c.faults, fmt.Sprintf("and %d more", more))
	}
	return errors.New(strings.Join(c.faults, "\n"))
}

// irregular returns the k-th of a sequence of distinct numbers from ¼ to ¾.
func irregular(k int) float64 { return 0.25 + math.Mod(float64(k+1)*math.Phi, 1)/2 }

// pointOf returns a copy of x, or a point of its own choice for nil.
func pointOf(p *core.Problem, x []float64) ([]float64, error) {
	if x != nil && len(x) != len(p.Cost) {
		return nil, fmt.Errorf("the point has %d values, but there are %d variables", len(x), len(p.Cost))
	}
	point := make([]float64, len(p.Cost))
	for j := range point {
		lower, upper := p.Lower[j], p.Upper[j]
		switch t := irregular(j); {
		case x != nil:
			point[j] = x[j]
		case lower < 0 && upper > 1:
			point[j] = t
		case lower >= 0:
			point[j] = lower + t*min(upper-lower, max(lower, 1))
		default:
			point[j] = upper - t*min(upper-lower, max(-upper, 1))
		}
		if v := point[j]; !(lower <= v && v <= upper && vector.IsFinite(v)) {
			return nil, fmt.Errorf("the point has %q = %v, outside its bounds [%v, %v]", p.VariableName(j), v, lower, upper)
		}
	}
	return point, nil
}

func (c *checker) report(entry string, given, estimate float64, isListed bool) {
	if c.count++; c.count > mostReported {
		return
	}
	fault := fmt.Sprintf("is %.8g", given)
	if !isListed {
		fault = "is missing from the pattern"
	}
	c.faults = append(c.faults, fmt.Sprintf("%s %s, but differences give %.8g", entry, fault, estimate))
}

// checkFirst differences the rows, and the objective as one more output after them.
func (c *checker) checkFirst(ctx context.Context) error {
	m, n := c.Size()
	d := newDifferencer(c.Problem, c.x, m+1, func(x, outputs []float64) {
		c.Nonlinear.Constraints(x, outputs[:m:m])
		outputs[m] = c.Nonlinear.Objective(x)
	})
	if i := slices.IndexFunc(d.centre, func(v float64) bool { return !vector.IsFinite(v) }); i == m {
		return fmt.Errorf("the objective is %v at the point", d.centre[i])
	} else if i >= 0 {
		return fmt.Errorf("row %q is %v at the point", c.ConstraintName(i), d.centre[i])
	}
	gradient, jacobian, given := make([]float64, n), make([]float64, len(c.jacobian.rows)), make([]float64, m+1)
	c.Nonlinear.Gradient(c.x, gradient)
	c.Nonlinear.Jacobian(c.x, jacobian)
	for j := 0; j < n && ctx.Err() == nil; j++ {
		c.jacobian.column(j, jacobian, given)
		given[m] = gradient[j]
		d.disagreements(j, given, func(i int, estimate float64) {
			if i == m {
				c.report(fmt.Sprintf("the Gradient by %q", c.VariableName(j)), given[i], estimate, true)
			} else {
				c.report(fmt.Sprintf("the Jacobian of row %q by %q", c.ConstraintName(i), c.VariableName(j)),
					given[i], estimate, c.jacobian.has(i, j))
			}
		})
	}
	return ctx.Err()
}

// checkSecond takes the objective and the rows apart, with weights other than
// one, so that a Hessian that ignores a weight fails.
func (c *checker) checkSecond(ctx context.Context, hessian core.Hessian) error {
	m, n := c.Size()
	rows, columns := hessian.HessianPattern()
	places, err := newPattern("HessianPattern", rows, columns, n, n, true)
	if err != nil {
		return err
	}
	compare := func(subject string, objectiveWeight float64, rowWeights []float64) {
		values, given := make([]float64, len(rows)), make([]float64, n)
		hessian.Hessian(c.x, objectiveWeight, rowWeights, values)
		d := newDifferencer(c.Problem, c.x, n, c.lagrangianGradient(objectiveWeight, rowWeights))
		for j := 0; j < n && ctx.Err() == nil; j++ {
			places.column(j, values, given)
			d.disagreements(j, given, func(i int, estimate float64) {
				if i >= j || c.Lower[i] == c.Upper[i] { // the others were met in column i
					c.report(fmt.Sprintf("the Hessian of %s by %q and %q", subject, c.VariableName(i), c.VariableName(j)),
						given[i], estimate, places.has(i, j))
				}
			})
		}
	}
	weights := make([]float64, m)
	compare("twice the objective", 2, weights)
	for i := range weights {
		weights[i] = irregular(i)
	}
	if m > 0 {
		compare("a weighted sum of the rows", 0, weights)
	}
	return ctx.Err()
}

func (c *checker) lagrangianGradient(objectiveWeight float64, rowWeights []float64) func(x, gradient []float64) {
	jacobian := make([]float64, len(c.jacobian.rows))
	return func(x, gradient []float64) {
		c.Nonlinear.Gradient(x, gradient)
		for j := range gradient {
			gradient[j] *= objectiveWeight
		}
		clear(jacobian)
		c.Nonlinear.Jacobian(x, jacobian)
		for k, value := range jacobian {
			gradient[c.jacobian.columns[k]] += rowWeights[c.jacobian.rows[k]] * value
		}
	}
}
