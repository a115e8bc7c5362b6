package verify

import (
	"cmp"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// nonlinearMeasures are those of a nonlinear problem, on the user's own functions.
//
// Each residual is held against a floor and a small share of its terms.
// The floor is 1, or the function's variation over the variables' sizes
// where that is less, so that a model in small units gets its digits too.
type nonlinearMeasures struct {
	// The last point, and the values there. The objective is minimised.
	measured  core.Point
	objective float64
	rows      []float64

	f                 *smooth.Functions
	x, gradient       []float64
	jacobian, hessian *core.Matrix
	extent            float64   // the largest size of a variable that the bounds suggest, or 1
	sizes             []float64 // their values, or a small extent
	residual          []float64 // of ∇F = Jᵀy + z
	unhindered        []bool    // by a bound or an active row
	rowTerms          []float64
	variation         *smooth.Variation
	y, curvature      []float64
}

const (
	// roundingOfTerms is the share of a sum's terms that rounding alone may leave.
	roundingOfTerms = 16 * 0x1p-52
	// A variable counts in a row's terms with at least this share of its size. In large
	// units, the rounding of other rows leaves that much in one whose own terms vanish.
	roundingOfNeighbours = 1e-7
	// gradientShare is termShare for the terms of a gradient, whose own rounding is not known.
	gradientShare = 1e-3
	// Large terms excuse a dual residual only up to a multiple of the largest gradient,
	// and so does rounding. Multipliers that grow without limit, or iterates that do,
	// would otherwise excuse anything.
	mostByTerms, mostByRounding = 1e2, 1e5
)

func newNonlinear(f *smooth.Functions) *nonlinearMeasures {
	m, n := f.Size()
	return &nonlinearMeasures{rows: make([]float64, m), f: f, x: make([]float64, n), gradient: make([]float64, n),
		jacobian: f.NewJacobian(), rowTerms: make([]float64, m), variation: f.NewVariation(),
		y: make([]float64, m), curvature: make([]float64, n), sizes: make([]float64, n), residual: make([]float64, n), unhindered: make([]bool, n)}
}

// optimality measures the first-order conditions at v.
func (c *nonlinearMeasures) optimality(v *core.Point) core.Accuracy {
	clear(c.y)
	primal := c.feasibility(v.X)
	c.measured.Y = append(c.measured.Y, v.Y...)
	if math.IsInf(primal, 1) || !vector.AllFinite(v.Y) {
		return core.Accuracy{Primal: primal, Dual: math.Inf(1), Gap: math.Inf(1)}
	}
	gap := 0.0
	for i, y := range v.Y {
		var distance float64
		c.y[i], distance = restingDual(y, c.rows[i], c.f.RowLower[i], c.f.RowUpper[i])
		gap += math.Abs(c.y[i]) * max(0, distance-roundingOfTerms*c.rowTerms[i])
	}
	c.measureCurvature()
	dual, boundGap := c.stationarity(v.Z, primal)
	if !vector.IsFinite(c.objective) {
		boundGap = math.NaN()
	}
	objective := min(math.Abs(c.objective), math.Abs(c.objective-c.f.Offset))
	floor := floorOf(c.variation.Objective)
	terms := gradientShare * floor
	for j, g := range c.gradient {
		if term := math.Abs(g*c.x[j]) + c.curvature[j]*math.Abs(c.x[j]); vector.IsFinite(term) {
			terms += term
		}
	}
	return core.Accuracy{Primal: primal, Dual: dual, Gap: (gap + boundGap) / (min(floor, terms) + objective)}
}

// feasibility returns the worst violation of a row or bound at x. The functions
// are evaluated at the nearest point within the bounds.
func (c *nonlinearMeasures) feasibility(x []float64) float64 {
	c.measured.X, c.measured.Y = append(c.measured.X[:0], x...), c.measured.Y[:0]
	if !vector.AllFinite(x) {
		c.objective = math.NaN()
		return math.Inf(1)
	}
	c.evaluate(x)
	worst := 0.0
	for j, inside := range c.x {
		worst = max(worst, math.Abs(x[j]-inside)/(min(1, c.sizes[j])+math.Abs(inside)))
	}
	for i := range c.rows {
		worst = max(worst, c.rowViolation(i))
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return worst
}

// rowViolation returns the relative violation of row i at the last point.
func (c *nonlinearMeasures) rowViolation(i int) float64 {
	lower, upper := c.f.RowLower[i], c.f.RowUpper[i]
	if math.IsInf(lower, -1) && math.IsInf(upper, 1) {
		return 0
	}
	return max(lower-c.rows[i], c.rows[i]-upper, 0) / (floorOf(c.variation.Rows[i]) + termShare*c.rowTerms[i])
}

func (c *nonlinearMeasures) evaluate(x []float64) {
	for j := range x {
		c.x[j] = c.f.Clamp(j, x[j])
	}
	c.objective = c.f.Objective(c.x)
	c.f.Rows(c.x, c.rows)
	c.f.Gradient(c.x, c.gradient)
	c.f.Jacobian(c.x, c.jacobian)
	for i, value := range c.rows {
		c.rowTerms[i] = math.Abs(value)
	}
	if c.extent == 0 {
		c.extent = c.suggestedExtent()
	}
	largest := 0.0
	for _, xj := range c.x {
		largest = max(largest, math.Abs(xj))
	}
	for j, xj := range c.x {
		c.sizes[j] = max(unit(c.extent), math.Abs(xj))
		weight := math.Abs(xj) + roundingOfNeighbours*min(c.sizes[j], largest)
		rows, values := c.jacobian.Column(j)
		for k, i := range rows {
			if term := math.Abs(values[k]) * weight; vector.IsFinite(term) {
				c.rowTerms[i] += term
			}
		}
	}
	c.variation.Reset()
	c.variation.Include(c.gradient, c.jacobian, c.sizes)
	c.variation.Probe(c.x, c.sizes)
}

// suggestedExtent looks at the variables' bounds, and at the rows' bounds over their linear terms.
func (c *nonlinearMeasures) suggestedExtent() float64 {
	p, extent := c.f.Problem, 0.0
	largest := make([]float64, len(p.RowLower))
	for at, i := range p.A.Index {
		largest[i] = max(largest[i], math.Abs(p.A.Value[at]))
	}
	for i, entry := range largest {
		if entry > 0 {
			extent = max(extent, reach(p.RowLower[i], p.RowUpper[i])/entry)
		}
	}
	for j, lower := range p.Lower {
		// A bound that stands alone may only keep a logarithm defined.
		if vector.IsFinite(p.Upper[j] - lower) {
			extent = max(extent, reach(lower, p.Upper[j]))
		}
	}
	return cmp.Or(extent, 1)
}

// floorOf returns the floor for a function with the given variation.
func floorOf(variation float64) float64 {
	if variation == 0 {
		return 1
	}
	return min(1, variation)
}

// restingDual returns the dual, or 0 if the bound that its sign names is absent,
// and the distance of value from that bound.
func restingDual(dual, value, lower, upper float64) (resting, distance float64) {
	bound := lower
	if dual < 0 {
		bound = upper
	}
	if dual == 0 || math.IsInf(bound, 0) {
		return 0, 0
	}
	return dual, math.Abs(value - bound)
}
