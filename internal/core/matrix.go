package core

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// Matrix is compressed by columns, with the fields of sparse.Matrix. It is
// canonical when each column's rows ascend strictly; it may hold zeros.
type Matrix struct {
	Rows, Columns int
	Start         []int
	Index         []int32
	Value         []float64
}

// NewMatrix returns a matrix of the given size without entries.
func NewMatrix(rows, columns int) *Matrix {
	return &Matrix{Rows: rows, Columns: columns, Start: make([]int, columns+1)}
}

// Column returns the rows and values of column j.
func (a *Matrix) Column(j int) ([]int32, []float64) {
	from, to := a.Start[j], a.Start[j+1]
	return a.Index[from:to], a.Value[from:to]
}

// Count returns the number of entries in column j.
func (a *Matrix) Count(j int) int { return a.Start[j+1] - a.Start[j] }

// Nonzeros returns the number of stored entries.
func (a *Matrix) Nonzeros() int { return a.Start[a.Columns] }

// Diagonal returns the entry in row and column j of a canonical matrix.
func (a *Matrix) Diagonal(j int) float64 {
	rows, values := a.Column(j)
	if k, found := slices.BinarySearch(rows, int32(j)); found {
		return values[k]
	}
	return 0
}

// Transpose returns Aᵀ, in which each column's rows ascend.
func (a *Matrix) Transpose() *Matrix {
	t := &Matrix{}
	a.TransposeInto(t)
	return t
}

// TransposeInto sets t = Aᵀ, reusing t's storage.
func (a *Matrix) TransposeInto(t *Matrix) {
	nonzeros := a.Nonzeros()
	t.Rows, t.Columns = a.Columns, a.Rows
	t.Index, t.Value = vector.Resize(t.Index, nonzeros), vector.Resize(t.Value, nonzeros)
	// next[i+1] moves from the start of row i to its end, which is the start of row i+1.
	next := vector.Resize(t.Start, a.Rows+2)
	clear(next)
	for _, i := range a.Index[:nonzeros] {
		next[i+2]++
	}
	for i := range a.Rows {
		next[i+2] += next[i+1]
	}
	for j := range a.Columns {
		rows, values := a.Column(j)
		for k, i := range rows {
			at := next[i+1]
			t.Index[at], t.Value[at] = int32(j), values[k]
			next[i+1]++
		}
	}
	t.Start = next[:a.Rows+1]
}

// MulAdd adds αAx to y.
func (a *Matrix) MulAdd(y []float64, alpha float64, x []float64) {
	if a.Nonzeros() == 0 {
		return
	}
	for j, xj := range x[:a.Columns] {
		rows, values := a.Column(j)
		xj *= alpha
		values = values[:len(rows)]
		for k, i := range rows {
			y[i] += values[k] * xj
		}
	}
}

// MulTransAdd adds αAᵀy to x.
func (a *Matrix) MulTransAdd(x []float64, alpha float64, y []float64) {
	if a.Nonzeros() == 0 {
		return
	}
	for j := range x[:a.Columns] {
		x[j] += alpha * a.Dot(j, y)
	}
}

// Dot returns the product of column j with y.
func (a *Matrix) Dot(j int, y []float64) float64 {
	sum := 0.0
	for k, end := a.Start[j], a.Start[j+1]; k < end; k++ {
		sum += a.Value[k] * y[a.Index[k]]
	}
	return sum
}

// Lines returns the columns.
func (a *Matrix) Lines() vector.Lines {
	return vector.Lines{Start: a.Start, Index: a.Index, Value: a.Value}
}

// Products sets into[k] to the product of column first+k with y.
func (a *Matrix) Products(into []float64, first int, y []float64) {
	a.Lines().From(first).Dots(into, y[:a.Rows])
}

// AddProducts adds α times those products.
func (a *Matrix) AddProducts(into []float64, alpha float64, first int, y []float64) {
	if a.Start[first] == a.Start[first+len(into)] {
		return
	}
	var products [256]float64
	for part := range slices.Chunk(into, len(products)) {
		a.Products(products[:len(part)], first, y)
		vector.AddScaled(part, alpha, products[:len(part)])
		first += len(part)
	}
}

// IsCanonical reports whether each column's rows ascend strictly.
func (a *Matrix) IsCanonical() bool {
	for j := range a.Columns {
		for k := a.Start[j] + 1; k < a.Start[j+1]; k++ {
			if a.Index[k] <= a.Index[k-1] {
				return false
			}
		}
	}
	return true
}

// Canonical returns a itself if it is canonical, and otherwise a sorted copy
// with repeated entries summed.
func (a *Matrix) Canonical() *Matrix {
	if a.IsCanonical() {
		return a
	}
	c := a.Transpose().Transpose()
	c.SumRepeated()
	return c
}

// SumRepeated merges equal neighbours in sorted columns.
func (a *Matrix) SumRepeated() {
	kept, from := 0, 0
	for j := range a.Columns {
		first, to := kept, a.Start[j+1]
		for k := from; k < to; k++ {
			if kept > first && a.Index[kept-1] == a.Index[k] {
				a.Value[kept-1] += a.Value[k]
				continue
			}
			a.Index[kept], a.Value[kept] = a.Index[k], a.Value[k]
			kept++
		}
		from, a.Start[j+1] = to, kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}

// Append adds an entry to the column being built.
func (a *Matrix) Append(row int32, value float64) {
	a.Index, a.Value = append(a.Index, row), append(a.Value, value)
}

// EndColumn makes the entries appended since the last column a new one.
func (a *Matrix) EndColumn() {
	a.Start = append(a.Start, len(a.Index))
	a.Columns++
}

// Mirrored returns the symmetric matrix of which a holds one triangle.
func (a *Matrix) Mirrored() *Matrix {
	whole := NewMatrix(a.Rows, 0)
	halves := [2]*Matrix{a, a.Transpose()}
	for j := range a.Columns {
		for half, from := range halves {
			rows, values := from.Column(j)
			for k, i := range rows {
				if half == 0 || int(i) != j {
					whole.Append(i, values[k])
				}
			}
		}
		whole.EndColumn()
	}
	return whole.Canonical()
}

// AccurateDot is Dot in twice the precision.
func (a *Matrix) AccurateDot(j int, y []float64) (sum vector.Sum) {
	rows, values := a.Column(j)
	for k, i := range rows {
		if y[i] != 0 {
			sum.AddProduct(values[k], y[i])
		}
	}
	return sum
}
