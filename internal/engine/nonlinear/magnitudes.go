package nonlinear

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// magnitudes estimates each variable's size in its own units, and gives 0 where
// nothing tells. Most variables have no start to go by, so sizes are carried from the
// right-hand sides through the linear terms, as if all terms of a row were alike.
// Where none arrives, they are carried from the starting values.
func magnitudes(f *smooth.Functions, linear *core.Matrix, start []float64) []float64 {
	m, n := f.Size()
	byRow := linear.Transpose()
	c := carrier{f: f, rows: newSide(byRow, m), variables: newSide(linear, n)}
	for i := range m {
		c.rows.seed(i, leastSize(f.RowLower[i], f.RowUpper[i])/float64(max(1, byRow.Count(i))))
	}
	c.spread()
	for j, x := range start {
		// A value is no guide to a size if it merely is near zero.
		if size := math.Abs(x); size >= 1 {
			c.variables.seed(j, size)
		}
	}
	c.spread()
	return c.variables.size
}

// linearTerms returns the Jacobian with zeros for the entries that change near x, and whether none does.
// Those say nothing of a variable's size: they may vanish just where they are asked.
func linearTerms(f *smooth.Functions, x []float64) (terms *core.Matrix, all bool) {
	if f.HasLinearRows() {
		return f.JacobianPattern, true
	}
	sizes, nearby := make([]float64, len(x)), make([]float64, len(x))
	for j := range x {
		sizes[j] = max(1, math.Abs(x[j]))
	}
	f.Displace(nearby, x, sizes, coldPush)
	here, there := f.NewJacobian(), f.NewJacobian()
	f.Jacobian(nearby, there)
	f.Jacobian(x, here)
	all = true
	for k, entry := range there.Value {
		if here.Value[k] != entry {
			here.Value[k], all = 0, false
		}
	}
	return here, all
}

// leastSize returns the least magnitude that a value within the bounds has.
func leastSize(lower, upper float64) float64 { return max(0, lower, -upper) }

// median returns the median of the sizes that are known, or 1 if none is.
func median(sizes []float64) float64 {
	known := slices.DeleteFunc(slices.Clone(sizes), func(size float64) bool { return size == 0 })
	if len(known) == 0 {
		return 1
	}
	slices.Sort(known)
	return known[len(known)/2]
}

// carrier searches the graph of rows and variables breadth first. A row's size is
// that of one of its terms, and each size is a geometric mean over the level before.
type carrier struct {
	f               *smooth.Functions
	rows, variables side
}

type side struct {
	edges  *core.Matrix
	size   []float64
	logSum []float64
	count  []int32
	level  []int32
}

func newSide(edges *core.Matrix, n int) side {
	return side{edges: edges, size: make([]float64, n), logSum: make([]float64, n), count: make([]int32, n)}
}

// seed gives k a size, if there is one to give and it has none.
func (s *side) seed(k int, size float64) {
	if size > 0 && s.size[k] == 0 {
		s.size[k], s.level = size, append(s.level, int32(k))
	}
}

// depth is how many rows a size is carried through. Along a chain, as over time
// steps, the errors of the guesses would multiply.
const depth = 2

func (c *carrier) spread() {
	for range depth {
		c.rows.pass(&c.variables, -1)
		for _, j := range c.variables.level {
			lower, upper := c.f.Lower[j], c.f.Upper[j]
			c.variables.size[j] = max(min(c.variables.size[j], max(-lower, upper)), lower, -upper, 1/mostScale)
		}
		c.variables.pass(&c.rows, 1)
	}
	c.rows.level = c.rows.level[:0]
}

// pass gives sizes to the neighbours of the current level, multiplying by each
// edge's magnitude to the given power.
func (s *side) pass(to *side, power float64) {
	first := len(to.level)
	for _, k := range s.level {
		neighbours, values := s.edges.Column(int(k))
		own := roughLog2(s.size[k])
		for at, other := range neighbours {
			if to.size[other] > 0 || values[at] == 0 || !vector.IsFinite(values[at]) || s.size[k] == 1/mostScale {
				continue
			}
			if to.count[other] == 0 {
				to.level = append(to.level, other)
			}
			to.count[other]++
			to.logSum[other] += own + power*roughLog2(math.Abs(values[at]))
		}
	}
	for _, k := range to.level[first:] {
		to.size[k] = min(max(math.Exp2(to.logSum[k]/float64(to.count[k])), 1/mostScale), mostScale)
	}
	s.level = s.level[:0]
}

// roughLog2 is exact at powers of two, and linear between them.
func roughLog2(v float64) float64 { return float64(int64(math.Float64bits(v)))/(1<<52) - 1023 }
