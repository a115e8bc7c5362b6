// Package facial removes a variable that costs nothing and only adds a multiple of vvᵀ to a matrix.
//
// Its column asks that vᵀZv = 0, as "the entries sum to zero" does in a relaxed partition. Then the
// dual has no interior, the optimum is not attained, and iterates creep towards it. On the face
// Z = V·Z′·Vᵀ, for a basis V of v's complement, the problem is an ordinary one (Borwein and Wolkowicz 1981).
package facial

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/square"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Face is the reduced problem, with the same variables and rows. The matrix's
// last rows are left over, and free. V's columns are eₖ − wₖ·e₀, for each k but the first.
type Face struct {
	Problem *core.Problem

	whole    *core.Problem
	cone     core.Cone
	variable int
	corner   float64   // the first entry of its matrix, which is corner·wwᵀ
	w        []float64 // with w₀ = 1
}

// Find returns nil if there is no such variable, or if V would fill in the other matrices.
func Find(p *core.Problem) *Face {
	const mostFilled = 4
	for k, c := range p.Cones {
		if c.Kind != core.Semidefinite || c.Order() < 3 {
			continue
		}
		f, filled := &Face{whole: p, cone: c, variable: -1}, 0
		for j := range p.Cost {
			rows, _ := p.A.Column(j)
			if at, _ := slices.BinarySearch(rows, int32(c.First)); at < len(rows) && int(rows[at]) < c.First+c.Order() {
				if filled++; filled > mostFilled {
					break
				}
				f.consider(j)
			}
		}
		if f.variable >= 0 && filled <= mostFilled {
			f.reduce(k)
			return f
		}
	}
	return nil
}

func (f *Face) consider(j int) {
	const rounding, largest = 1e-15, 10
	p, c, n := f.whole, f.cone, f.cone.Order()
	rows, values := p.A.Column(j)
	if p.Cost[j] != 0 || p.Q.Count(j) > 0 || vector.IsFinite(p.Lower[j]) || vector.IsFinite(p.Upper[j]) ||
		len(rows) != c.Size || int(rows[0]) != c.First || int(rows[c.Size-1]) != c.End()-1 {
		return
	}
	w := make([]float64, n)
	vector.SetScaled(w, 1/values[0], values[:n])
	for b, at := 0, 0; b < n; b++ {
		for a := b; a < n; a, at = a+1, at+1 {
			if !(math.Abs(values[0]*w[a]*w[b]-values[at]) <= rounding*math.Abs(values[at]) && math.Abs(w[a]) <= largest) {
				return
			}
		}
	}
	f.variable, f.corner, f.w = j, values[0], w
}

// project returns the triangle of VᵀFV.
func (f *Face) project(triangle []float64) []float64 {
	n, w := len(f.w), f.w
	first, rest := triangle[:n], slices.Clone(triangle[n:])
	for b, at := 1, 0; b < n; b++ {
		for a := b; a < n; a, at = a+1, at+1 {
			rest[at] += w[a]*w[b]*first[0] - w[a]*first[b] - w[b]*first[a]
		}
	}
	return rest
}

func (f *Face) reduce(k int) {
	p, c, n := f.whole, f.cone, len(f.w)
	q := *p
	q.A, q.Cones, q.Apex, q.Lower, q.Upper = core.NewMatrix(p.A.Rows, 0), slices.Clone(p.Cones), slices.Clone(p.Apex), slices.Clone(p.Lower), slices.Clone(p.Upper)
	q.Cones[k].Size, q.Lower[f.variable], q.Upper[f.variable] = c.Size-n, 0, 0
	clear(c.Of(q.Apex)[copy(c.Of(q.Apex), f.project(c.Of(p.Apex))):])
	for j := range p.Cost {
		rows, values := p.A.Column(j)
		from, _ := slices.BinarySearch(rows, int32(c.First))
		to, _ := slices.BinarySearch(rows, int32(c.End()))
		q.A.Index, q.A.Value = append(q.A.Index, rows[:from]...), append(q.A.Value, values[:from]...)
		switch {
		case j == f.variable || from == to:
		case int(rows[from]) >= c.First+n:
			for at := from; at < to; at++ {
				q.A.Append(rows[at]-int32(n), values[at])
			}
		default:
			triangle := make([]float64, c.Size)
			for at := from; at < to; at++ {
				triangle[int(rows[at])-c.First] = values[at]
			}
			for place, v := range f.project(triangle) {
				if v != 0 {
					q.A.Append(int32(c.First+place), v)
				}
			}
		}
		q.A.Index, q.A.Value = append(q.A.Index, rows[to:]...), append(q.A.Value, values[to:]...)
		q.A.EndColumn()
	}
	f.Problem = &q
}

// Undo returns the whole problem's point, with about the least value of the variable that makes its matrix semidefinite.
func (f *Face) Undo(v *core.Point) *core.Point {
	p, c, n, w := f.whole, f.cone, len(f.w), f.w
	whole := new(core.Point)
	whole.Set(v)
	whole.X[f.variable], whole.Z[f.variable] = 0, 0
	m, dual := square.New(n-1), c.Of(whole.Y)
	m.Unpack(c.Of(v.Y), 0.5)
	copy(dual[n:], c.Of(v.Y))
	dual[0] = 0
	for a := 1; a < n; a++ {
		dual[a] = -2 * vector.Dot(m.Row(a-1), w[1:])
		dual[0] -= w[a] * dual[a] / 2
	}
	activity := make([]float64, len(v.Y))
	p.A.MulAdd(activity, 1, whole.X)
	s := c.Of(activity)
	vector.AddScaled(s, -1, c.Of(p.Apex))
	// In the basis (e₀, V), the corner has to outweigh bᵀ(VᵀSV)⁻¹b.
	b := slices.Clone(s[1:n])
	vector.AddScaled(b, -s[0], w[1:])
	if m.Unpack(f.project(s), 1); new(square.Work).Cholesky(m) {
		const margin = 1.5
		solved := slices.Clone(b)
		m.Solve(solved)
		whole.X[f.variable] = (margin*vector.Dot(b, solved) - s[0]) / f.corner
	}
	return whole
}
