package model

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// walker computes something for each node from its operands' results. It does not recurse,
// so an expression may be of any depth, and it visits a shared node once.
type walker[T any] struct {
	compute func(n *node, operands []T) T // n is nil for 0
	shared  map[*node]T
	pending []visit
	results []T
}

type visit struct {
	*node
	operands int // how many have been begun
}

func (n *node) operand(k int) (operand *node, exists bool) {
	switch {
	case n.atom != nil:
		if k < len(n.atom.members) {
			return n.atom.members[k], true
		}
	case k == 0:
		return n.a, true
	case k == 1:
		return n.b, true
	}
	return nil, false
}

func (w *walker[T]) walk(root *node) T {
	w.results = w.results[:0]
	for w.begin(root); len(w.pending) > 0; {
		top := &w.pending[len(w.pending)-1]
		if next, exists := top.operand(top.operands); exists {
			top.operands++
			w.begin(next)
			continue
		}
		first := len(w.results) - top.operands
		result := w.compute(top.node, w.results[first:])
		if top.uses > 1 {
			if w.shared == nil {
				w.shared = map[*node]T{}
			}
			w.shared[top.node] = result
		}
		w.results, w.pending = append(w.results[:first], result), w.pending[:len(w.pending)-1]
	}
	return w.results[0]
}

func (w *walker[T]) begin(n *node) {
	if n == nil || n.kind < sum {
		w.results = append(vector.Grow(w.results, 1), w.compute(n, nil))
	} else if known, is := w.shared[n]; is {
		w.results = append(vector.Grow(w.results, 1), known)
	} else {
		w.pending = append(vector.Grow(w.pending, 1), visit{node: n})
	}
}

// value carries out an operation.
func (n *node) value(operands []float64) float64 {
	switch n.kind {
	case sum:
		return operands[0] + n.c*operands[1]
	case product:
		return operands[0] * operands[1]
	case quotient:
		return operands[0] / operands[1]
	case power:
		return math.Pow(operands[0], n.c)
	case function:
		return n.op.Of(operands[0])
	case maximum:
		return slices.Max(operands)
	case norm:
		length := 0.0
		for _, v := range operands {
			length = math.Hypot(length, v)
		}
		return length
	}
	return n.c
}
