package lu

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// searched is how many rows and columns are looked at for a pivot (Zlatev 1980).
const searched = 4

// kernel is what the singletons leave: values by columns, and the pattern by rows.
type kernel struct {
	// A column has its entries of U first, and its columnCount active ones last.
	columns [][]entry
	largest []float64 // active magnitude, by column
	rows    [][]int32 // may still list columns that are no longer active

	entryStorage         []entry
	indexStorage         []int32
	byColumn, byRow      buckets
	activeColumns, width int // width is the largest possible count
	fill                 int // entries gained in all

	multiplier []float64 // by row: the pivot's column of L, and otherwise zero
	met        []int     // by row: the value of operations when a column last had it
}

func (e *elimination) active(c int32) []entry {
	return e.columns[c][len(e.columns[c])-int(e.columnCount[c]):]
}

// takeKernel eliminates until no column has a pivot left.
func (e *elimination) takeKernel(ctx context.Context) error {
	const betweenChecks = 1 << 20
	// Each entry is stored by rows and by columns, here and again in L or U.
	const bytesPerEntry = 48
	nextCheck := 0
	for e.loadKernel(); e.activeColumns > 0; {
		if e.operations >= nextCheck {
			nextCheck = e.operations + betweenChecks
			if err := cmp.Or(ctx.Err(), e.f.checkMemory(bytesPerEntry*int64(e.fill))); err != nil {
				return err
			}
		}
		e.eliminate(e.findPivot())
	}
	return nil
}

func (e *elimination) loadKernel() {
	m, n, entries := e.f.m, len(e.candidates), 0
	e.activeColumns, e.fill = 0, 0
	for c, count := range e.columnCount {
		if count > 0 {
			e.activeColumns++
			entries += e.f.a.Count(int(e.candidates[c]))
		}
	}
	if e.activeColumns == 0 {
		return
	}
	e.width = max(e.activeColumns, m-len(e.f.Basis))
	e.byColumn.reset(n, e.width)
	e.byRow.reset(m, e.width)
	e.columns, e.largest, e.rows = vector.Resize(e.columns, n), vector.Resize(e.largest, n), vector.Resize(e.rows, m)
	e.multiplier, e.met = vector.Resize(e.multiplier, m), vector.Resize(e.met, m)
	clear(e.met)

	const room = 3 // times its entries, for a row's or a column's fill
	e.entryStorage, e.indexStorage = vector.Resize(e.entryStorage, room*entries), vector.Resize(e.indexStorage, room*entries)
	entryStorage, indexStorage := e.entryStorage, e.indexStorage
	for i, count := range e.rowCount {
		if count > 0 {
			e.rows[i], indexStorage = indexStorage[:0:room*count], indexStorage[room*count:]
			e.byRow.file(int32(i), count)
		}
	}
	for c := range int32(n) {
		if e.columnCount[c] > 0 {
			size := room * e.f.a.Count(int(e.candidates[c]))
			e.loadColumn(c, entryStorage[:0:size])
			entryStorage = entryStorage[size:]
		}
	}
}

func (e *elimination) loadColumn(c int32, column []entry) {
	rows, values := e.column(c)
	for at, i := range rows {
		if !e.isActive(i) {
			column = append(column, entry{i, values[at]})
		}
	}
	for at, i := range rows {
		if e.isActive(i) {
			column, e.rows[i] = append(column, entry{i, values[at]}), append(e.rows[i], c)
		}
	}
	e.columns[c] = column
	e.review(c)
}

// review files a column that has changed, or gives it up if it has no pivot.
func (e *elimination) review(c int32) {
	largest := 0.0
	for _, a := range e.active(c) {
		if v := math.Abs(a.value); v > largest {
			largest = v
		}
	}
	if e.largest[c] = largest; largest >= e.smallest {
		e.byColumn.file(c, e.columnCount[c])
	} else {
		e.retire(c)
	}
}

func (e *elimination) retire(c int32) {
	for _, a := range e.active(c) {
		e.rowCount[a.index]--
		e.byRow.file(a.index, e.rowCount[a.index])
	}
	e.byColumn.remove(c)
	e.columnCount[c] = 0
	e.activeColumns--
}

