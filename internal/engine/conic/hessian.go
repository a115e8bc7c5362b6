package conic

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// hessian is Q plus the matrix inequalities' Schur complements.
type hessian struct {
	core.Matrix
	q      *core.Matrix
	shares [][]share   // by variable
	work   [][]float64 // by thread
}

// share is a row of one Schur complement.
type share struct {
	*schur
	row int
}

func newHessian(q *core.Matrix, columns int, cones []*semidefinite) *hessian {
	h := &hessian{Matrix: *core.NewMatrix(columns, 0), q: q, shares: make([][]share, q.Columns)}
	largest := 0
	for _, c := range cones {
		for row, j := range c.variables {
			h.shares[j] = append(h.shares[j], share{&c.schur, row})
		}
		largest = max(largest, len(c.variables))
	}
	h.Index = make([]int32, 0, largest*largest+q.Nonzeros())
	seenBy := vector.Filled(q.Columns, int32(-1))
	for j := range columns {
		first := len(h.Index)
		add := func(rows []int32) {
			for _, i := range rows {
				if seenBy[i] != int32(j) {
					seenBy[i], h.Index = int32(j), append(h.Index, i)
				}
			}
		}
		if j < q.Columns {
			for _, s := range h.shares[j] {
				add(s.ascending)
			}
			rows, _ := q.Column(j)
			if add(rows); !slices.IsSorted(h.Index[first:]) {
				slices.Sort(h.Index[first:])
			}
		}
		h.EndColumn()
	}
	h.Value = make([]float64, len(h.Index))
	return h
}

// assemble sums each column in a dense vector.
func (h *hessian) assemble(threads *pool.Pool) {
	const columnsOfTask = 64
	n := h.q.Columns
	for len(h.work) < threads.Threads() {
		h.work = append(h.work, make([]float64, n))
	}
	threads.Spread((n+columnsOfTask-1)/columnsOfTask, func(task, thread int) {
		sum := h.work[thread]
		for j := task * columnsOfTask; j < min(n, (task+1)*columnsOfTask); j++ {
			rows, values := h.q.Column(j)
			if shares := h.shares[j]; len(shares) == 1 && len(rows) == 0 {
				_, values = h.Column(j)
				row := shares[0].m.Row(shares[0].row)
				for k, at := range shares[0].rank[:len(row)] {
					values[at] = row[k]
				}
				continue
			}
			for k, i := range rows {
				sum[i] = values[k]
			}
			for _, s := range h.shares[j] {
				row := s.m.Row(s.row)
				for k, i := range s.variables[:len(row)] {
					sum[i] += row[k]
				}
			}
			rows, values = h.Column(j)
			for k, i := range rows {
				values[k], sum[i] = sum[i], 0
			}
		}
	})
}
