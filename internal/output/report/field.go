package report

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// gridSize is the number of samples along each side of the picture.
const gridSize = 121

// field is a problem's functions, sampled over a box within its bounds.
type field struct {
	box
	objective []float64   // by sample
	barrier   []float64   // likewise; NaN outside the region
	rows      [][]float64 // the first of a nonlinear problem's rows, likewise
	feasible  []bool      // for a nonlinear problem
}

func (f *field) place(sample int) point {
	size := f.size()
	return point{
		min(f.low.x+size.x*float64(sample%gridSize)/(gridSize-1), f.high.x),
		min(f.low.y+size.y*float64(sample/gridSize)/(gridSize-1), f.high.y),
	}
}

// sample returns nil if ctx ends first. A nonlinear function is never evaluated outside the bounds.
func sample(ctx context.Context, p *core.Problem, view box) *field {
	f := &field{box: view}
	if p.Nonlinear != nil {
		f.low = point{max(view.low.x, p.Lower[0]), max(view.low.y, p.Lower[1])}
		f.high = point{min(view.high.x, p.Upper[0]), min(view.high.y, p.Upper[1])}
		f.rows = make([][]float64, min(p.A.Rows, mostLines))
	}
	sides := sidesOf(p)
	x, rows := make([]float64, 2), make([]float64, p.A.Rows)
	for k := range gridSize * gridSize {
		v := f.place(k)
		if ctx.Err() != nil || !f.contains(v) {
			return nil
		}
		x[0], x[1] = v.x, v.y
		f.objective, f.barrier = append(f.objective, p.Objective(x)), append(f.barrier, sides.barrier(v))
		if p.Nonlinear != nil {
			f.objective[k] += p.Sense() * p.Nonlinear.Objective(x)
			clear(rows)
			p.Nonlinear.Constraints(x, rows)
			p.A.MulAdd(rows, 1, x)
			f.addRows(p, rows)
		}
	}
	return f
}

func (f *field) addRows(p *core.Problem, values []float64) {
	feasible := true
	for i, value := range values {
		feasible = feasible && p.RowLower[i] <= value && value <= p.RowUpper[i]
		for _, slack := range [2]float64{value - p.RowLower[i], p.RowUpper[i] - value} {
			if !math.IsInf(slack, 1) {
				f.barrier[len(f.barrier)-1] -= math.Log(slack)
			}
		}
		if i < len(f.rows) {
			f.rows[i] = append(f.rows[i], value)
		}
	}
	f.feasible = append(f.feasible, feasible)
}

// sortedFinite returns the samples that have a value, from the least.
func sortedFinite(samples []float64) []float64 {
	values := slices.DeleteFunc(slices.Clone(samples), func(v float64) bool { return !vector.IsFinite(v) })
	slices.Sort(values)
	return values
}

// spread returns the range of the objective.
func (f *field) spread() float64 {
	values := sortedFinite(f.objective)
	if len(values) == 0 {
		return 0
	}
	return values[len(values)-1] - values[0]
}

// levels returns values that cut the samples into bands of equal area.
func levels(samples []float64) (levels []float64) {
	const bands = 9
	values := sortedFinite(samples)
	for k := 1; k < bands && len(values) > 0; k++ {
		levels = append(levels, values[k*len(values)/bands])
	}
	return slices.Compact(levels)
}

// mostSegments bounds the bytes that a wildly oscillating function can take.
const mostSegments = 4 * gridSize

// contour returns the segments along which values cross level, by marching squares.
func (f *field) contour(values []float64, level float64) (segments [][]point) {
	for k := range gridSize * (gridSize - 1) {
		if k%gridSize == gridSize-1 || len(segments) >= mostSegments {
			continue
		}
		var ends []point
		corners := [5]int{k, k + 1, k + 1 + gridSize, k + gridSize, k}
		for side, from := range corners[:4] {
			to := corners[side+1]
			if a, b := values[from]-level, values[to]-level; (a < 0) != (b < 0) && !math.IsNaN(a/(a-b)) {
				ends = append(ends, between(f.place(from), f.place(to), a, b))
			}
		}
		for ; len(ends) >= 2; ends = ends[2:] {
			segments = append(segments, ends[:2])
		}
	}
	return segments
}

// strips returns the feasible samples as rectangles, one for each run along a line of the grid.
func (f *field) strips() (strips [][]point) {
	const half = 0.5 / (gridSize - 1)
	for k := 0; k < len(f.feasible) && len(strips) < mostSegments; k++ {
		if first := k; f.feasible[k] {
			for (k+1)%gridSize != 0 && f.feasible[k+1] {
				k++
			}
			strips = append(strips, box{f.place(first).plus(-half, f.size()), f.place(k).plus(half, f.size())}.corners())
		}
	}
	return strips
}
