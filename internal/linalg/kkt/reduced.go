package kkt

//go:generate go run -C ../../assembler . linalg/kkt

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/isa"
)

// reduced is the matrix that is factored, S = C − B·E⁻¹·Bᵀ, where E is the
// diagonal of the eliminated vertices, B their border and C the kept part of K.
// S is never stored: the factorisation asks for its columns.
type reduced struct {
	kept, eliminated []int32 // the vertices, by place in the factor and by column of B

	border       core.Matrix // B, with ascending rows
	borderOrigin []int32     // each entry's index in A
	crossings    core.Matrix // E⁻¹·Bᵀ, with its rows by vertex
	tails        []tail      // for each of its entries

	core       core.Matrix // C's strict lower triangle
	coreOrigin []int32     // each entry's index in A, or the complement of its index in Q

	qDiagonal    []float64 // nil for an LP
	keptDiagonal []float64
	inverse      []float64 // E⁻¹, by vertex
}

// tail is the entries of a column of B that lie below one of them: from, and to.
type tail = [2]int32

func newReduced(plan *Plan, position []int32) reduced {
	st := plan.structure
	r := reduced{kept: make([]int32, len(position)), eliminated: make([]int32, 0, st.vertices()-len(position))}
	// place is a kept vertex's place in the factor, or the complement of its column in B.
	place := make([]int32, st.vertices())
	r.border = core.Matrix{Rows: len(position), Start: make([]int, 1, cap(r.eliminated)+1)}
	for vertex, number := range plan.number {
		if number >= 0 {
			place[vertex], r.kept[position[number]] = position[number], int32(vertex)
		} else {
			r.eliminated = append(r.eliminated, int32(vertex))
		}
	}
	groupByDegree(r.eliminated, st)
	for e, vertex := range r.eliminated {
		place[vertex], r.border.Start = ^int32(e), append(r.border.Start, r.border.Nonzeros()+st.degree(int(vertex)))
		r.border.Columns++
	}
	size := r.border.Nonzeros()
	r.border.Index, r.border.Value = make([]int32, size), make([]float64, size)
	r.borderOrigin, r.tails = make([]int32, size), make([]tail, 0, size)
	r.crossings, r.core = *core.NewMatrix(st.vertices(), len(r.kept)), *core.NewMatrix(len(r.kept), len(r.kept))
	r.crossings.Index, r.crossings.Value = make([]int32, 0, size), make([]float64, size)
	filled := make([]int32, len(r.eliminated))
	for k, vertex := range r.kept {
		st.neighbours(int(vertex), func(neighbour, origin int32) {
			if other := place[neighbour]; other < 0 {
				e := ^other
				at := int32(r.border.Start[e]) + filled[e]
				filled[e]++
				r.border.Index[at], r.borderOrigin[at] = int32(k), origin
				r.crossings.Index, r.tails = append(r.crossings.Index, neighbour), append(r.tails, tail{at + 1, int32(r.border.Start[e+1])})
			} else if int(other) > k {
				r.core.Index, r.coreOrigin = append(r.core.Index, other), append(r.coreOrigin, origin)
			}
		})
		r.crossings.Start[k+1], r.core.Start[k+1] = len(r.tails), len(r.core.Index)
	}
	r.core.Value = make([]float64, len(r.core.Index))
	r.keptDiagonal, r.inverse = make([]float64, len(r.kept)), make([]float64, st.vertices())
	if st.q.Nonzeros() > 0 {
		r.qDiagonal = make([]float64, st.q.Columns)
	}
	return r
}

// groupByDegree sorts nearby vertices by their degree, so that the processor can
// predict the ends of the short loops over them.
func groupByDegree(vertices []int32, st *structure) {
	const window, longest = 1024, 15
	var given [window]int32
	for part := range slices.Chunk(vertices, window) {
		var next [longest + 2]int
		for _, vertex := range given[:copy(given[:], part)] {
			next[min(st.degree(int(vertex)), longest)+1]++
		}
		for degree := range longest {
			next[degree+1] += next[degree]
		}
		for _, vertex := range given[:len(part)] {
			place := &next[min(st.degree(int(vertex)), longest)]
			part[*place] = vertex
			*place++
		}
	}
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

// vectorised is read by the kernel.
var vectorised = isa.InUse >= isa.Vector

// AddColumn implements ldl.Source, and sets the column of crossings.
func (r *reduced) AddColumn(k int, column []float64) {
	column[k] += r.keptDiagonal[k]
	for at, end := r.core.Start[k], r.core.Start[k+1]; at < end; at++ {
		column[r.core.Index[at]] += r.core.Value[at]
	}
	from, to := r.crossings.Start[k], r.crossings.Start[k+1]
	if from == to {
		return
	}
	crossed, weights, tails := r.crossings.Index[from:to], r.crossings.Value[from:to], r.tails[from:to]
	index, value := r.border.Index, r.border.Value
	c, diagonal := subtractCliquesKernel(crossed, weights, column[:r.border.Rows], r.inverse, tails, index, value)
	for ; c < len(crossed); c++ {
		entry := value[tails[c][0]-1]
		weights[c] = entry * r.inverse[crossed[c]]
		diagonal += weights[c] * entry
		for at := tails[c][0]; at < tails[c][1]; at++ {
			column[index[at]] -= weights[c] * value[at]
		}
	}
	column[k] -= diagonal
}
