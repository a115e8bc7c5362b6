// Package quadcone writes a problem's quadratic rows as cones, if that makes all of it convex.
//
// A convex row keeps its place and its dual, with a new variable t for its squares, and
// ‖m‖² ≤ t as a rotated cone. The rows ‖m‖² ≤ t² and ‖m‖² ≤ u·v, with t, u, v ≥ 0 by their bounds, are cones themselves.
package quadcone

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Conic is the problem with cones. Its first rows and variables are the original's.
type Conic struct {
	Problem *core.Problem

	original *core.Problem
	rows     []core.Affine // what is added to each row
	replaced []replacement
}

// replacement is a row that has become a cone. With the sign, it is an upper limit.
type replacement struct {
	row  int
	sign float64
	cone core.Cone
}

// New returns nil unless p has quadratic rows, and is convex with them as cones.
func New(ctx context.Context, p *core.Problem) *Conic {
	quadratic, is := p.Nonlinear.(core.Quadratic)
	if !is {
		return nil
	}
	m, _ := p.Size()
	products := quadratic.Products()
	if len(products) != m+1 || p.Cones == nil && !slices.ContainsFunc(products[1:], func(row []core.Product) bool { return row != nil }) {
		return nil
	}
	q := &core.Problem{Offset: p.Offset, Cost: slices.Clone(p.Cost), Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		RowLower: slices.Clone(p.RowLower), RowUpper: slices.Clone(p.RowUpper), Apex: make([]float64, m), Cones: slices.Clone(p.Cones), Maximize: p.Maximize}
	copy(q.Apex, p.Apex)
	c := &Conic{Problem: q, original: p, rows: make([]core.Affine, m)}
	byRows := p.A.Transpose()
	inCone := p.InCones()
	for i, row := range products[1:] {
		if row != nil && inCone[i] {
			return nil
		}
		if row != nil && !c.addRow(ctx, i, row, byRows.Count(i) > 0) {
			return nil
		}
	}
	if !c.addObjective(ctx, products[0]) {
		return nil
	}
	a := core.NewMatrix(len(q.Cost), 0)
	for i, added := range c.rows {
		if i < m {
			columns, values := byRows.Column(i)
			a.Index, a.Value = append(a.Index, columns...), append(a.Value, values...)
		}
		a.Index, a.Value = append(a.Index, added.Index...), append(a.Value, added.Value...)
		a.EndColumn()
	}
	q.A = a.Transpose().Canonical()
	return c
}

func (c *Conic) addRow(ctx context.Context, i int, products []core.Product, hasLinearPart bool) bool {
	q, sign, limit := c.Problem, 1.0, c.Problem.RowUpper[i]
	if vector.IsFinite(q.RowLower[i]) {
		if vector.IsFinite(limit) {
			return false
		}
		sign, limit = -1, -q.RowLower[i]
	}
	if !vector.IsFinite(limit) {
		return true
	}
	for k := range products {
		products[k].Weight *= sign
	}
	if !hasLinearPart && limit <= 0 && c.replace(ctx, i, sign, limit, products) {
		return true
	}
	members, rest, convex := squares(ctx, products)
	if !convex {
		return false
	}
	// The cone is (t/ρ, ρ/2, m), whose first two are alike where the squares reach the limit.
	t, rho := int32(len(q.Cost)), math.Sqrt(2*math.Abs(limit-rest.Constant))
	if rho == 0 || (hasLinearPart || rest.Index != nil) && rho < 1 {
		rho = 1
	}
	q.Cost, q.Lower, q.Upper = append(q.Cost, 0), append(q.Lower, math.Inf(-1)), append(q.Upper, math.Inf(1))
	rest.Index, rest.Value = append(rest.Index, t), append(rest.Value, rho)
	c.rows[i] = scaled(&rest, sign)
	q.RowLower[i], q.RowUpper[i] = q.RowLower[i]-c.rows[i].Constant, q.RowUpper[i]-c.rows[i].Constant
	c.addCone(core.Rotated, true, append([]core.Affine{{Index: []int32{t}, Value: []float64{1}}, {Constant: rho / 2}}, members...))
	return true
}

