// Package square has the dense square matrices of semidefinite programs: products,
// Cholesky factors and inverses on the kernel of package dense, and Lanczos's method.
// No result depends on the number of threads.
package square

import (
	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Matrix is stored by rows, each padded with zeros to whole groups.
type Matrix struct {
	dense.Block
	Order int
}

// New returns a matrix of zeros.
func New(order int) (m Matrix) {
	m.Resize(order)
	return m
}

// Resize makes m of the given order, in its own storage if it can. Only the padding is specified.
func (m *Matrix) Resize(order int) {
	if order == m.Order {
		return
	}
	stride := dense.Padded(order)
	if stride%128 == 0 { // the rows would share a few sets of the cache
		stride += 2 * dense.Group
	}
	*m = Matrix{dense.Block{Data: vector.Resize(m.Data, order*stride), Stride: stride}, order}
	clear(m.Data)
}

// Row returns row i.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Order] }

// tile is the side of the squares in which a matrix is read across its rows.
const tile = 16

// Mirror copies the upper triangle to the lower.
func (m Matrix) Mirror() {
	for top := 0; top < m.Order; top += tile {
		bottom := min(top+tile, m.Order)
		for j := top + 1; j < m.Order; j++ {
			row, at := m.Data[j*m.Stride+top:][:min(bottom, j)-top], top*m.Stride+j
			for k := range row {
				row[k] = m.Data[at]
				at += m.Stride
			}
		}
	}
}

// Unpack sets m to the symmetric matrix with the given lower triangle by columns,
// whose entries off the diagonal are multiplied by a factor.
func (m Matrix) Unpack(triangle []float64, offDiagonal float64) {
	for j := range m.Order {
		row := m.Row(j)[j:]
		vector.SetScaled(row, offDiagonal, triangle[:len(row)])
		row[0], triangle = triangle[0], triangle[len(row):]
	}
	m.Mirror()
}

// AddPacked adds α·(M + Mᵀ) to a lower triangle by columns, but only α·M on the
// diagonal. That is the form of a dual: its product with a triangle is the trace.
func (m Matrix) AddPacked(triangle []float64, alpha float64) {
	for j := range m.Order {
		row, at := m.Row(j)[j:], j*m.Stride+j
		column := triangle[:len(row)]
		column[0] += alpha * row[0]
		for k := 1; k < len(row); k++ {
			at += m.Stride
			column[k] += alpha * (row[k] + m.Data[at])
		}
		triangle = triangle[len(row):]
	}
}
