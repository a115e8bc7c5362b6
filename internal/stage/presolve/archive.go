package presolve

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

// archive keeps rows and columns as they were when a step was taken.
type archive struct {
	index []int32
	value []float64
	end   []int
}

// saved numbers a line in the archive, from 1.
type saved int32

// save copies a line, without its entry for the index except.
func (a *archive) save(line []entry, except int32) saved {
	index, value := vector.Grow(a.index, len(line)), vector.Grow(a.value, len(line))
	for _, e := range line {
		if e.index != except {
			index, value = append(index, e.index), append(value, e.value)
		}
	}
	if a.end == nil {
		a.end = []int{0}
	}
	a.index, a.value, a.end = index, value, append(vector.Grow(a.end, 1), len(index))
	return saved(len(a.end) - 1)
}

// none is the index of no row or column.
const none = -1

func (a *archive) line(id saved) ([]int32, []float64) {
	from, to := a.end[id-1], a.end[id]
	return a.index[from:to], a.value[from:to]
}

// dot returns the product of a saved line with v.
func (a *archive) dot(id saved, v []float64) float64 {
	index, value := a.line(id)
	sum := 0.0
	for k, i := range index {
		sum += value[k] * v[i]
	}
	return sum
}
