// Package lu keeps a sparse factorisation of a simplex basis while its columns
// are replaced one by one.
//
// The basis B is m columns of a matrix whose last m columns are a diagonal, the
// logicals. It is factored as LU by singleton passes and Markowitz's rule (Suhl
// and Suhl 1990), and each replacement adds a row transformation R (Forrest and
// Tomlin 1972), so that Rₖ⋯R₁L⁻¹B = U.
//
// A position is a column of B. A slot is a row and column of U, in the order that
// makes U triangular: a replacement retires one slot and opens a new last one.
package lu

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// The matrix is taken to be scaled, so that these can be absolute.
const (
	negligible = 1e-14 // an entry this small is what cancellation left
	singular   = 1e-11 // a basis has no smaller pivot
	doubtful   = 1e-4  // a column that need not be chosen has no smaller pivot
)

// Vector is a sparse vector, in any order and without repeats.
type Vector struct {
	Index []int32
	Value []float64
}

// Clear removes all entries.
func (v *Vector) Clear() { v.Index, v.Value = v.Index[:0], v.Value[:0] }

// Append adds an entry.
func (v *Vector) Append(i int32, value float64) {
	v.Index, v.Value = append(v.Index, i), append(v.Value, value)
}

// Factor is a factored basis.
type Factor struct {
	// Basis is the column in each position. Choose and Refactor reorder it.
	Basis []int32

	a           *core.Matrix
	m           int
	checkMemory func(bytes int64) error

	l, lRows, u core.Matrix // by slots, without their diagonals
	uRows       [][]entry
	uRowStorage []entry
	diagonal    []float64   // of U
	r           core.Matrix // column k is the row transformation that opened slot m+k
	retired     []int32     // the slot that it retired

	slotOfRow, rowOfSlot           []int32
	slotOfPosition, positionOfSlot []int32 // a retired slot has position none

	work        accumulator
	spike       Vector // the last entering column, before the solve with U
	spare       Vector
	elimination elimination

	// Operation counts: of the factorisation, and of what updates have added to solves since.
	factorCost, updateCost int
}

type entry struct {
	index int32
	value float64
}

const none = -1

// New returns a Factor for bases of a. It has no basis until Choose is called.
// A factorisation that grows asks checkMemory now and then, and ends on its error.
func New(a *core.Matrix, checkMemory func(bytes int64) error) *Factor {
	m := a.Rows
	slots := m + mostUpdates(m)
	return &Factor{a: a, m: m, checkMemory: checkMemory, work: newAccumulator(slots), uRows: make([][]entry, slots),
		Basis: make([]int32, 0, m), diagonal: make([]float64, 0, slots),
		slotOfRow: make([]int32, m), rowOfSlot: make([]int32, 0, m),
		slotOfPosition: make([]int32, m), positionOfSlot: make([]int32, slots)}
}

// Choose factors a basis of as many of the candidates as are safely independent,
// completed by logicals. An error, the context's or checkMemory's, leaves no basis.
func (f *Factor) Choose(ctx context.Context, candidates []int32) error {
	return f.factor(ctx, candidates, true)
}

// Refactor factors the basis anew. Logicals replace any columns that depend on the others.
func (f *Factor) Refactor(ctx context.Context) error {
	return f.factor(ctx, slices.Clone(f.Basis), false)
}

func (f *Factor) factor(ctx context.Context, columns []int32, choosing bool) error {
	f.Basis, f.rowOfSlot, f.diagonal, f.retired = f.Basis[:0], f.rowOfSlot[:0], f.diagonal[:0], f.retired[:0]
	for _, t := range []*core.Matrix{&f.l, &f.u, &f.r} {
		*t = core.Matrix{Rows: f.m, Start: append(t.Start[:0], 0), Index: t.Index[:0], Value: t.Value[:0]}
	}
	for i := range f.slotOfRow {
		f.slotOfRow[i] = none
	}
	e := &f.elimination
	e.load(f, columns, choosing)
	e.takeSingletons()
	if err := e.takeKernel(ctx); err != nil {
		return err
	}
	for i, slot := range f.slotOfRow {
		if slot == none {
			logical := f.a.Columns - f.m + i
			f.closeSlot(int32(i), int32(logical), f.a.Value[f.a.Start[logical]])
		}
	}
	f.index()
	// A factorisation touches each entry many times over, where a solve does so once.
	const passes = 50
	f.factorCost, f.updateCost = passes*(f.m+f.l.Nonzeros()+f.u.Nonzeros())+2*e.operations, 0
	return nil
}

// closeSlot makes a pivot, and the entries appended to L and U since the last, the next slot.
func (f *Factor) closeSlot(row, column int32, pivot float64) {
	f.slotOfRow[row] = int32(len(f.Basis))
	f.Basis, f.rowOfSlot, f.diagonal = append(f.Basis, column), append(f.rowOfSlot, row), append(f.diagonal, pivot)
	f.l.EndColumn()
	f.u.EndColumn()
}

// index renames the rows of L and U by their slots, and stores both by rows too.
func (f *Factor) index() {
	for _, rows := range [][]int32{f.l.Index, f.u.Index} {
		for at, i := range rows {
			rows[at] = f.slotOfRow[i]
		}
	}
	f.l.TransposeInto(&f.lRows)

	const room = 2 // for the entries that updates add to a row
	counts := f.slotOfPosition
	clear(counts)
	for _, k := range f.u.Index {
		counts[k]++
	}
	f.uRowStorage = vector.Resize(f.uRowStorage, f.u.Nonzeros()+room*f.m)
	storage := f.uRowStorage
	for k, count := range counts {
		f.uRows[k], storage = storage[:0:count+room], storage[count+room:]
	}
	for k := range int32(f.m) {
		f.addToRows(k)
		f.slotOfPosition[k], f.positionOfSlot[k] = k, k
	}
}

// addToRows enters a column of U in the rows.
func (f *Factor) addToRows(slot int32) {
	rows, values := f.u.Column(int(slot))
	for at, k := range rows {
		f.uRows[k] = append(f.uRows[k], entry{slot, values[at]})
	}
}
