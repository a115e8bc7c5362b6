package format

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/sparse"
)

// banded returns a problem with a million columns, whose entries are near the diagonal.
func banded(rows, perColumn int, value func() float64) *File {
	const columns = 1_000_000
	a, cost := &core.Matrix{Rows: rows, Start: []int{0}}, make([]float64, columns)
	for j := range cost {
		for k := range perColumn {
			a.Append(int32((j*rows/columns+k*k*50)%rows), value())
		}
		a.EndColumn()
		cost[j] = value()
	}
	return &File{Problem: &dikin.Problem{Cost: cost, A: (*sparse.Matrix)(a), RowLower: core.Filled(rows, 1.0), Lower: make([]float64, columns)}}
}

func BenchmarkRead(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, shape := range []struct {
		name            string
		rows, perColumn int
		value           func() float64
	}{
		{"one row", 1, 1, func() float64 { return float64(1 + random.IntN(2)) }},
		{"short numbers", 400_000, 3, func() float64 { return math.Round(1e4*random.Float64()+1) / 100 }},
		{"long numbers", 400_000, 3, random.NormFloat64},
	} {
		for _, kind := range kinds {
			b.Run(string(kind)+"/"+shape.name, func(b *testing.B) {
				var text bytes.Buffer
				must(0, Write(&text, banded(shape.rows, shape.perColumn, shape.value), kind))
				b.SetBytes(int64(text.Len()))
				b.ReportAllocs()
				for b.Loop() {
					must(Read(bytes.NewReader(text.Bytes()), "f"))
				}
			})
		}
	}
}
