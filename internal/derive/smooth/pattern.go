package smooth

import (
	"fmt"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

func checkPattern(rows, columns []int, m, n int, lower bool) error {
	if len(rows) != len(columns) {
		return fmt.Errorf("there are %d rows but %d columns", len(rows), len(columns))
	}
	for k, i := range rows {
		switch j := columns[k]; {
		case i < 0 || i >= m || j < 0 || j >= n:
			return fmt.Errorf("entry %d is at row %d, column %d, outside the %d×%d matrix", k, i, j, m, n)
		case lower && i < j:
			return fmt.Errorf("entry %d is at row %d, column %d, above the diagonal; list the lower triangle only", k, i, j)
		}
	}
	return nil
}

// merge returns the canonical matrix a with zeros added at the given places, and
// where each of those is stored.
func merge(a *core.Matrix, rows, columns []int) (merged *core.Matrix, slots []int32) {
	if len(rows) == 0 {
		return a, nil
	}
	byRow, _ := sortBy(rows, a.Rows, nil)
	sorted, ends := sortBy(columns, a.Columns, byRow)
	merged, slots = core.NewMatrix(a.Rows, 0), make([]int32, len(rows))
	merged.Start = slices.Grow(merged.Start, a.Columns)
	from := 0
	for j := range a.Columns {
		index, values := a.Column(j)
		first, next := len(merged.Index), 0
		for _, k := range sorted[from:ends[j]] {
			i := int32(rows[k])
			for ; next < len(index) && index[next] <= i; next++ {
				merged.Append(index[next], values[next])
			}
			if last := len(merged.Index) - 1; last < first || merged.Index[last] != i {
				merged.Append(i, 0)
			}
			slots[k] = int32(len(merged.Index) - 1)
		}
		merged.Index, merged.Value = append(merged.Index, index[next:]...), append(merged.Value, values[next:]...)
		merged.EndColumn()
		from = ends[j]
	}
	return merged, slots
}

// sortBy sorts the entries, taken in the given order or else as they come, stably
// by their keys. It also returns where each key's entries end.
func sortBy(keys []int, count int, entries []int32) (sorted []int32, ends []int) {
	next := make([]int, count+1)
	for _, key := range keys {
		next[key+1]++
	}
	for key := range count {
		next[key+1] += next[key]
	}
	sorted = make([]int32, len(keys))
	for k := range keys {
		if entries != nil {
			k = int(entries[k])
		}
		sorted[next[keys[k]]] = int32(k)
		next[keys[k]]++
	}
	return sorted, next[:count]
}

func lowerTriangle(q *core.Matrix) *core.Matrix {
	lower := core.NewMatrix(q.Rows, q.Columns)
	for j := range q.Columns {
		rows, values := q.Column(j)
		for k, i := range rows {
			if int(i) >= j {
				lower.Append(i, values[k])
			}
		}
		lower.Start[j+1] = len(lower.Index)
	}
	return lower
}

func withOwnValues(pattern *core.Matrix) *core.Matrix {
	a := *pattern
	a.Value = slices.Clone(a.Value)
	return &a
}
