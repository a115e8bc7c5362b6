package inspect

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

func inspected(t *testing.T, a *core.Matrix) *Inspection {
	t.Helper()
	in, err := Inspect(t.Context(), &dikin.Problem{
		A: (*sparse.Matrix)(a), Cost: vector.Filled(a.Columns, 1.0), Lower: make([]float64, a.Columns), RowLower: vector.Filled(a.Rows, 1.0),
	}, 0, 1)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// star returns columns that each join row 0 to one other row.
func star(rows int) *core.Matrix {
	a := core.NewMatrix(rows, 0)
	for i := 1; i < rows; i++ {
		a.Append(0, 1)
		a.Append(int32(i), 2)
		a.EndColumn()
	}
	return a
}

func TestAStarFillsOnlyIfItsCentreComesFirst(t *testing.T) {
	const m = 40
	want := map[string]int64{"none": m * (m + 1) / 2, "amd": 2*m - 1, "min-fill": 2*m - 1, "dissection": 2*m - 1}
	in := inspected(t, star(m))
	for _, o := range in.Orderings {
		if o.FactorNonzeros != want[o.Name] {
			t.Errorf("%s: %d nonzeros, want %d", o.Name, o.FactorNonzeros, want[o.Name])
		}
	}
	if len(in.Orderings) != len(want) {
		t.Errorf("got %v", in.Orderings)
	}
}

func TestADenseColumnIsNamedAndNotSquared(t *testing.T) {
	const m = 10_001
	a := star(m)
	for i := range m {
		a.Append(int32(i), 1+float64(i%7))
	}
	a.EndColumn()
	in := inspected(t, a)
	if len(in.Orderings) != 0 || !strings.Contains(in.OrderingsSkipped, "more than 100,000,000 entries") {
		t.Errorf("got %v and %q", in.Orderings, in.OrderingsSkipped)
	}
	if d := in.DenseColumns; d.Count != 1 || d.Densest[0] != (DenseColumn{"x10000", m}) {
		t.Errorf("got %+v", d)
	}
}

func TestRangesSkipZerosAndInfinities(t *testing.T) {
	a, _ := sparse.FromRows([][]float64{{0, -0.01, 5}, {0, 3, -700}})
	p, err := Prepare(&dikin.Problem{
		A: a, Cost: []float64{0, 0, 0}, RowLower: []float64{-2, math.Inf(-1)}, RowUpper: []float64{0, 90},
		Upper: []float64{1e30, 4, math.Inf(1)}, VariableNames: []string{"x", "y", "z"}, ConstraintNames: []string{"r", "s"},
	})
	if err != nil {
		t.Fatal(err)
	}
	want := `Magnitudes
                    smallest  at    largest  at
  matrix                0.01  r, y      700  s, z
  right-hand sides         2  r          90  s
  bounds                   4  y           4  y
`
	if got := RangeTable(Ranges(p)).String(); got != want {
		t.Errorf("got\n%s", got)
	}
	if got := census(p.RowLower, p.RowUpper); got != (Census{Count: 2, UpperOnly: 1, Both: 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheDrawnPatternsHaveTheCountedEntries(t *testing.T) {
	file, err := format.ReadFile("../../../examples/streets.lp")
	if err != nil {
		t.Fatal(err)
	}
	in, err := Inspect(t.Context(), file.Problem, 0, 1)
	if err != nil || len(in.Orderings) != 4 {
		t.Fatal(in, err)
	}
	for _, o := range in.Orderings {
		var matrix, factor int64
		for _, columns := range o.MatrixRows {
			matrix += int64(len(columns))
		}
		for row, columns := range o.FactorRows {
			if factor += int64(len(columns)); int(slices.Max(columns)) != row {
				t.Errorf("%s: row %d of L has the columns %v", o.Name, row, columns)
			}
		}
		if matrix != o.MatrixNonzeros() || factor != o.FactorNonzeros {
			t.Errorf("%s: %d and %d entries, want %d and %d", o.Name, matrix, factor, o.MatrixNonzeros(), o.FactorNonzeros)
		}
	}
}
