package square

import (
	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Work is the threads and the workspace of the routines. The zero Work has one thread.
type Work struct {
	Threads *pool.Pool

	packers []packer // by thread
	panel   []float64
	pivots  dense.Pivots
	rowAt   []int32
	lanczos lanczos
}

// A panel of the right operand is this wide and deep: it stays in the second-level cache.
const panelWidth, panelDepth = 48, 240

// each runs the tasks, side by side if the order makes that worth while.
func (w *Work) each(order, tasks int, task func(k int, p *packer)) {
	const shared = 64
	threads := 1
	if w.Threads != nil && order >= shared {
		threads = w.Threads.Threads()
	}
	for len(w.packers) < threads {
		w.packers = append(w.packers, packer{})
	}
	if threads > 1 {
		w.Threads.Run(tasks, func(k, thread int) { task(k, &w.packers[thread]) })
		return
	}
	for k := range tasks {
		task(k, &w.packers[0])
	}
}

func panels(columns int) int { return (columns + panelWidth - 1) / panelWidth }

// packer is one thread's copy of a right operand.
type packer struct {
	packed, spare []float64
	rowAt         []int32
	stride        int // of rowAt
	_             [64]byte
}

// shape is that of C = A·B.
type shape struct{ rows, columns, depth int }

// add adds α·A·B to C, or α·A·Bᵀ. It has at most panelWidth columns, and writes to whole groups.
func (p *packer) add(c dense.Block, alpha float64, a, b dense.Block, size shape, transposed bool) {
	if p.stride != c.Stride {
		p.rowAt, p.stride = p.rowAt[:0], c.Stride
	}
	for i := len(p.rowAt); i < size.rows; i++ {
		p.rowAt = append(p.rowAt, int32(i*c.Stride))
	}
	width := dense.Padded(size.columns)
	for from := 0; from < size.depth; from += panelDepth {
		depth := min(panelDepth, size.depth-from)
		if p.packed = vector.Resize(p.packed, depth*width); width > size.columns {
			clear(p.packed)
		}
		if transposed {
			for j := range size.columns {
				for k, v := range b.Data[j*b.Stride+from:][:depth] {
					p.packed[k*width+j] = -alpha * v
				}
			}
		} else {
			for k := range depth {
				vector.SetScaled(p.packed[k*width:], -alpha, b.Data[(from+k)*b.Stride:][:size.columns])
			}
		}
		dense.Update(c.Data, p.rowAt[:size.rows], dense.Consecutive(0, width), a.From(0, from), dense.Block{Data: p.packed, Stride: width}, depth)
	}
}

// Multiply sets C = A·B, where A has the given number of columns, and B of rows.
func (w *Work) Multiply(c Matrix, a, b dense.Block, depth int) {
	clear(c.Data)
	w.each(c.Order, panels(c.Order), func(k int, p *packer) {
		j := k * panelWidth
		p.add(c.From(0, j), 1, a, b.From(0, j), shape{c.Order, min(panelWidth, c.Order-j), depth}, false)
	})
}

// Gram sets C = U·Uᵀ, for an upper triangular U.
func (w *Work) Gram(c, u Matrix) {
	n := c.Order
	clear(c.Data)
	w.each(n, panels(n), func(k int, p *packer) {
		j := k * panelWidth
		end := min(j+panelWidth, n)
		p.add(c.From(0, j), 1, u.From(0, j), u.From(j, j), shape{end, end - j, n - j}, true)
	})
	c.Mirror()
}
