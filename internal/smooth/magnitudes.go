package smooth

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// Magnitudes estimates each variable's size in its own units, and gives 0 where
// nothing tells. Most variables have no bounds or start to go by, so sizes are
// carried from the right-hand sides through the Jacobian, as if all terms of a
// row were alike. Where none arrives, they are carried from x and then from the bounds.
func (f *Functions) Magnitudes(x []float64, jacobian *core.Matrix) []float64 {
	m, n := f.Size()
	if f.byRow == nil {
		f.byRow = jacobian.Transpose()
	} else if !f.HasLinearRows() {
		jacobian.TransposeInto(f.byRow)
	}
	c := carrier{f: f, rows: newSide(f.byRow, m), variables: newSide(jacobian, n)}
	for i := range m {
		if size := largestBound(f.RowLower[i], f.RowUpper[i]); size > 0 && f.byRow.Count(i) > 0 {
			c.rows.seed(i, size/float64(f.byRow.Count(i)))
		}
	}
	c.spread()
	for _, sizeOf := range []func(j int) float64{
		func(j int) float64 { return math.Abs(x[j]) },
		func(j int) float64 { return largestBound(f.Lower[j], f.Upper[j]) },
	} {
		for j := range n {
			if size := sizeOf(j); size > 0 && c.variables.size[j] == 0 {
				c.variables.seed(j, size)
			}
		}
		c.spread()
	}
	return c.variables.size
}

// largestBound returns the larger magnitude of the finite bounds, or 0.
func largestBound(lower, upper float64) float64 {
	size := 0.0
	for _, bound := range [...]float64{lower, upper} {
		if core.IsFinite(bound) {
			size = max(size, math.Abs(bound))
		}
	}
	return size
}

// carrier searches the graph of rows and variables breadth first. A row's size is
// that of one of its terms, and each size is a geometric mean over the level before.
type carrier struct {
	f               *Functions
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

func (s *side) seed(k int, size float64) { s.size[k], s.level = size, append(s.level, int32(k)) }

func (c *carrier) spread() {
	for len(c.rows.level)+len(c.variables.level) > 0 {
		c.rows.pass(&c.variables, -1)
		for _, j := range c.variables.level {
			lower, upper := c.f.Lower[j], c.f.Upper[j]
			c.variables.size[j] = max(min(c.variables.size[j], max(-lower, upper)), lower, -upper, tiniest)
		}
		c.variables.pass(&c.rows, 1)
	}
}

// tiniest keeps sizes and their products within the range of a float64.
const tiniest = 1e-100

// pass gives sizes to the neighbours of the current level, multiplying by each
// edge's magnitude to the given power.
func (s *side) pass(to *side, power float64) {
	first := len(to.level)
	for _, k := range s.level {
		neighbours, values := s.edges.Column(int(k))
		own := roughLog2(s.size[k])
		for at, other := range neighbours {
			if to.size[other] > 0 || values[at] == 0 || !core.IsFinite(values[at]) || s.size[k] == tiniest {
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
		to.size[k] = min(max(math.Exp2(to.logSum[k]/float64(to.count[k])), tiniest), 1/tiniest)
	}
	s.level = s.level[:0]
}

// roughLog2 is exact at powers of two, and linear between them.
func roughLog2(v float64) float64 { return float64(int64(math.Float64bits(v)))/(1<<52) - 1023 }
