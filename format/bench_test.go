package format

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

// banded returns a problem whose entries are near the diagonal.
func banded(rows, columns, perColumn int, value func() float64) *File {
	a, cost := &core.Matrix{Rows: rows, Start: []int{0}}, make([]float64, columns)
	for j := range cost {
		for k := range perColumn {
			a.Append(int32((j*rows/columns+k*k*50)%rows), value())
		}
		a.EndColumn()
		cost[j] = value()
	}
	return &File{Problem: &dikin.Problem{Cost: cost, A: (*sparse.Matrix)(a), RowLower: vector.Filled(rows, 1.0), Lower: make([]float64, columns)}}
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
				path := filepath.Join(b.TempDir(), "model."+string(kind))
				must(0, WriteFile(path, banded(shape.rows, 1_000_000, shape.perColumn, shape.value)))
				b.SetBytes(must(os.Stat(path)).Size())
				b.ReportAllocs()
				for b.Loop() {
					must(ReadFile(path))
				}
			})
		}
	}
}
