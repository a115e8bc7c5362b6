package expr

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// hessianPlan computes the lower triangle of Σ κ·∇u∇vᵀ row by row, as a sparse
// matrix product does (Gustavson 1978), so it needs no memory for each multiplication.
//
// The u and v are bases. A workspace's curvature holds each κ: at u for ∇u∇uᵀ,
// which all functions of u share, and past those, by step, for the mixed products.
type hessianPlan struct {
	curved []int32 // the steps with second derivatives

	updateStart []int // by row
	updates     []update

	start  []int // by row
	column []int32
}

// update adds curvature[kappa]·gradient[entry]·gradient[from:to] to a row.
type update struct{ kappa, entry, from, to int32 }

// outer is the product ∇u∇vᵀ.
type outer struct{ kappa, u, v int32 }

// planHessian returns nil past the allowance.
func planHessian(p *program, g *gradientPlan, needs []uint8, within *allowance) *hessianPlan {
	h := &hessianPlan{}
	products := h.listProducts(p, g, needs)
	if !h.listUpdates(products, g, p.variables, within) || !h.findPattern(g, p.variables, within) {
		return nil
	}
	return h
}

func (h *hessianPlan) listProducts(p *program, g *gradientPlan, needs []uint8) (products []outer) {
	isSquared := make([]bool, len(p.steps))
	for v := range p.steps {
		s := &p.steps[v]
		aa, ab, bb := s.op.curvature()
		if needs[v]&hasAdjoint == 0 || !aa && !ab {
			continue
		}
		h.curved = append(h.curved, int32(v))
		a, b := g.base[s.a], g.base[s.b]
		isSquared[a] = isSquared[a] || aa || ab && a == b
		isSquared[b] = isSquared[b] || bb
		if kappa := int32(len(p.steps) + v); ab && a != b {
			products = append(vector.Grow(products, 2), outer{kappa, a, b}, outer{kappa, b, a})
		}
	}
	for u, squared := range isSquared {
		if squared {
			products = append(vector.Grow(products, 1), outer{int32(u), int32(u), int32(u)})
		}
	}
	return products
}

// each visits the rows in which the product reaches the lower triangle.
func (o outer) each(g *gradientPlan, visit func(row int32, u update)) {
	from, end := g.start[o.v], g.start[o.v+1]
	to := from
	for entry := g.start[o.u]; entry < g.start[o.u+1]; entry++ {
		row := g.index[entry]
		for to < end && g.index[to] <= row {
			to++
		}
		if to > from {
			visit(row, update{o.kappa, entry, from, to})
		}
	}
}

func (h *hessianPlan) listUpdates(products []outer, g *gradientPlan, n int, within *allowance) bool {
	next := make([]int, n+2)
	count := 0
	for _, o := range products {
		before := count
		o.each(g, func(row int32, _ update) {
			next[row+2]++
			count++
		})
		if !within.spend(count - before) {
			return false
		}
	}
	for i := range n {
		next[i+2] += next[i+1]
	}
	h.updates = make([]update, count)
	for _, o := range products {
		o.each(g, func(row int32, u update) {
			h.updates[next[row+1]] = u
			next[row+1]++
		})
	}
	h.updateStart = next[:n+1]
	return true
}

func (h *hessianPlan) findPattern(g *gradientPlan, n int, within *allowance) bool {
	h.start = make([]int, n+1)
	h.column = make([]int32, 0, min(len(h.updates), 4*n))
	seenIn := make([]int32, n) // the last row with this column, counted from 1
	for i := range n {
		for _, u := range h.updates[h.updateStart[i]:h.updateStart[i+1]] {
			h.column = vector.Grow(h.column, int(u.to-u.from))
			for _, j := range g.index[u.from:u.to] {
				if seenIn[j] != int32(i+1) {
					seenIn[j] = int32(i + 1)
					h.column = append(h.column, j)
				}
			}
			if len(h.column)-h.start[i] > i { // the row is full
				break
			}
		}
		if !within.spend(len(h.column) - h.start[i]) {
			return false
		}
		slices.Sort(h.column[h.start[i]:])
		h.start[i+1] = len(h.column)
	}
	return true
}

// secondOrder is a tape that has a Hessian.
type secondOrder struct{ *tape }

func (t secondOrder) HessianPattern() (rows, columns []int) {
	h := t.hessian
	rows, columns = make([]int, len(h.column)), make([]int, len(h.column))
	for i := range t.variables {
		for k := h.start[i]; k < h.start[i+1]; k++ {
			rows[k], columns[k] = i, int(h.column[k])
		}
	}
	return rows, columns
}

// minDenseRun is the length from which a vector kernel repays its call.
const minDenseRun = 8

func (t secondOrder) Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64) {
	w := t.acquire(x)
	defer t.release(w)
	t.differentiate(w)
	t.backward(w, objectiveWeight, rowWeights)
	t.findCurvature(w)
	h, index, gradient, row := t.hessian, t.gradients.index, w.gradient, w.row
	for i := range t.variables {
		for _, u := range h.updates[h.updateStart[i]:h.updateStart[i+1]] {
			kappa := w.curvature[u.kappa]
			if kappa == 0 {
				continue
			}
			factor, columns, slopes := kappa*gradient[u.entry], index[u.from:u.to], gradient[u.from:u.to]
			if last := len(columns) - 1; last >= minDenseRun && int(columns[last]-columns[0]) == last {
				vector.AddScaled(row[columns[0]:columns[last]+1], factor, slopes)
				continue
			}
			for k, j := range columns {
				row[j] += factor * slopes[k]
			}
		}
		for k := h.start[i]; k < h.start[i+1]; k++ {
			j := h.column[k]
			values[k], row[j] = row[j], 0
		}
	}
}

// findCurvature computes each κ = v̄·φ_ab·scale[a]·scale[b].
func (t *tape) findCurvature(w *workspace) {
	base, scale := t.gradients.base, w.scale
	squared, mixed := w.curvature[:len(t.steps)], w.curvature[len(t.steps):]
	clear(w.curvature)
	for _, v := range t.hessian.curved {
		s, bar := &t.steps[v], w.adjoint[v]
		if bar == 0 {
			continue
		}
		a := scale[s.a]
		if s.op.isUnary() {
			squared[base[s.a]] += bar * w.partial[s.at+byAA] * a * a
			continue
		}
		b := scale[s.b]
		kappa := bar * a * b
		if s.op != product {
			d := (*partials)(w.partial[s.at:])
			squared[base[s.a]] += times(d[byAA], bar*a*a)
			squared[base[s.b]] += times(d[byBB], bar*b*b)
			kappa *= d[byAB]
		}
		if base[s.a] == base[s.b] {
			squared[base[s.a]] += 2 * kappa
		} else {
			mixed[v] = kappa
		}
	}
}
