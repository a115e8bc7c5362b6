package scale

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// filled returns a dense problem whose rows and columns are in the given units.
func filled(row, column []float64, entry func(i, j int) float64) *core.Problem {
	m, n := len(row), len(column)
	p := &core.Problem{A: core.NewMatrix(m, 0), Q: core.NewMatrix(n, n), Cost: column,
		Lower: make([]float64, n), Upper: vector.Filled(n, 1e15), RowLower: row, RowUpper: row}
	for j := range n {
		for i := range m {
			p.A.Append(int32(i), row[i]*entry(i, j)*column[j])
		}
		p.A.EndColumn()
	}
	return p
}

func expectNearOne(t *testing.T, factor float64, vectors ...[]float64) {
	t.Helper()
	for k, v := range vectors {
		for _, e := range v {
			if e > factor || e < 1/factor {
				t.Fatalf("vector %d has the entry %g", k, e)
			}
		}
	}
}

func TestUnitsAreUndoneAndPointsComeBackExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	units := func(n int) []float64 {
		u := make([]float64, n)
		for i := range u {
			u[i] = math.Pow(10, 12*r.Float64()-6)
		}
		return u
	}
	var s Scaling
	if err := s.Fit(t.Context(), filled(units(20), units(30), func(int, int) float64 { return 1 })); err != nil {
		t.Fatal(err)
	}
	expectNearOne(t, 4, s.Problem.A.Value, s.Problem.Cost, s.Problem.RowLower)

	given := core.Point{X: units(30), Y: units(20), Z: units(30)}
	var scaled, back core.Point
	s.Do(&given, &scaled)
	if s.Undo(&scaled, &back); !reflect.DeepEqual(given, back) || reflect.DeepEqual(given, scaled) {
		t.Error("the point did not go and come back")
	}
}

func TestNegligibleEntriesDoNotSpreadTheData(t *testing.T) {
	var s Scaling
	vandermonde := func(i, j int) float64 { return math.Pow(float64(i+1)/500, float64(3*j)) }
	if err := s.Fit(t.Context(), filled(vector.Filled(500, 1.0), vector.Filled(20, 1.0), vandermonde)); err != nil {
		t.Fatal(err)
	}
	expectNearOne(t, 4, s.Problem.Cost, s.Problem.RowLower)
}