// replace takes a row that is a cone: convex but for one product of factors that cannot be negative.
func (c *Conic) replace(ctx context.Context, i int, sign, limit float64, products []core.Product) bool {
	inSquares := map[*core.Affine]bool{}
	for _, t := range products {
		inSquares[t.Left] = inSquares[t.Left] || t.Left == t.Right && t.Weight > 0
	}
	at := slices.IndexFunc(products, func(t core.Product) bool {
		return t.Weight*c.signOf(t.Left)*c.signOf(t.Right) < 0 && !inSquares[t.Left] && !inSquares[t.Right]
	})
	if at < 0 {
		return false
	}
	members, rest, convex := squares(ctx, slices.Delete(slices.Clone(products), at, at+1))
	if !convex || rest.Index != nil || rest.Constant != 0 {
		return false
	}
	if limit < 0 {
		members = append(members, core.Affine{Constant: math.Sqrt(-limit)})
	}
	t, kind := products[at], core.SecondOrder
	root := math.Sqrt(math.Abs(t.Weight))
	heads := []core.Affine{scaled(t.Left, root*c.signOf(t.Left))}
	if t.Left != t.Right {
		kind, heads = core.Rotated, []core.Affine{scaled(&heads[0], 1/math.Sqrt2), scaled(t.Right, root*c.signOf(t.Right)/math.Sqrt2)}
	}
	c.Problem.RowLower[i], c.Problem.RowUpper[i] = math.Inf(-1), math.Inf(1)
	c.replaced = append(c.replaced, replacement{i, sign, c.addCone(kind, false, append(heads, members...))})
	return true
}

// signOf returns ±1 if the variables' bounds give a that sign, and otherwise 0.
func (c *Conic) signOf(a *core.Affine) float64 {
	least, most := a.Constant, a.Constant
	for k, j := range a.Index {
		if v := a.Value[k]; v != 0 {
			low, high := v*c.original.Lower[j], v*c.original.Upper[j]
			least, most = least+min(low, high), most+max(low, high)
		}
	}
	switch {
	case least >= 0:
		return 1
	case most <= 0:
		return -1
	}
	return 0
}

// addCone adds its rows. One that defines a variable never gives in a repair.
func (c *Conic) addCone(kind core.ConeKind, defines bool, members []core.Affine) core.Cone {
	q := c.Problem
	q.Cones = append(q.Cones, core.Cone{Kind: kind, First: len(c.rows), Size: len(members), OnVariables: defines})
	for _, a := range members {
		c.rows, q.Apex = append(c.rows, a), append(q.Apex, -a.Constant)
		q.RowLower, q.RowUpper = append(q.RowLower, math.Inf(-1)), append(q.RowUpper, math.Inf(1))
	}
	return q.Cones[len(q.Cones)-1]
}

func (c *Conic) addObjective(ctx context.Context, products []core.Product) bool {
	p, q := c.original, c.Problem
	for k := range products {
		products[k].Weight *= p.Sense()
	}
	added, rest := multiplyOut(products, func(j int32) int32 { return j })
	if added == nil {
		return false
	}
	for k, j := range rest.Index {
		q.Cost[j] += rest.Value[k]
	}
	sum := core.NewMatrix(len(q.Cost), 0)
	for j := range q.Cost {
		for _, part := range [2]*core.Matrix{p.Q, added} {
			if j < part.Columns {
				rows, values := part.Column(j)
				sum.Index, sum.Value = append(sum.Index, rows...), append(sum.Value, values...)
			}
		}
		sum.EndColumn()
	}
	q.Offset, q.Q = q.Offset+rest.Constant, sum.Canonical()
	deficit, err := convexity.Check(ctx, q)
	return deficit == 0 && err == nil
}

// Undo returns the original's point. At its cone's apex a replaced row has no multiplier, and gets 0.
func (c *Conic) Undo(v *core.Point) *core.Point {
	p := c.original
	m, n := p.Size()
	w := &core.Point{X: slices.Clone(v.X[:n]), Y: slices.Clone(v.Y[:m]), Z: slices.Clone(v.Z[:n])}
	for j, x := range w.X {
		w.X[j] = vector.Clamp(x, p.Lower[j], p.Upper[j])
	}
	for _, r := range c.replaced {
		heads, height, dual := 1, 0.0, 0.0
		if r.cone.Kind == core.Rotated {
			heads = 2
		}
		for i := r.cone.First; i < r.cone.First+heads; i++ {
			dual, height = dual+v.Y[i], height+c.rows[i].Constant
			for k, j := range c.rows[i].Index {
				height += c.rows[i].Value[k] * w.X[j]
			}
		}
		if height > 0 {
			w.Y[r.row] = -r.sign * dual / (2 * height)
		}
	}
	return w
}