// findPivot returns a large enough entry with a small product (r−1)(c−1) of its
// row's and column's counts, which bounds the fill (Markowitz 1957).
func (e *elimination) findPivot() (row, column int32) {
	best, bestShare, looked := math.MaxInt, 0.0, 0
	consider := func(c int32, a entry) {
		fill := int(e.rowCount[a.index]-1) * int(e.columnCount[c]-1)
		if size := math.Abs(a.value); fill <= best && size >= e.smallest {
			if share := size / e.largest[c]; share >= threshold && (fill < best || share > bestShare) {
				row, column, best, bestShare = a.index, c, fill, share
			}
		}
	}
	for count := int32(1); int(count) <= e.width; count++ {
		isEnough := func() bool {
			looked++
			return best <= int(count-1)*int(count-1) || best < math.MaxInt && looked >= searched
		}
		for c := e.byColumn.first(count); c < e.byColumn.items; c = e.byColumn.next[c] {
			for _, a := range e.active(c) {
				consider(c, a)
			}
			if isEnough() {
				return row, column
			}
		}
		for i := e.byRow.first(count); i < e.byRow.items; {
			for _, c := range e.activeRow(i) {
				if int(count-1)*int(e.columnCount[c]-1) < best {
					active := e.active(c)
					consider(c, active[find(active, i)])
				}
			}
			next := e.byRow.next[i]
			if best == math.MaxInt {
				e.byRow.remove(i) // it has no pivot until it changes, and is then filed again
			}
			if i = next; isEnough() {
				return row, column
			}
		}
	}
	return row, column
}

func (e *elimination) activeRow(i int32) []int32 {
	if len(e.rows[i]) > int(e.rowCount[i]) {
		e.rows[i] = slices.DeleteFunc(e.rows[i], func(c int32) bool { return e.columnCount[c] == 0 })
	}
	return e.rows[i]
}

func find(column []entry, row int32) int {
	at := 0
	for column[at].index != row {
		at++
	}
	return at
}

// take moves a row's entry from the active part of a column to its part of U.
func (e *elimination) take(row, c int32) float64 {
	active := e.active(c)
	at := find(active, row)
	active[0], active[at] = active[at], active[0]
	e.columnCount[c]--
	return active[0].value
}

func (e *elimination) eliminate(row, c int32) {
	f, others := e.f, e.activeRow(row)
	pivot := e.take(row, c)
	below := e.active(c)
	for _, a := range e.columns[c][:len(e.columns[c])-len(below)-1] {
		f.u.Append(a.index, a.value)
	}
	for at := range below {
		a := &below[at]
		a.value /= pivot
		e.multiplier[a.index] = a.value
		f.l.Append(a.index, a.value)
	}
	f.closeSlot(row, e.candidates[c], pivot)
	e.byRow.remove(row)
	for _, other := range others {
		if other != c {
			e.subtract(other, e.take(row, other), below)
			e.review(other)
		}
	}
	for _, a := range below {
		e.multiplier[a.index] = 0
	}
	e.retire(c)
}

// subtract takes factor times the pivot's column of L from column c.
func (e *elimination) subtract(c int32, factor float64, l []entry) {
	active := e.active(c)
	e.operations += 1 + len(active) + len(l)
	if len(l) == 0 {
		return
	}
	stamp, met, multiplier, kept := e.operations, e.met, e.multiplier, 0
	for _, a := range active {
		met[a.index] = stamp
		if a.value -= factor * multiplier[a.index]; math.Abs(a.value) > negligible {
			active[kept] = a
			kept++
		} else {
			e.cancel(a.index, c)
		}
	}
	finished := len(e.columns[c]) - len(active)
	column := e.columns[c][:finished+kept]
	for _, a := range l {
		if i := a.index; met[i] != stamp {
			column, e.rows[i] = append(column, entry{i, -factor * a.value}), append(e.rows[i], c)
			e.rowCount[i]++
		}
	}
	e.fill += len(column) - len(e.columns[c])
	e.columns[c], e.columnCount[c] = column, int32(len(column)-finished)
}

// cancel removes an entry from the pattern of its row.
func (e *elimination) cancel(i, c int32) {
	row := e.rows[i]
	last := len(row) - 1
	row[slices.Index(row, c)] = row[last]
	e.rows[i] = row[:last]
	e.rowCount[i]--
	e.byRow.file(i, e.rowCount[i])
}
