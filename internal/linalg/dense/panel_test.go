package dense

import (
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/internal/machine/isa/twins"
)

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	twins.Compare(t, &vectorised, map[string]twins.Call{
		"Factor and Pack": func(v [8][]float64) []float64 {
			width := len(v[0]) + 1
			p := Panel{Block{Stride: Padded(width)}, width + 7, width}
			p.Data = make([]float64, p.Height*p.Stride)
			rowAt := make([]int32, p.Height)
			for i := range rowAt {
				rowAt[i] = int32(i * p.Stride)
				for j := range min(i+1, width) {
					p.Data[i*p.Stride+j] = 1 / float64(1+(i-j)*(i+j))
				}
			}
			pivots := &Pivots{Sign: slices.Repeat([]float64{1}, width), Size: make([]float64, width), D: make([]float64, p.Stride)}
			p.Factor(pivots, 0, rowAt)
			packed := Block{make([]float64, Group*p.Stride), Group}
			sizes := Pack(packed, &[Group][]float64{p.From(width, 0).Data, p.From(width+1, 0).Data, p.From(width+3, 0).Data, p.From(width+6, 0).Data}, pivots.D)
			return slices.Concat(p.Data, pivots.Size, packed.Data, sizes[:])
		},
	})
}
