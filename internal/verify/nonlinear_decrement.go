package verify

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// Variables are nearly parallel if their 2×2 minor of the Hessian is below this share of its terms.
	nearlyParallel = 1e-6
	// More are the mark of a term of low rank, such as the square of a sum.
	mostParallel = 100
	// A pivot of a unit diagonal has a digit or two from this size on.
	resolvedPivot = 1e-13
)

// decrement returns what Newton's step would gain, ½rᵀH⁻¹r, in the unhindered variables that are
// nearly parallel to another, as 1 and t are in a fit against Unix seconds. A gradient says little
// there, either way. Rounding can only lower the result; where it has not, their residuals are
// cleared, and where it may have, their terms excuse nothing.
func (c *nonlinearMeasures) decrement() float64 {
	members := c.nearlyParallelVariables()
	if len(members) == 0 || len(members) > mostParallel {
		return 0
	}
	lower, root := core.NewMatrix(len(members), 0), make([]float64, len(members))
	for k, j := range members {
		root[k] = math.Sqrt(c.hessian.Diagonal(j))
	}
	for k, j := range members {
		rows, values := c.hessian.Column(j)
		for at, i := range rows {
			if other, found := slices.BinarySearch(members, int(i)); found {
				lower.Append(int32(other), values[at]/root[k]/root[other])
			}
		}
		lower.EndColumn()
	}
	factor := factored(lower)
	r := make([]float64, len(members))
	for k, place := range factor.Position() {
		r[place] = c.residual[members[k]] / root[k]
	}
	step := slices.Clone(r)
	factor.Solve(step)
	isResolved := factor.Replaced() == 0 && slices.Min(factor.Pivots()) > resolvedPivot
	for _, j := range members {
		if c.curvature[j] = min(c.curvature[j], 1); isResolved {
			c.residual[j] = 0
		}
	}
	return vector.Dot(r, step) / 2
}

// factored has no error, since its context has no end. The matrix is a part of one that the engine has factored.
func factored(lower *core.Matrix) *ldl.Factor {
	ctx := context.Background()
	elimination, _ := order.By(ctx, order.FromLower(lower), order.MinimumDegree, 1)
	analysis, _ := ldl.Analyse(ctx, lower, elimination)
	factor, _ := analysis.NewFactor(ctx, vector.Filled(lower.Rows, 1.0), pool.Serial())
	_ = factor.ComputeValues(ctx, lower.Value)
	return factor
}

func (c *nonlinearMeasures) nearlyParallelVariables() (members []int) {
	if c.hessian == nil {
		return nil
	}
	diagonal := make([]float64, len(c.x))
	for j := range diagonal {
		if c.unhindered[j] {
			diagonal[j] = c.hessian.Diagonal(j)
		}
	}
	for j, own := range diagonal {
		rows, values := c.hessian.Column(j)
		for at, i := range rows {
			product := own * diagonal[i]
			if int(i) != j && own > 0 && product > 0 && math.Abs(product-values[at]*values[at]) < nearlyParallel*product {
				members = append(members, j, int(i))
			}
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}
