package ldl

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// front is a dense symmetric matrix, of which the upper triangle is stored by
// rows. What lies left of the diagonal, or in the padding, is never used.
//
// Rows before done are eliminated, and hold DLᵀ. Those from applied on have not
// yet been subtracted from the rest: a large front gathers them for one block update.
type front struct {
	dense.Block
	variables     []int32
	offset        int // of variables, in its part's indices
	size          int
	summed        int // the leading rows that are complete, and so may be pivots
	done, applied int

	threshold float64
	negative  int

	multipliers dense.Block  // by row, its entries of L for the pivots not yet applied
	columns     [2][]float64 // the candidates, brought up to date
	rowAt       [updateRows]int32
	groupAt     []int32

	threads *pool.Pool // nil unless they are free for this front
	update  pool.Job
}

// pivot is one row of the factor, and its part of D⁻¹.
type pivot struct {
	inverse float64
	// coupling is the off-diagonal entry of a 2×2 block's inverse, in its first row.
	coupling float64
	at       int   // where its variable stands in its part's indices
	length   int32 // of its row beyond the block
	order    int8  // 1, or 2 in both rows of a 2×2 block
}

const (
	// blockedFront is the order from which the kernels beat plain loops.
	blockedFront = 14
	// blockDepth pivots are applied at once, to updateRows rows at a time.
	blockDepth, updateRows = 32, 24
)

var firstIndices = func() (at [blockDepth + 1]int32) {
	for k := range at {
		at[k] = int32(k)
	}
	return at
}()

func (t *front) row(i int) []float64 { return t.Data[i*t.Stride:][:t.size] }

// reset makes the front a zero matrix on the given variables.
func (t *front) reset(variables []int32, offset, summed int) {
	t.variables, t.offset, t.size, t.summed, t.done, t.applied = variables, offset, len(variables), summed, 0, 0
	t.Stride = t.size
	if t.size >= blockedFront {
		t.Stride = dense.Padded(t.size) | dense.Group // an odd number of groups spreads rows over the cache's sets
	}
	if t.Stride > len(t.columns[0]) {
		t.grow(dense.Padded(t.Stride + t.Stride/8))
	}
	clear(t.Data[:t.size*t.Stride])
}

func (t *front) grow(order int) {
	t.Data = make([]float64, order*order)
	t.multipliers = dense.Block{Data: make([]float64, order*len(firstIndices)), Stride: len(firstIndices)}
	t.columns = [2][]float64{make([]float64, order), make([]float64, order)}
	t.groupAt = vector.Resize(t.groupAt, order/dense.Group)
	for g := range t.groupAt {
		t.groupAt[g] = int32(g * dense.Group)
	}
}

// eliminate takes pivots from the summed rows as long as a stable one is left,
// and appends them to pivots.
func (t *front) eliminate(ctx context.Context, pivots []pivot) ([]pivot, error) {
	for t.size < blockedFront && t.done < t.summed && t.eliminateInPlace() {
		pivots = t.recordSingle(pivots)
		t.applied = t.done
	}
	for candidate, failures := t.done, 0; failures < t.summed-t.done; candidate++ {
		if candidate < t.done || candidate >= t.summed {
			candidate = t.done
		}
		switch choice, partner := t.choose(candidate); choice {
		case takeCandidate:
			pivots = t.takeSingle(pivots, candidate, t.columns[0])
		case takePartner:
			pivots = t.takeSingle(pivots, partner, t.columns[1])
			candidate--
		case takeBoth:
			pivots = t.takeDouble(pivots, candidate, partner)
		case takeNone:
			failures++
			continue
		case zeroColumn:
			return pivots, ErrSingular
		}
		failures = 0
		if t.done-t.applied >= blockDepth {
			if err := ctx.Err(); err != nil {
				return pivots, err
			}
			t.apply()
		}
	}
	t.apply()
	return pivots, nil
}

// eliminateInPlace subtracts the next row of a small front from the rest, if its
// diagonal is plainly a good pivot.
func (t *front) eliminateInPlace() bool {
	k := t.done
	u := t.row(k)
	least := t.threshold
	if k+1 < t.summed {
		least = 1 / harmlessGrowth
	}
	if !(math.Abs(u[k]) > least*vector.Largest(u[k+1:])) {
		return false
	}
	inverse := 1 / u[k]
	for i := k + 1; i < len(u); i++ {
		l, row := u[i]*inverse, t.row(i)
		for j := i; j < len(u); j++ {
			row[j] -= l * u[j]
		}
	}
	return true
}

func (t *front) recordSingle(pivots []pivot) []pivot {
	k := t.done
	d := t.Data[k*t.Stride+k]
	if d < 0 {
		t.negative++
	}
	t.done++
	return append(pivots, pivot{inverse: 1 / d, at: t.offset + k, length: int32(t.size - t.done), order: 1})
}

