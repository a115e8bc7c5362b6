package kkt

import "github.com/dikin-solver/dikin/internal/core"

// reduced is the matrix that is factored, S = C − B·E⁻¹·Bᵀ, where E is the
// diagonal of the eliminated vertices, B their border and C the kept part of K.
// S is never stored: the factorisation asks for its columns.
type reduced struct {
	kept, eliminated []int32 // the vertices, by place in the factor and by column of B

	border       core.Matrix // B, with ascending rows
	borderOrigin []int32     // each entry's index in A
	crossStart   []int       // B by rows
	crossings    []crossing

	core       core.Matrix // C's strict lower triangle
	coreOrigin []int32     // each entry's index in A, or the complement of its index in Q

	qDiagonal    []float64 // empty for an LP
	keptDiagonal []float64
	inverse      []float64 // E⁻¹
}

// crossing is an entry of B, with the end of its column.
type crossing struct{ column, at, end int32 }

func newReduced(plan *Plan, position []int32) reduced {
	st := plan.structure
	r := reduced{kept: make([]int32, len(position)), eliminated: make([]int32, 0, st.vertices()-len(position))}
	// place is a kept vertex's place in the factor, or the complement of its column in B.
	place := make([]int32, st.vertices())
	r.border = core.Matrix{Rows: len(position), Start: make([]int, 1, cap(r.eliminated)+1)}
	for vertex, number := range plan.number {
		if number >= 0 {
			place[vertex], r.kept[position[number]] = position[number], int32(vertex)
			continue
		}
		place[vertex], r.eliminated = ^int32(len(r.eliminated)), append(r.eliminated, int32(vertex))
		r.border.Start = append(r.border.Start, r.border.Nonzeros()+st.degree(vertex))
		r.border.Columns++
	}
	size := r.border.Nonzeros()
	r.border.Index, r.border.Value = make([]int32, size), make([]float64, size)
	r.borderOrigin, r.crossings = make([]int32, size), make([]crossing, 0, size)
	r.crossStart, r.core = make([]int, len(r.kept)+1), *core.NewMatrix(len(r.kept), len(r.kept))
	filled := make([]int32, len(r.eliminated))
	for k, vertex := range r.kept {
		st.neighbours(int(vertex), func(neighbour, origin int32) {
			if other := place[neighbour]; other < 0 {
				e := ^other
				at := int32(r.border.Start[e]) + filled[e]
				filled[e]++
				r.border.Index[at], r.borderOrigin[at] = int32(k), origin
				r.crossings = append(r.crossings, crossing{e, at, int32(r.border.Start[e+1])})
			} else if int(other) > k {
				r.core.Index, r.coreOrigin = append(r.core.Index, other), append(r.coreOrigin, origin)
			}
		})
		r.crossStart[k+1], r.core.Start[k+1] = len(r.crossings), len(r.core.Index)
	}
	r.core.Value = make([]float64, len(r.core.Index))
	r.keptDiagonal, r.inverse = make([]float64, len(r.kept)), make([]float64, len(r.eliminated))
	if st.q.Nonzeros() > 0 {
		r.qDiagonal = make([]float64, st.q.Columns)
	}
	return r
}

func (r *reduced) load(a, q *core.Matrix) {
	for at, origin := range r.borderOrigin {
		r.border.Value[at] = a.Value[origin]
	}
	for at, origin := range r.coreOrigin {
		if origin >= 0 {
			r.core.Value[at] = a.Value[origin]
		} else {
			r.core.Value[at] = -q.Value[^origin]
		}
	}
	for j := range r.qDiagonal {
		r.qDiagonal[j] = q.Diagonal(j)
	}
}

// AddColumn implements ldl.Source.
func (r *reduced) AddColumn(k int, column []float64) {
	diagonal := r.keptDiagonal[k]
	rows, values := r.core.Column(k)
	for at, i := range rows {
		column[i] += values[at]
	}
	index, value, inverse := r.border.Index, r.border.Value, r.inverse
	for _, c := range r.crossings[r.crossStart[k]:r.crossStart[k+1]] {
		weight := value[c.at] * inverse[c.column]
		diagonal -= weight * value[c.at]
		rows := index[c.at+1 : c.end]
		values := value[c.at+1:][:len(rows)]
		for at, i := range rows {
			column[i] -= weight * values[at]
		}
	}
	column[k] += diagonal
}
