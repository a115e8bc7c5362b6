package lu

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// threshold is the least share of its column's largest entry that a pivot has.
const threshold = 0.1

// elimination is the workspace of one factorisation. Its columns are numbered by
// their place among the candidates, and its rows are the matrix's.
type elimination struct {
	f          *Factor
	candidates []int32
	choosing   bool    // the candidates are not known to be a basis
	smallest   float64 // pivot
	operations int

	// The entries in rows and columns that are still active. A column that is not has none.
	rowCount, columnCount []int32

	rowStart []int   // the candidates' pattern by rows
	rowIndex []int32 // with rowStart
	queue    []int32

	kernel
}

func (e *elimination) column(c int32) ([]int32, []float64) { return e.f.a.Column(int(e.candidates[c])) }

func (e *elimination) row(i int32) []int32 { return e.rowIndex[e.rowStart[i]:e.rowStart[i+1]] }

func (e *elimination) isActive(row int32) bool { return e.f.slotOfRow[row] == none }

func (e *elimination) load(f *Factor, candidates []int32, choosing bool) {
	e.f, e.candidates, e.choosing, e.smallest, e.operations = f, candidates, choosing, singular, 0
	if choosing {
		e.smallest = doubtful
	}
	e.rowCount, e.columnCount = vector.Resize(e.rowCount, f.m), vector.Resize(e.columnCount, len(candidates))
	clear(e.rowCount)
	for c := range candidates {
		rows, _ := e.column(int32(c))
		e.columnCount[c] = int32(len(rows))
		for _, i := range rows {
			e.rowCount[i]++
		}
	}
	// Each row is filled from its end, which leaves rowStart at its start.
	e.rowStart = vector.Resize(e.rowStart, f.m+1)
	total := 0
	for i, count := range e.rowCount {
		total += int(count)
		e.rowStart[i] = total
	}
	e.rowStart[f.m], e.rowIndex = total, vector.Resize(e.rowIndex, total)
	for c := range candidates {
		rows, _ := e.column(int32(c))
		for _, i := range rows {
			e.rowStart[i]--
			e.rowIndex[e.rowStart[i]] = int32(c)
		}
	}
}

// takeSingletons takes the pivots that are alone in their column or row, and so
// change no other entry. Most of a basis is usually that.
func (e *elimination) takeSingletons() {
	e.queueSingletons(e.columnCount)
	for next := 0; next < len(e.queue); next++ {
		e.takeColumnSingleton(e.queue[next])
	}
	e.queueSingletons(e.rowCount)
	for next := 0; next < len(e.queue); next++ {
		e.takeRowSingleton(e.queue[next])
	}
}

func (e *elimination) queueSingletons(counts []int32) {
	e.queue = e.queue[:0]
	for k, count := range counts {
		if count == 1 {
			e.queue = append(e.queue, int32(k))
		}
	}
}

func (e *elimination) takeColumnSingleton(c int32) {
	if e.columnCount[c] != 1 {
		return
	}
	rows, values := e.column(c)
	at := 0
	for !e.isActive(rows[at]) {
		at++
	}
	if math.Abs(values[at]) < e.smallest {
		return
	}
	e.takeUnchanged(c, at)
	for _, other := range e.row(rows[at]) {
		if e.columnCount[other] > 0 {
			if e.columnCount[other]--; e.columnCount[other] == 1 {
				e.queue = append(e.queue, other)
			}
		}
	}
}

func (e *elimination) takeRowSingleton(i int32) {
	if e.rowCount[i] != 1 {
		return
	}
	var c int32
	for _, c = range e.row(i) {
		if e.columnCount[c] > 0 {
			break
		}
	}
	// In a basis this pivot is forced, and is stable since nothing is updated.
	// Among candidates another row may serve the column better.
	rows, values := e.column(c)
	pivot, least := 0, e.smallest
	for at, row := range rows {
		if row == i {
			pivot = at
		} else if e.choosing && e.isActive(row) {
			least = max(least, threshold*math.Abs(values[at]))
		}
	}
	if math.Abs(values[pivot]) < least {
		return
	}
	e.takeUnchanged(c, pivot)
	for _, row := range rows {
		if e.isActive(row) {
			if e.rowCount[row]--; e.rowCount[row] == 1 {
				e.queue = append(e.queue, row)
			}
		}
	}
}

// takeUnchanged pivots on an entry of a column that no elimination has changed.
func (e *elimination) takeUnchanged(c int32, pivot int) {
	rows, values := e.column(c)
	for at, i := range rows {
		if !e.isActive(i) {
			e.f.u.Append(i, values[at])
		} else if at != pivot {
			e.f.l.Append(i, values[at]/values[pivot])
		}
	}
	e.columnCount[c], e.rowCount[rows[pivot]] = 0, 0
	e.f.closeSlot(rows[pivot], e.candidates[c], values[pivot])
}
