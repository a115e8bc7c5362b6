package convexify

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// accumulator is a sparse vector being summed, with the magnitude of each entry's terms.
type accumulator struct {
	value, terms []float64
	touched      []int32
}

func newAccumulator(n int) *accumulator {
	return &accumulator{value: make([]float64, n), terms: make([]float64, n)}
}

// addColumn adds factor times column j of a, where the factor has terms of its own.
func (w *accumulator) addColumn(a *core.Matrix, j int32, factor, terms float64) {
	rows, values := a.Column(int(j))
	for k, i := range rows {
		if size := terms * math.Abs(values[k]); size > 0 {
			if w.terms[i] == 0 {
				w.touched = append(w.touched, i)
			}
			w.value[i], w.terms[i] = w.value[i]+factor*values[k], w.terms[i]+size
		}
	}
}

// drain visits the entries, and leaves none.
func (w *accumulator) drain(visit func(i int32, value, terms float64)) {
	for _, i := range w.touched {
		visit(i, w.value[i], w.terms[i])
		w.value[i], w.terms[i] = 0, 0
	}
	w.touched = w.touched[:0]
}

// congruence returns ZᵀQZ, without the entries that cancel.
func congruence(ctx context.Context, q, z *core.Matrix) (*core.Matrix, error) {
	n, byRows := z.Columns, z.Transpose()
	inner, outer, lower, work := newAccumulator(n), newAccumulator(n), core.NewMatrix(n, 0), 0.0
	for j := range int32(n) {
		rows, values := z.Column(int(j))
		for k, i := range rows {
			inner.addColumn(q, i, values[k], math.Abs(values[k]))
			work += float64(q.Count(int(i)))
		}
		inner.drain(func(i int32, value, terms float64) {
			outer.addColumn(byRows, i, value, terms)
			work += float64(byRows.Count(int(i)))
		})
		outer.drain(func(i int32, value, terms float64) {
			if i >= j && math.Abs(value) > cancelled*terms {
				lower.Append(i, value)
			}
		})
		if lower.EndColumn(); work > mostWork || lower.Nonzeros() > mostEntries {
			return nil, ErrNoHelp
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return lower.Mirrored(), nil
}
