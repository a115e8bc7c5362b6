// Package sparse holds the compressed matrix that a problem's constraints and
// quadratic objective are given in.
package sparse

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// Matrix is a matrix in compressed sparse column form: column j has the entries
// Value[k], in rows Index[k], for Start[j] ≤ k < Start[j+1]. Within a column the
// rows may stand in any order, and repeated ones are summed.
//
// A *Matrix is a gonum [mat.Matrix].
type Matrix struct {
	Rows, Columns int
	Start         []int // of length Columns+1
	Index         []int32
	Value         []float64
}

// FromTriplets returns the matrix with value[k] in row[k] and column[k].
// The entries may come in any order, and repeated ones are summed.
func FromTriplets(rows, columns int, row, column []int, value []float64) (*Matrix, error) {
	if rows < 0 || columns < 0 || rows > math.MaxInt32 || columns > math.MaxInt32 {
		return nil, fmt.Errorf("sparse: a matrix cannot be %d×%d", rows, columns)
	}
	if len(row) != len(value) || len(column) != len(value) {
		return nil, fmt.Errorf("sparse: %d row indices, %d column indices and %d values", len(row), len(column), len(value))
	}
	a := &Matrix{rows, columns, make([]int, columns+1), make([]int32, len(value)), make([]float64, len(value))}
	for k, j := range column {
		if i := row[k]; i < 0 || i >= rows || j < 0 || j >= columns {
			return nil, fmt.Errorf("sparse: entry %d, at row %d and column %d, is outside the %d×%d matrix", k, i, j, rows, columns)
		}
		a.Start[j+1]++
	}
	for j := range columns {
		a.Start[j+1] += a.Start[j]
	}
	next := append([]int(nil), a.Start...)
	for k, j := range column {
		a.Index[next[j]], a.Value[next[j]] = int32(row[k]), value[k]
		next[j]++
	}
	return a, nil
}

// FromRows returns the nonzeros of a matrix that is written out row by row.
func FromRows(rows [][]float64) (*Matrix, error) {
	columns := 0
	for i, row := range rows {
		if i > 0 && len(row) != columns {
			return nil, fmt.Errorf("sparse: row %d has %d entries, but row 0 has %d", i, len(row), columns)
		}
		columns = len(row)
	}
	return collect(len(rows), columns, func(i, j int) float64 { return rows[i][j] }), nil
}

// FromMatrix returns the nonzeros of a gonum matrix.
// That takes time linear in their number for a sparse, diagonal or banded one, also transposed.
func FromMatrix(m mat.Matrix) *Matrix {
	rows, columns := m.Dims()
	inner, transposed := m, false
	for view, is := inner.(mat.Untransposer); is; view, is = inner.(mat.Untransposer) {
		inner, transposed = view.Untranspose(), !transposed
	}
	var is, js []int
	var values []float64
	add := func(i, j int, v float64) { is, js, values = append(is, i), append(js, j), append(values, v) }
	switch own := inner.(type) {
	case *Matrix:
		for j := range own.Columns {
			for k := own.Start[j]; k < own.Start[j+1]; k++ {
				add(int(own.Index[k]), j, own.Value[k])
			}
		}
	case mat.Diagonal:
		for k := range own.Diag() {
			add(k, k, own.At(k, k))
		}
	case mat.NonZeroDoer:
		own.DoNonZero(add)
	default:
		return collect(rows, columns, m.At)
	}
	if transposed {
		is, js = js, is
	}
	return summed(rows, columns, is, js, values)
}

// summed sorts entries into columns, sums repeated ones and drops zeros.
func summed(rows, columns int, is, js []int, values []float64) *Matrix {
	a, order := &Matrix{Rows: rows, Columns: columns, Start: make([]int, columns+1)}, make([]int, len(is))
	for k := range order {
		order[k] = k
	}
	order = sortedBy(sortedBy(order, is, rows), js, columns)
	sum := 0.0
	for at, k := range order {
		if sum += values[k]; at+1 < len(order) && is[order[at+1]] == is[k] && js[order[at+1]] == js[k] {
			continue
		}
		if sum != 0 {
			a.Index, a.Value = append(a.Index, int32(is[k])), append(a.Value, sum)
			a.Start[js[k]+1]++
		}
		sum = 0
	}
	for j := range columns {
		a.Start[j+1] += a.Start[j]
	}
	return a
}

// sortedBy is a counting sort, which keeps the order of equal keys.
func sortedBy(order, keys []int, count int) []int {
	next, sorted := make([]int, count+1), make([]int, len(order))
	for _, key := range keys {
		next[key+1]++
	}
	for key := range count {
		next[key+1] += next[key]
	}
	for _, k := range order {
		sorted[next[keys[k]]] = k
		next[keys[k]]++
	}
	return sorted
}

func collect(rows, columns int, at func(i, j int) float64) *Matrix {
	a := &Matrix{Rows: rows, Columns: columns, Start: make([]int, columns+1)}
	for j := range columns {
		for i := range rows {
			if v := at(i, j); v != 0 {
				a.Index, a.Value = append(a.Index, int32(i)), append(a.Value, v)
			}
		}
		a.Start[j+1] = len(a.Index)
	}
	return a
}

// Dims returns the numbers of rows and columns.
func (a *Matrix) Dims() (rows, columns int) { return a.Rows, a.Columns }

// At returns the entry in row i and column j. As [mat.Matrix] requires, it
// panics outside the matrix.
func (a *Matrix) At(i, j int) float64 {
	if i < 0 || i >= a.Rows || j < 0 || j >= a.Columns {
		panic(mat.ErrIndexOutOfRange)
	}
	sum := 0.0
	for k := a.Start[j]; k < a.Start[j+1]; k++ {
		if int(a.Index[k]) == i {
			sum += a.Value[k]
		}
	}
	return sum
}

// T returns the transpose, as a view of a.
func (a *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: a} }
