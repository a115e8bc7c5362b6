package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A dependency is a y ≠ 0 on the equations with Aᵀy = 0. Each column is one condition on
// y: with one unknown it makes that zero, and with two it fixes their ratio. Following
// only those is elimination without fill, and finds the dependent row of each network.

// multipliers is a union-find forest of rows, in which yᵢ = ratio[i]·y[parent[i]].
type multipliers struct {
	parent   []int32
	ratio    []float64
	zero     []bool // of a root: y is zero on its tree
	unknowns int    // the roots that are not zero
}

// root returns the r and λ with yᵢ = λ·y[r], halving the path on the way.
func (y *multipliers) root(i int32) (int32, float64) {
	ratio := 1.0
	for p := y.parent[i]; p != i; p = y.parent[i] {
		y.parent[i], y.ratio[i] = y.parent[p], y.ratio[i]*y.ratio[p]
		i, ratio = y.parent[i], ratio*y.ratio[i]
	}
	return i, ratio
}

// impose applies a column's condition, and reports false if it has too many unknowns as yet.
func (y *multipliers) impose(column []entry) bool {
	var unknowns [2]entry // roots, and their coefficients
	n := 0
	for _, e := range column {
		root, ratio := y.root(e.index)
		switch term := e.value * ratio; {
		case y.zero[root]:
		case n > 0 && unknowns[n-1].index == root:
			if unknowns[n-1].value = difference(unknowns[n-1].value, -term); unknowns[n-1].value == 0 {
				n--
			}
		case n == 2 && unknowns[0].index == root:
			if unknowns[0].value = difference(unknowns[0].value, -term); unknowns[0].value == 0 {
				unknowns[0], n = unknowns[1], 1
			}
		case n == 2:
			return false
		default:
			unknowns[n] = entry{index: root, value: term}
			n++
		}
	}
	switch a, b := unknowns[0], unknowns[1]; n {
	case 1:
		y.zero[a.index] = true
		y.unknowns--
	case 2:
		// The root keeps the larger multiplier, so that its row follows stably from the others.
		if math.Abs(a.value) > math.Abs(b.value) {
			a, b = b, a
		}
		y.parent[b.index], y.ratio[b.index] = a.index, -a.value/b.value
		y.unknowns--
	}
	return true
}

// removeDependentRows removes one equation of each dependency that it can find cheaply.
// Its dual is zero, so there is nothing to undo. The engine copes with the others.
func (s *reducer) removeDependentRows() {
	if s.err != nil {
		return
	}
	y := s.findMultipliers()
	if y.unknowns == 0 {
		return
	}
	type sum struct{ rhs, size float64 }
	sums := make([]sum, len(y.parent))
	for i := range y.parent {
		if root, ratio := y.root(int32(i)); !y.zero[root] {
			term := ratio * s.rowLower[i]
			sums[root].rhs += term
			sums[root].size += math.Abs(term) + math.Abs(ratio)*s.shifted[i]
		}
	}
	s.rule = dependentRowRule
	for i, sum := range sums {
		switch miss := math.Abs(sum.rhs); {
		case y.parent[i] != int32(i) || y.zero[i]:
		case miss > contradiction*sum.size:
			s.stop(ErrInfeasible)
		case miss <= rounding*sum.size:
			s.removeRow(int32(i))
		}
	}
	var step dependencies
	for i := range y.parent {
		if root, ratio := y.root(int32(i)); root != int32(i) && s.rows.state[root].removed {
			step = append(vector.Grow(step, 1), dependency{int32(i), root, ratio})
		}
	}
	record(s.Reduction, dependenciesStep, &s.dependencies, step)
}

// dependency is the multiplier of a kept row in the combination that cancels a removed one.
type dependency struct {
	kept, gone int32
	ratio      float64
}

type dependencies []dependency

// redo hands the duals of the removed rows to the kept ones.
func (d dependencies) redo(v *core.Point) {
	for _, e := range d {
		v.Y[e.kept] -= e.ratio * v.Y[e.gone]
	}
}

// dependencyPasses is how often a column with too many unknowns is tried.
const dependencyPasses = 3

func (s *reducer) findMultipliers() *multipliers {
	m := len(s.rowLower)
	y := &multipliers{make([]int32, m), make([]float64, m), make([]bool, m), 0}
	for i := range int32(m) {
		y.parent[i], y.ratio[i], y.zero[i] = i, 1, s.rows.state[i].removed || !s.isEquation(i)
		if !y.zero[i] {
			y.unknowns++
		}
	}
	waiting := s.columns.kept()
	for range dependencyPasses {
		left := waiting[:0]
		for _, j := range waiting {
			column := s.columns.list[j]
			if y.unknowns == 0 || s.stopped(len(column)) {
				y.unknowns = 0
				return y
			}
			if !y.impose(column) {
				left = append(left, j)
			}
		}
		waiting = left
	}
	for _, j := range waiting {
		for _, e := range s.columns.list[j] {
			root, _ := y.root(e.index)
			y.zero[root] = true
		}
	}
	return y
}
