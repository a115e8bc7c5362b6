package lu

import (
	"math"
	"math/bits"

	"github.com/dikin-solver/dikin/internal/core"
)

// accumulator is a vector by slots, with a bit for each entry that may be nonzero.
// A triangular solve follows the bits, 64 slots to a word, so it costs little more
// than its arithmetic however sparse the result. It is zero between solves.
type accumulator struct {
	value []float64
	marks []uint64
}

func newAccumulator(slots int) accumulator {
	return accumulator{make([]float64, slots), make([]uint64, slots/64+1)}
}

func (w *accumulator) set(k int32, value float64) {
	w.value[k] = value
	w.marks[k>>6] |= 1 << (k & 63)
}

// take returns an entry, and leaves zero.
func (w *accumulator) take(k int32) float64 {
	value := w.value[k]
	w.value[k] = 0
	return value
}

// subtract takes factor times column k of t from w.
func (w *accumulator) subtract(factor float64, t *core.Matrix, k int32) {
	slots, values := t.Column(int(k))
	value, marks := w.value, w.marks
	values = values[:len(slots)]
	for at, i := range slots {
		value[i] -= factor * values[at]
		marks[i>>6] |= 1 << (i & 63)
	}
}

// rising removes and yields the nonzeros in order, including those added further on meanwhile.
func (w *accumulator) rising(yield func(int32, float64) bool) {
	marks := w.marks
	for word := range marks {
		for marks[word] != 0 {
			k := int32(word<<6 + bits.TrailingZeros64(marks[word]))
			marks[word] &= marks[word] - 1
			if value := w.take(k); math.Abs(value) > negligible && !yield(k, value) {
				return
			}
		}
	}
}

// falling is rising from the other end.
func (w *accumulator) falling(yield func(int32, float64) bool) {
	marks := w.marks
	for word := len(marks) - 1; word >= 0; word-- {
		for marks[word] != 0 {
			k := int32(word<<6 + bits.Len64(marks[word]) - 1)
			marks[word] &^= 1 << (k & 63)
			if value := w.take(k); math.Abs(value) > negligible && !yield(k, value) {
				return
			}
		}
	}
}

func (w *accumulator) load(v *Vector) {
	for at, k := range v.Index {
		w.set(k, v.Value[at])
	}
}

// Solve sets x, by position, to B⁻¹b. They may be the same. Entries below 1e-14
// are dropped on the way, so b should be of the order of 1.
func (f *Factor) Solve(x, b *Vector) {
	w := &f.work
	f.Prepare(b)
	w.load(&f.spike)
	x.Clear()
	for k, value := range w.falling {
		// U keeps the entries of retired slots, and what they give is passed over.
		if position := f.positionOfSlot[k]; position != none {
			value /= f.diagonal[k]
			x.Append(position, value)
			w.subtract(value, &f.u, k)
		}
	}
}

// Prepare is the first half of Solve, Rₖ⋯R₁L⁻¹b, which is all that Replace needs.
func (f *Factor) Prepare(b *Vector) {
	w, spike := &f.work, &f.spike
	for at, i := range b.Index {
		w.set(f.slotOfRow[i], b.Value[at])
	}
	spike.Clear()
	for k, value := range w.rising {
		spike.Append(k, value)
		w.subtract(value, &f.l, k)
	}
	for at, k := range spike.Index {
		w.value[k] = spike.Value[at]
	}
	for k, old := range f.retired {
		if value := w.take(old) - f.r.Dot(k, w.value); value != 0 {
			w.value[f.m+k] = value
			spike.Append(int32(f.m+k), value)
		}
	}
	for at, k := range spike.Index {
		spike.Value[at] = w.take(k)
	}
	f.updateCost += len(f.retired) + f.r.Nonzeros()
}

// SolveTransposed sets y, by row, to B⁻ᵀc. It is otherwise like Solve.
func (f *Factor) SolveTransposed(y, c *Vector) {
	w := &f.work
	for at, position := range c.Index {
		w.set(f.slotOfPosition[position], c.Value[at])
	}
	f.solveUTransposed(&f.spare)
	w.load(&f.spare)
	for k := len(f.retired) - 1; k >= 0; k-- {
		if value := w.take(int32(f.m + k)); value != 0 {
			w.set(f.retired[k], value)
			w.subtract(value, &f.r, int32(k))
		}
	}
	f.updateCost += len(f.retired)
	y.Clear()
	for k, value := range w.falling {
		y.Append(f.rowOfSlot[k], value)
		w.subtract(value, &f.lRows, k)
	}
}

// solveUTransposed moves U⁻ᵀ·work into result.
func (f *Factor) solveUTransposed(result *Vector) {
	w := &f.work
	values, marks := w.value, w.marks
	result.Clear()
	for k, value := range w.rising {
		if f.positionOfSlot[k] == none {
			continue
		}
		value /= f.diagonal[k]
		result.Append(k, value)
		for _, a := range f.uRows[k] {
			values[a.index] -= value * a.value
			marks[a.index>>6] |= 1 << (a.index & 63)
		}
	}
}
