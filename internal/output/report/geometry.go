package report

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// point is a point or a direction of the plane.
type point struct{ x, y float64 }

func (v point) plus(scale float64, w point) point { return point{v.x + scale*w.x, v.y + scale*w.y} }
func (v point) dot(w point) float64               { return v.x*w.x + v.y*w.y }
func (v point) isFinite() bool                    { return vector.IsFinite(v.x) && vector.IsFinite(v.y) }

// between returns the point from v to w at which a linear function with those values is zero.
func between(v, w point, atV, atW float64) point { return v.plus(atV/(atV-atW), w.plus(-1, v)) }

// halfPlane is normalᵀv ≤ limit.
type halfPlane struct {
	normal point
	limit  float64
	name   string // of a row; a variable's bound has none
}

func (h halfPlane) slack(v point) float64 { return h.limit - h.normal.dot(v) }

// meet returns where the two boundaries cross, which is not finite if they are parallel.
func (h halfPlane) meet(g halfPlane) point {
	det := h.normal.x*g.normal.y - h.normal.y*g.normal.x
	return point{(h.limit*g.normal.y - g.limit*h.normal.y) / det, (h.normal.x*g.limit - g.normal.x*h.limit) / det}
}

// cut returns the part of a convex polygon within h, and the ends of the new edge.
func (h halfPlane) cut(polygon []point) (inside, edge []point) {
	for k, v := range polygon {
		w := polygon[(k+1)%len(polygon)]
		atV, atW := h.slack(v), h.slack(w)
		if atV >= 0 {
			inside = append(inside, v)
		}
		if (atV >= 0) != (atW >= 0) {
			crossing := between(v, w, atV, atW)
			inside, edge = append(inside, crossing), append(edge, crossing)
		}
	}
	return inside, edge
}

// polyhedron is an intersection of half-planes.
type polyhedron []halfPlane

// sidesOf returns the bounds of a problem in two variables, and its rows if they are linear.
func sidesOf(p *core.Problem) (sides polyhedron) {
	add := func(normal point, lower, upper float64, name string) {
		if normal != (point{}) && vector.IsFinite(upper) {
			sides = append(sides, halfPlane{normal, upper, name})
		}
		if normal != (point{}) && vector.IsFinite(lower) {
			sides = append(sides, halfPlane{point{-normal.x, -normal.y}, -lower, name})
		}
	}
	add(point{1, 0}, p.Lower[0], p.Upper[0], "")
	add(point{0, 1}, p.Lower[1], p.Upper[1], "")
	if p.Nonlinear == nil {
		first, second := make([]float64, p.A.Rows), make([]float64, p.A.Rows)
		p.A.MulAdd(first, 1, []float64{1, 0})
		p.A.MulAdd(second, 1, []float64{0, 1})
		for i := range first {
			add(point{first[i], second[i]}, p.RowLower[i], p.RowUpper[i], p.ConstraintName(i))
		}
	}
	return sides
}

// within returns the part of the polyhedron in a box, as a polygon.
func (sides polyhedron) within(view box) []point {
	polygon := view.corners()
	for _, side := range sides {
		polygon, _ = side.cut(polygon)
	}
	return polygon
}

// symmetric is the matrix [xx xy; xy yy].
type symmetric struct{ xx, xy, yy float64 }

func (m symmetric) plus(scale float64, n symmetric) symmetric {
	return symmetric{m.xx + scale*n.xx, m.xy + scale*n.xy, m.yy + scale*n.yy}
}

// barrier returns −Σ ln slack, which is not finite unless v is strictly inside.
func (sides polyhedron) barrier(v point) (sum float64) {
	for _, side := range sides {
		sum -= math.Log(side.slack(v))
	}
	return sum
}

// curvature returns the barrier's Hessian, if v is strictly inside.
func (sides polyhedron) curvature(v point) (hessian symmetric, inside bool) {
	for _, side := range sides {
		slack, a := side.slack(v), side.normal
		if !(slack > 0) {
			return hessian, false
		}
		hessian = hessian.plus(1/(slack*slack), symmetric{a.x * a.x, a.x * a.y, a.y * a.y})
	}
	return hessian, true
}

// dikinEllipse returns the outline of {v + d : dᵀHd ≤ 1} for the barrier's Hessian H,
// or nil if v is not inside or the ellipse has no end. With H = LLᵀ, d = L⁻ᵀu for a unit u.
func (sides polyhedron) dikinEllipse(v point) (outline []point) {
	const corners = 64
	h, inside := sides.curvature(v)
	l11 := math.Sqrt(h.xx)
	l21 := h.xy / l11
	l22 := math.Sqrt(h.yy - l21*l21)
	if !inside || !(l22 > 0) {
		return nil
	}
	for k := range corners + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / corners)
		outline = append(outline, v.plus(1, point{(cos - l21*sin/l22) / l11, sin / l22}))
	}
	return outline
}
