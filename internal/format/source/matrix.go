package source

import (
	"cmp"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/sparse"
)

// Entry is one entry of a matrix, with the line that gave it.
type Entry struct {
	Row, Column int32
	Value       float64
	Line        int
}

// SamePlace reports whether e and other have one row and column.
func (e Entry) SamePlace(other Entry) bool { return e.Row == other.Row && e.Column == other.Column }

// ByPlace orders entries by column, then by row.
func ByPlace(a, b Entry) int {
	if a.Column != b.Column {
		return cmp.Compare(a.Column, b.Column)
	}
	return cmp.Compare(a.Row, b.Row)
}

// Compress returns the m×n matrix of the entries, with repeated ones summed.
func Compress(m, n int, entries []Entry) *sparse.Matrix {
	a := core.NewMatrix(m, n)
	a.Index, a.Value = make([]int32, len(entries)), make([]float64, len(entries))
	for _, e := range entries {
		a.Start[e.Column+1]++
	}
	for j := range n {
		a.Start[j+1] += a.Start[j]
	}
	next := slices.Clone(a.Start)
	for _, e := range entries {
		a.Index[next[e.Column]], a.Value[next[e.Column]] = e.Row, e.Value
		next[e.Column]++
	}
	return Tidy(a)
}

// Tidy sorts each column in place, sums repeated entries and drops zeros, so
// that the solver can use the matrix without a copy.
func Tidy(a *core.Matrix) *sparse.Matrix {
	var keys []uint64
	var unsorted []float64
	kept, from := 0, 0
	for j := range a.Columns {
		to := a.Start[j+1]
		if rows, values := a.Index[from:to], a.Value[from:to]; !slices.IsSorted(rows) {
			keys, unsorted = keys[:0], append(unsorted[:0], values...)
			for k, i := range rows {
				keys = append(keys, uint64(i)<<32|uint64(k))
			}
			slices.Sort(keys)
			for k, key := range keys {
				rows[k], values[k] = int32(key>>32), unsorted[uint32(key)]
			}
		}
		for from < to {
			i, sum := a.Index[from], 0.0
			for ; from < to && a.Index[from] == i; from++ {
				sum += a.Value[from]
			}
			if sum != 0 {
				a.Index[kept], a.Value[kept] = i, sum
				kept++
			}
		}
		a.Start[j+1] = kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
	return (*sparse.Matrix)(a)
}

// Summed sorts entries by place, sums repeated ones and drops zeros, in place.
func Summed(entries []Entry) []Entry {
	slices.SortStableFunc(entries, ByPlace)
	kept := entries[:0]
	for _, e := range entries {
		if last := len(kept) - 1; last >= 0 && kept[last].SamePlace(e) {
			kept[last].Value += e.Value
		} else {
			kept = append(kept, Entry{Row: e.Row, Column: e.Column, Value: e.Value})
		}
	}
	return slices.DeleteFunc(kept, func(e Entry) bool { return e.Value == 0 })
}
