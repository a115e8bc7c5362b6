package expr

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

// Shared expressions let a short model stand for huge matrices. Writing them out
// may take baseExpansion entries, and expansionPerNode more for each node.
const baseExpansion, expansionPerNode = 50_000_000, 16

var errExpansion = errors.New("the model's shared or nested expressions expand to more than 50 million derivatives; " +
	"give the longest of them a variable and an equation of its own")

// none stands for the step of a function without a nonlinear part.
const none = -1

// Compile completes p, which has its sense, bounds and names, with an objective
// and rows. Their linear parts go to Cost and A, and their constants to Offset
// and into the rows' bounds. Nonlinear stays nil if the rest is a convex Q.
// For the objective and then each row, set may give linear coefficients that take the place of its own.
func Compile[N core.Nonlinear, K ~string, C core.ConeFields[K]](p *core.Input[N, C], g *Graph, objective Node, rows []Node, set ...map[int]float64) error {
	parts, err := split(g, len(p.Lower), append([]Node{objective}, rows...), set...)
	if err != nil {
		return err
	}
	if k, value := parts.firstNotFinite(); k == 0 {
		return fmt.Errorf("the objective has a coefficient or constant that is %v", value)
	} else if k > 0 {
		return fmt.Errorf("row %q has a coefficient or constant that is %v", core.Name(p.ConstraintNames, "c", k-1), value)
	}
	p.Offset, p.Cost, p.A = parts.constant[0], parts.cost(), (*sparse.Matrix)(parts.rowMatrix())
	if err := moveToBounds(parts.constant[1:], p.RowLower, p.RowUpper, p.ConstraintNames); err != nil {
		return err
	}
	if parts.isLinear() {
		return nil
	}
	if q, ok := parts.convexQuadratic(p.Maximize); ok {
		p.Offset, p.Q, p.QTriangle = p.Offset+q.constant, (*sparse.Matrix)(q.triangle), true
		for j, c := range q.cost {
			p.Cost[j] += c
		}
		return nil
	}
	p.Nonlinear = any(&deferred{parts: parts}).(N)
	return nil
}

func moveToBounds(constants, lower, upper []float64, names []string) error {
	for i, c := range constants {
		for _, bound := range [...]*float64{&lower[i], &upper[i]} {
			if math.Abs(*bound) >= core.Infinity {
				continue
			}
			if *bound -= c; math.Abs(*bound) >= core.Infinity {
				return fmt.Errorf("row %q has the constant %v, which is too large for a bound", core.Name(names, "c", i), c)
			}
		}
	}
	return nil
}

// functions are the objective, as function 0, and the rows, each split into a
// constant, a linear and a nonlinear part.
type functions struct {
	program
	constant  []float64
	linear    core.Matrix // a column for each function
	nonlinear []int32     // a sum on the tape, or none
	budget    int         // the entries that each kind of expansion may take
}

func split(g *Graph, variables int, roots []Node, set ...map[int]float64) (*functions, error) {
	f := flatten(g, variables, roots)
	parts := &functions{
		constant:  make([]float64, len(roots)),
		linear:    core.Matrix{Rows: variables, Start: make([]int, 1, len(roots)+1)},
		nonlinear: vector.Filled[int32](len(roots), none),
		budget:    int(min(baseExpansion+expansionPerNode*int64(len(g.nodes)), math.MaxInt32/2)),
	}
	if !f.opensWithin(parts.budget, roots) {
		return nil, errExpansion
	}
	c := &f.current
	for k, root := range roots {
		f.collect(root)
		f.openSums()
		if k < len(set) {
			for j, coefficient := range set[k] { // in any order, since the matrix is transposed
				c.add(int32(j), 0)
				c.weight[j] = coefficient
			}
		}
		isNonlinear := false
		parts.linear.Index, parts.linear.Value = vector.Grow(parts.linear.Index, len(c.members)), vector.Grow(parts.linear.Value, len(c.members))
		for _, v := range c.members {
			switch weight := c.weight[v]; {
			case weight == 0:
			case int(v) < variables:
				parts.linear.Append(v, weight)
				c.weight[v] = 0
			default:
				isNonlinear = true
			}
		}
		parts.linear.EndColumn()
		parts.constant[k], c.constant = c.constant, 0
		if isNonlinear {
			parts.nonlinear[k] = f.recordSum()
		}
	}
	parts.program = f.program
	parts.placePartials()
	return parts, nil
}

func (f *functions) isLinear() bool { return allNone(f.nonlinear) }

func allNone(steps []int32) bool {
	for _, v := range steps {
		if v != none {
			return false
		}
	}
	return true
}

// firstNotFinite returns the first function that an infinite or undefined number
// spoils at every point, and that number; or else -1.
func (f *functions) firstNotFinite() (function int, value float64) {
	for k, c := range f.constant {
		var weights []float64
		if v := f.nonlinear[k]; v != none {
			_, weights = f.terms(&f.steps[v])
		}
		_, coefficients := f.linear.Column(k)
		for _, numbers := range [...][]float64{coefficients, weights, {c}} {
			for _, number := range numbers {
				if !vector.IsFinite(number) {
					return k, number
				}
			}
		}
	}
	return -1, 0
}

func (f *functions) cost() []float64 {
	cost := make([]float64, f.variables)
	columns, values := f.linear.Column(0)
	for k, j := range columns {
		cost[j] = values[k]
	}
	return cost
}

func (f *functions) rowMatrix() *core.Matrix {
	skip := f.linear.Start[1]
	rows := core.Matrix{Rows: f.variables, Columns: f.linear.Columns - 1, Start: make([]int, f.linear.Columns),
		Index: f.linear.Index[skip:], Value: f.linear.Value[skip:]}
	for i := range rows.Start {
		rows.Start[i] = f.linear.Start[i+1] - skip
	}
	return rows.Transpose()
}
