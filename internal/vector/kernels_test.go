package vector

import (
	"testing"

	"github.com/dikin-solver/dikin/internal/machine/isa/twins"
)

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	twins.Compare(t, &vectorised, map[string]twins.Call{
		"updates": func(v [8][]float64) []float64 {
			AddScaled(v[0], -2, v[1])
			SetScaled(v[2], 3, v[0])
			SubtractProducts(v[3], v[4], v[0])
			return nil
		},
		"reductions": func(v [8][]float64) []float64 {
			AddScaled(v[0], -2, v[1])
			return []float64{Dot(v[0], v[1]), WeightedDot(v[0], v[1], v[2]), Largest(v[0]), WeightedLargest(v[0], v[2])}
		},
		"Dots": func(v [8][]float64) []float64 {
			triangle(len(v[0])).Dots(v[0], v[1])
			return nil
		},
		"Forward": func(v [8][]float64) []float64 {
			triangle(len(v[0])).Forward(v[0], v[0])
			return nil
		},
		"Backward": func(v [8][]float64) []float64 {
			triangle(len(v[0])).Backward(v[0], v[0], v[1])
			return nil
		},
		"SubtractStrips": func(v [8][]float64) []float64 {
			x := make([]Strip, len(v[0]))
			for i := range x {
				copy(x[i][:], v[i%8])
			}
			triangle(len(x)).SubtractStrips(x, x)
			var all []float64
			for _, row := range x {
				all = append(all, row[:]...)
			}
			return all
		},
	})
}

// triangle has lines of many lengths below the diagonal.
func triangle(n int) Lines {
	l := Lines{Start: []int{0}}
	for j := range n {
		for i := j + 1; i < n; i += 1 + j%3 {
			l.Index, l.Value = append(l.Index, int32(i)), append(l.Value, 1/float64(2+i+j))
		}
		l.Start = append(l.Start, len(l.Index))
	}
	return l
}
