package expr

import (
	"container/heap"

	"github.com/dikin-solver/dikin/internal/core"
)

// Products implements core.Quadratic.
func (d *deferred) Products() [][]core.Product {
	f := d.parts
	for _, v := range f.nonlinear {
		if v != none && f.steps[v].degree > 2 {
			return nil
		}
	}
	known, all := map[int32]*core.Affine{}, make([][]core.Product, len(f.nonlinear))
	for k, v := range f.nonlinear {
		if v == none {
			continue
		}
		operands, weights := f.terms(&f.steps[v])
		for at, operand := range operands {
			s := &f.steps[operand]
			term := core.Product{Weight: weights[at], Left: f.affine(s.a, known)}
			if term.Right = term.Left; s.op == product {
				term.Right = f.affine(s.b, known)
			}
			all[k] = append(all[k], term)
		}
	}
	return all
}

// affine writes out a step of degree one.
func (f *functions) affine(root int32, known map[int32]*core.Affine) *core.Affine {
	if a := known[root]; a != nil {
		return a
	}
	a, weights, pending := new(core.Affine), map[int32]float64{root: 1}, &latestFirst{root}
	for pending.Len() > 0 {
		v := heap.Pop(pending).(int32)
		if int(v) < f.variables {
			a.Index, a.Value = append(a.Index, v), append(a.Value, weights[v])
			continue
		}
		a.Constant += weights[v] * f.steps[v].c
		operands, factors := f.terms(&f.steps[v])
		for k, operand := range operands {
			if _, waits := weights[operand]; !waits {
				heap.Push(pending, operand)
			}
			weights[operand] += weights[v] * factors[k]
		}
	}
	known[root] = a
	return a
}

// latestFirst is a heap of steps. In that order a shared sum has its whole weight when it is opened.
type latestFirst []int32

func (h *latestFirst) Len() int           { return len(*h) }
func (h *latestFirst) Less(i, j int) bool { return (*h)[i] > (*h)[j] }
func (h *latestFirst) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *latestFirst) Push(v any)         { *h = append(*h, v.(int32)) }

func (h *latestFirst) Pop() (v any) {
	v, *h = (*h)[len(*h)-1], (*h)[:len(*h)-1]
	return v
}
