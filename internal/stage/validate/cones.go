package validate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// takeCones checks the cones, and puts each on rows without bounds.
func (w *Storage) takeCones(cones []core.Cone) error {
	p := &w.problem
	if p.Nonlinear != nil {
		return errors.New("a problem cannot have both cones and a Nonlinear part")
	}
	m, n := p.Size()
	owner := make([]int32, m+n)
	p.Apex = make([]float64, m)
	for k, c := range cones {
		if err := checkShape(c, m, n); err != nil {
			return fmt.Errorf("%s %w", describeCone(cones, k), err)
		}
		lower, upper, owned, what := p.RowLower, p.RowUpper, owner[:m], row
		if c.OnVariables {
			lower, upper, owned, what = p.Lower, p.Upper, owner[m:], variable
		}
		for i := c.First; i < c.End(); i++ {
			switch {
			case owned[i] > 0:
				return fmt.Errorf("%s is in %s and in %s", what(p, i), describeCone(cones, int(owned[i]-1)), describeCone(cones, k))
			case vector.IsFinite(upper[i]):
				return fmt.Errorf("%s is in %s, so it cannot have the upper bound %v", what(p, i), describeCone(cones, k), upper[i])
			}
			apex := 0.0
			if vector.IsFinite(lower[i]) {
				apex = lower[i]
			}
			if owned[i], lower[i] = int32(k+1), math.Inf(-1); c.OnVariables {
				p.Apex, p.Repeated = append(p.Apex, apex), append(p.Repeated, int32(i))
			} else {
				p.Apex[i] = apex
			}
		}
		if c.OnVariables {
			c.First = len(p.Apex) - c.Size
		}
		p.Cones = append(p.Cones, c)
	}
	if p.Repeated != nil {
		repeatVariables(p)
	}
	return nil
}

func describeCone(cones []core.Cone, k int) string {
	if cones[k].Name == "" {
		return fmt.Sprintf("cone %d", k)
	}
	return fmt.Sprintf("cone %d (%q)", k, cones[k].Name)
}

func checkShape(c core.Cone, m, n int) error {
	count, what := m, "rows"
	if c.OnVariables {
		count, what = n, "variables"
	}
	if c.First < 0 || c.Size < 1 || c.First > count || c.Size > count-c.First {
		return fmt.Errorf("has First %d and Size %d, but there are %d %s", c.First, c.Size, count, what)
	}
	return Shape(c)
}

// Shape checks a cone's kind, size and exponent. Its error goes on from the cone's name.
func Shape(c core.Cone) error {
	if c.Size < 1 {
		return errors.New("has no members")
	}
	switch c.Kind {
	case core.SecondOrder:
	case core.Rotated:
		if c.Size < 2 {
			return errors.New("is rotated, and needs a Size of 2 or more")
		}
	case core.Power, core.DualPower:
		if !(c.Exponent > 0 && c.Exponent < 1) {
			return fmt.Errorf("has the Exponent %v, which must lie between 0 and 1", c.Exponent)
		}
		fallthrough
	case core.Exponential, core.DualExponential:
		if c.Size != 3 {
			return fmt.Errorf("has the Size %d, but that of its kind, %s, is 3", c.Size, c.Kind)
		}
	case core.Semidefinite:
		if core.Triangle(c.Order()) != c.Size {
			return fmt.Errorf("has the Size %d, but a matrix of order n has n(n+1)/2 entries in its triangle", c.Size)
		}
	default:
		return fmt.Errorf("has the unknown Kind %q", c.Kind)
	}
	return nil
}

// repeatVariables adds a row for each variable that is in a cone.
func repeatVariables(p *core.Problem) {
	m, n := p.Size()
	added, rowOf := len(p.Repeated), make([]int32, n)
	for k, j := range p.Repeated {
		rowOf[j] = int32(m+k) + 1
	}
	entries := p.A.Nonzeros() + added
	a := &core.Matrix{Rows: m + added, Start: make([]int, 1, n+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
	for j := range n {
		rows, values := p.A.Column(j)
		if a.Index, a.Value = append(a.Index, rows...), append(a.Value, values...); rowOf[j] > 0 {
			a.Append(rowOf[j]-1, 1)
		}
		a.EndColumn()
	}
	p.A = a
	p.RowLower, p.RowUpper = slices.Concat(p.RowLower, vector.Filled(added, math.Inf(-1))), slices.Concat(p.RowUpper, vector.Filled(added, math.Inf(1)))
}
