package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

// flat is a problem in two variables: the user's own, or what its equations leave of it.
type flat struct {
	*core.Problem
	given *dikin.Problem // the same problem, for a solve
	axes  [2]int         // the user's variables that are its own
	cut   bool           // by equations, from a problem in more variables
}

// flatten returns nil for a problem that does not lie in a plane, or would take long to draw.
func flatten(given *dikin.Problem) *flat {
	const mostRows, mostVariables = 2000, 50
	n := len(given.Cost)
	if n < 2 || n > mostVariables || max(len(given.RowLower), len(given.RowUpper)) > mostRows || len(given.Cones) > 0 || n > 2 && given.Nonlinear != nil {
		return nil
	}
	p, err := inspect.Prepare(given)
	if err != nil {
		return nil
	}
	if n == 2 {
		return &flat{Problem: p, given: given, axes: [2]int{0, 1}}
	}
	var equations, inequalities []bounded
	for _, b := range boundedOf(p) {
		if b.lower == b.upper {
			equations = append(equations, b)
		} else {
			inequalities = append(inequalities, b)
		}
	}
	space, found := solvePlane(equations, n)
	if !found {
		return nil
	}
	f := &flat{given: space.restrict(p, inequalities), axes: space.axes, cut: true}
	if f.Problem, err = inspect.Prepare(f.given); err != nil {
		return nil
	}
	return f
}

// place returns the origin for values that cannot be drawn.
func (f *flat) place(values []float64) (v point, drawable bool) {
	if len(values) > f.axes[1] && math.Abs(values[f.axes[0]])+math.Abs(values[f.axes[1]]) < core.Infinity {
		return point{values[f.axes[0]], values[f.axes[1]]}, true
	}
	return point{}, false
}

func (f *flat) iterates(s *dikin.Solution) (points []point) {
	for _, it := range thinned(s.History) {
		if v, drawable := f.place(it.Values); drawable {
			points = append(points, v)
		}
	}
	return points
}

// bounded is a row or a variable: lower ≤ normalᵀx ≤ upper.
type bounded struct {
	normal       []float64
	lower, upper float64
	name         string
	variable     int // −1 for a row
}

func boundedOf(p *core.Problem) (all []bounded) {
	m, n := p.Size()
	for i := range m {
		all = append(all, bounded{make([]float64, n), p.RowLower[i], p.RowUpper[i], p.ConstraintName(i), -1})
	}
	for j := range n {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			all[i].normal[j] = values[k]
		}
		b := bounded{make([]float64, n), p.Lower[j], p.Upper[j], p.VariableName(j), j}
		if b.normal[j] = 1; math.IsInf(b.upper, 1) {
			b.name = fmt.Sprintf("%s = %g", b.name, b.lower)
		}
		all = append(all, b)
	}
	return all
}

// affinePlane is x = origin + x[axes[0]]·along[0] + x[axes[1]]·along[1].
type affinePlane struct {
	axes   [2]int
	origin []float64
	along  [2][]float64
}

// solvePlane is Gauss-Jordan elimination from the last column, so that slacks go and
// the first variables stay. It reports whether the equations leave exactly two.
func solvePlane(equations []bounded, n int) (space affinePlane, found bool) {
	const negligible = 1e-9 // of a row's largest entry
	var rows [][]float64
	for _, e := range equations {
		row := append(slices.Clone(e.normal), e.lower)
		if size := floats.Norm(e.normal, math.Inf(1)); size > 0 {
			floats.Scale(1/size, row)
		}
		rows = append(rows, row)
	}
	var solved, free []int // columns; the k-th row gives solved[k]
	for j := n - 1; j >= 0; j-- {
		rest := rows[len(solved):]
		slices.SortStableFunc(rest, func(a, b []float64) int { return cmp.Compare(math.Abs(b[j]), math.Abs(a[j])) })
		if len(rest) == 0 || math.Abs(rest[0][j]) <= negligible {
			free = append(free, j)
			continue
		}
		floats.Scale(1/rest[0][j], rest[0])
		for k, row := range rows {
			if k != len(solved) {
				floats.AddScaled(row, -row[j], rest[0])
			}
		}
		solved = append(solved, j)
	}
	if len(free) != 2 || slices.ContainsFunc(rows[len(solved):], func(row []float64) bool { return math.Abs(row[n]) > negligible }) {
		return space, false
	}
	space = affinePlane{[2]int{free[1], free[0]}, make([]float64, n), [2][]float64{make([]float64, n), make([]float64, n)}}
	for a, axis := range space.axes {
		space.along[a][axis] = 1
		for k, j := range solved {
			space.origin[j], space.along[a][j] = rows[k][n], -rows[k][axis]
		}
	}
	return space, true
}

// restrict returns p on the plane, up to a constant in its objective.
func (space affinePlane) restrict(p *core.Problem, inequalities []bounded) *dikin.Problem {
	project := func(v []float64) []float64 {
		return []float64{floats.Dot(v, space.along[0]), floats.Dot(v, space.along[1])}
	}
	gradient := slices.Clone(p.Cost)
	p.Q.MulAdd(gradient, 1, space.origin)
	onPlane := &dikin.Problem{Cost: project(gradient)}
	var curvature, normals [][]float64
	for a, j := range space.axes {
		onPlane.VariableNames = append(onPlane.VariableNames, p.VariableName(j))
		onPlane.Lower, onPlane.Upper = append(onPlane.Lower, p.Lower[j]), append(onPlane.Upper, p.Upper[j])
		column := make([]float64, len(gradient))
		p.Q.MulAdd(column, 1, space.along[a])
		curvature = append(curvature, project(column))
	}
	curvature[0][1] = curvature[1][0] // to the last bit
	for _, b := range inequalities {
		if shift := floats.Dot(b.normal, space.origin); !slices.Contains(space.axes[:], b.variable) && (vector.IsFinite(b.lower) || vector.IsFinite(b.upper)) {
			normals, onPlane.ConstraintNames = append(normals, project(b.normal)), append(onPlane.ConstraintNames, b.name)
			onPlane.RowLower, onPlane.RowUpper = append(onPlane.RowLower, b.lower-shift), append(onPlane.RowUpper, b.upper-shift)
		}
	}
	onPlane.Q, _ = sparse.FromRows(curvature) // the rows have one length
	if normals != nil {
		onPlane.A, _ = sparse.FromRows(normals)
	}
	return onPlane
}
