package chordal

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/square"
	"github.com/dikin-solver/dikin/internal/vector"
)

// complete stores the completion of largest determinant (Grone, Johnson, Sá and Wolkowicz 1984), from the
// roots down. Read as a covariance, each clique's own members are W times its separator's, plus a part that is
// independent of all before. So the result is semidefinite even if the cliques do not quite agree.
func (t *tree) complete(triangle, duals []float64) {
	n := len(t.vertices)
	z, slot, known := square.New(n), make([]int, n), 0 // z is in the order of completion
	var own, factor square.Matrix
	var work square.Work
	for _, c := range slices.Backward(t.cliques) {
		size, separator := len(c.members), c.separator()
		own.Resize(size)
		own.Unpack(duals[c.first:][:core.Triangle(size)], 0.5)
		factor.Resize(len(separator))
		for k := range separator {
			copy(factor.Row(k), own.Row(c.own + k)[c.own:])
		}
		weights := make([][]float64, c.own)
		isDefinite := work.Cholesky(factor)
		for r := range weights {
			if weights[r] = make([]float64, len(separator)); isDefinite {
				copy(weights[r], own.Row(r)[c.own:])
				factor.Solve(weights[r])
			}
			slot[c.members[r]] = known + r
			row := z.Row(known + r)
			for k, member := range separator {
				vector.AddScaled(row, weights[r][k], z.Row(slot[member])[:known])
			}
			for before := 0; before <= r; before++ {
				entry := own.Row(r)[before]
				for k, member := range separator {
					entry += weights[before][k] * (row[slot[member]] - own.Row(r)[c.own+k])
				}
				row[known+before] = entry
			}
		}
		for i := range known + c.own {
			row := z.Row(i)
			for j := max(known, i+1); j < known+c.own; j++ {
				row[j] = z.Data[j*z.Stride+i]
			}
		}
		known += c.own
	}
	byVertex := make([]int, n)
	for place, vertex := range t.vertices {
		byVertex[vertex] = slot[place]
	}
	for j, own := range byVertex {
		row := z.Row(own)
		for k, other := range byVertex[j:] {
			triangle[k] = 2 * row[other]
		}
		triangle[0], triangle = row[own], triangle[n-j:]
	}
}