// takeSingle makes row c, whose current values are in column, the next pivot.
func (t *front) takeSingle(pivots []pivot, c int, column []float64) []pivot {
	k := t.done
	t.swap(k, c)
	copy(t.row(k)[k:], column[k:])
	inverse, l := 1/column[k], t.multipliers.From(0, k-t.applied)
	for i := k + 1; i < t.size; i++ {
		l.Data[i*l.Stride] = dense.Flush(column[i] * inverse)
	}
	return t.recordSingle(pivots)
}

// takeDouble makes the two rows in t.columns the next pivot.
func (t *front) takeDouble(pivots []pivot, first, second int) []pivot {
	k := t.done
	t.swap(k, first)
	if second == k {
		second = first
	}
	t.swap(k+1, second)
	u, v := t.columns[0][:t.size], t.columns[1][:t.size]
	copy(t.row(k)[k:], u[k:])
	copy(t.row(k + 1)[k+1:], v[k+1:])
	determinant := u[k]*v[k+1] - u[k+1]*u[k+1]
	switch {
	case determinant < 0:
		t.negative++
	case u[k] < 0:
		t.negative += 2
	}
	a, b, c := v[k+1]/determinant, -u[k+1]/determinant, u[k]/determinant
	l := t.multipliers.From(0, k-t.applied)
	for i := k + 2; i < t.size; i++ {
		l.Data[i*l.Stride], l.Data[i*l.Stride+1] = dense.Flush(a*u[i]+b*v[i]), dense.Flush(b*u[i]+c*v[i])
	}
	t.done += 2
	length := int32(t.size - t.done)
	return append(pivots, pivot{a, b, t.offset + k, length, 2}, pivot{c, 0, t.offset + k + 1, length, 2})
}

// swap exchanges the variables at p and q, for done ≤ p ≤ q.
func (t *front) swap(p, q int) {
	if p == q {
		return
	}
	exchange := func(s []float64, i, j int) { s[i], s[j] = s[j], s[i] }
	t.variables[p], t.variables[q] = t.variables[q], t.variables[p]
	exchange(t.columns[0], p, q)
	exchange(t.columns[1], p, q)
	for k := range t.done - t.applied {
		exchange(t.multipliers.Data, p*t.multipliers.Stride+k, q*t.multipliers.Stride+k)
	}
	for i := range p {
		exchange(t.Data, i*t.Stride+p, i*t.Stride+q)
	}
	exchange(t.Data, p*t.Stride+p, q*t.Stride+q)
	for i := p + 1; i < q; i++ {
		exchange(t.Data, p*t.Stride+i, i*t.Stride+q)
	}
	for i := q + 1; i < t.size; i++ {
		exchange(t.Data, p*t.Stride+i, q*t.Stride+i)
	}
}

// current stores in column the values that row c has after all pivots so far.
func (t *front) current(c int, column []float64) {
	for i := t.done; i < c; i++ {
		column[i] = t.Data[i*t.Stride+c]
	}
	copy(column[c:], t.row(c)[c:])
	l := t.multipliers.From(c, 0).Data[:t.done-t.applied]
	if t.size < blockedFront {
		t.subtractPending(column, l, t.done)
		return
	}
	from := t.done &^ (dense.Group - 1)
	clear(column[from:t.done])
	clear(column[t.size:dense.Padded(t.size)])
	dense.GatherProducts(l, firstIndices[:len(l)], t.From(t.applied, from), column[from:dense.Padded(t.size)])
}

// subtractPending subtracts from row, at from and beyond, the pending rows times l.
func (t *front) subtractPending(row, l []float64, from int) {
	for k, weight := range l {
		u := t.row(t.applied + k)
		for j := from; j < len(u); j++ {
			row[j] -= weight * u[j]
		}
	}
}

// apply subtracts the pending pivots from the remaining rows.
func (t *front) apply() {
	depth := t.done - t.applied
	switch {
	case depth == 0:
	case t.size < blockedFront:
		for i := t.done; i < t.size; i++ {
			t.subtractPending(t.row(i), t.multipliers.From(i, 0).Data[:depth], i)
		}
	default:
		for i := range t.rowAt {
			t.rowAt[i] = int32(i * t.Stride)
		}
		const shared = 300_000 // multiplications
		tasks := (t.size - t.done + updateRows - 1) / updateRows
		if t.threads == nil || depth*(t.size-t.done)*(t.size-t.done) < shared {
			for task := range tasks {
				t.updateRows(task, 0)
			}
			break
		}
		if t.update == nil {
			t.update = t.updateRows
		}
		t.threads.Run(tasks, t.update)
	}
	t.applied = t.done
}

func (t *front) updateRows(task, _ int) {
	i := t.done + task*updateRows
	group := i / dense.Group
	dense.Update(t.Data[i*t.Stride:], t.rowAt[:min(updateRows, t.size-i)], t.groupAt[group:dense.Padded(t.size)/dense.Group],
		t.multipliers.From(i, 0), t.From(t.applied, group*dense.Group), t.done-t.applied)
}
