package square

import (
	"math"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Cholesky overwrites the lower triangle of a symmetric matrix with L, where A = L·Lᵀ, and
// spoils the rest. It reports whether A is positive definite, to within a few roundings.
func (w *Work) Cholesky(a Matrix) bool {
	const unblocked, step = 12, 2 * panelWidth
	n := a.Order
	if n <= unblocked {
		return choleskyByRows(a)
	}
	for j := 0; j < n; j += step {
		next := min(j+step, n)
		if !w.factorPanel(a.From(j, j), n-j, next-j) {
			return false
		}
		w.each(n-next, panels(n-next), func(k int, p *packer) {
			i := next + k*panelWidth
			p.add(a.From(i, i), -1, a.From(i, j), a.From(i, j), shape{n - i, min(panelWidth, n-i), next - j}, true)
		})
	}
	return true
}

func choleskyByRows(a Matrix) bool {
	for i := range a.Order {
		row := a.Row(i)
		for j := 0; j <= i; j++ {
			sum, other := row[j], a.Row(j)
			for k, v := range other[:j] {
				sum -= v * row[k]
			}
			switch {
			case j < i:
				row[j] = sum / other[j]
			case sum > 0:
				row[i] = math.Sqrt(sum)
			default:
				return false
			}
		}
	}
	return true
}

func (w *Work) factorPanel(a dense.Block, height, width int) bool {
	stride, pivots := dense.Padded(width), &w.pivots
	w.panel, w.rowAt = vector.Resize(w.panel, height*stride), vector.Resize(w.rowAt, height)
	pivots.Sign, pivots.Size, pivots.D = vector.Resize(pivots.Sign, width), vector.Resize(pivots.Size, width), vector.Resize(pivots.D, width)
	for i := range height {
		row := w.panel[i*stride:][:stride]
		clear(row[copy(row, a.Data[i*a.Stride:][:min(i+1, width)]):])
		if w.rowAt[i] = int32(i * stride); i < width {
			pivots.Sign[i], pivots.Size[i] = 1, math.Abs(row[i])
		}
	}
	pivots.Replaced = 0
	dense.Panel{Block: dense.Block{Data: w.panel, Stride: stride}, Height: height, Width: width}.Factor(pivots, 0, w.rowAt)
	if pivots.Replaced > 0 {
		return false
	}
	roots := pivots.D
	for j, d := range roots {
		roots[j] = math.Sqrt(d)
	}
	for i := range height {
		row, factored := a.Data[i*a.Stride:], w.panel[i*stride:]
		for j, root := range roots[:min(i, width)] {
			row[j] = factored[j] * root
		}
		if i < width {
			row[i] = roots[i]
		}
	}
	return true
}

// InvertFactor sets U = L⁻ᵀ, so that A⁻¹ = U·Uᵀ.
func (w *Work) InvertFactor(u, l Matrix) {
	const block, chunk = 24, 4 * 24
	n := l.Order
	clear(u.Data)
	for j := 0; j < n; j += block {
		invertByRows(u.From(j, j), l.From(j, j), min(block, n-j))
	}
	// U·Lᵀ = I, a block column at a time. Its rows do not depend on one another.
	w.each(n, (n+chunk-1)/chunk, func(k int, p *packer) {
		top := k * chunk
		for j := top + block; j < n; j += block {
			rows, columns := min(j-top, chunk), min(block, n-j)
			p.spare = vector.Resize(p.spare, rows*u.Stride)
			sums := dense.Block{Data: p.spare, Stride: u.Stride}
			for i := range rows {
				clear(sums.Data[i*u.Stride:][:block])
			}
			p.add(sums, -1, u.From(top, top), l.From(j, top), shape{rows, columns, j - top}, true)
			p.add(u.From(top, j), 1, sums, u.From(j, j), shape{rows, columns, columns}, false)
		}
	})
}

func invertByRows(u, l dense.Block, n int) {
	for j := range n {
		row := l.Data[j*l.Stride:][:j+1]
		inverse := 1 / row[j]
		for i := range j {
			sum, known := 0.0, u.Data[i*u.Stride:][:j+1]
			for k := i; k < j; k++ {
				sum += known[k] * row[k]
			}
			known[j] = -sum * inverse
		}
		u.Data[j*u.Stride+j] = inverse
	}
}

// Solve overwrites b with (L·Lᵀ)⁻¹b, for the L that Cholesky left in m.
func (m Matrix) Solve(b []float64) {
	for i := range m.Order {
		row := m.Row(i)
		b[i] = (b[i] - vector.Dot(row[:i], b)) / row[i]
	}
	for i := m.Order - 1; i >= 0; i-- {
		row := m.Row(i)
		b[i] /= row[i]
		vector.AddScaled(b, -b[i], row[:i])
	}
}
