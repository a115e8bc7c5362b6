package result

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

func TestEveryPrintedDigitOfAnOptimumIsRight(t *testing.T) {
	a, _ := sparse.FromRows([][]float64{{2, 1}, {1, 2}})
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		cost, tolerance := math.Pow(10, 8*r.Float64()-2), math.Pow10(-2-r.IntN(7))
		p := &dikin.Problem{Cost: []float64{cost, cost}, A: a, RowLower: []float64{1, 1}, Lower: []float64{0, 0}}
		s, err := dikin.Solve(t.Context(), p, dikin.WithTolerance(tolerance))
		if err != nil {
			t.Fatal(err)
		}
		printed := (&Result{Problem: p, Solution: s}).Objective()
		if strings.HasPrefix(printed, "about") && tolerance > 1e-4 {
			continue
		}
		mantissa, _, _ := strings.Cut(printed, "e")
		digits := len(strings.TrimLeft(strings.ReplaceAll(mantissa, ".", ""), "0"))
		if got, _ := strconv.ParseFloat(printed, 64); got != rounded(2*cost/3, digits) {
			t.Errorf("at a tolerance of %v, %v is printed as %s", tolerance, 2*cost/3, printed)
		}
	}
}
