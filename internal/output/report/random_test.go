package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// Random models are open, flat, empty or tiny in ways that a picture has to survive.
func TestAnyModelInTwoVariablesHasAPage(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		orders := []int{1, 4, 16}[random.IntN(3)]
		number := func() float64 { return float64(random.IntN(7)-3) * math.Pow10(random.IntN(orders)-orders/2) }
		lp := fmt.Sprintf("Minimize\n %+g x %+g y\nSubject To\n", number(), number())
		for range random.IntN(6) {
			lp += fmt.Sprintf(" %+g x %+g y %s %g\n", number(), number(), []string{"<=", "<=", ">=", "="}[random.IntN(4)], number())
		}
		lp += "Bounds\n " + []string{"x free", "x free\n y free", "x = 2", "y <= 1e15"}[random.IntN(4)]
		if pageOf(t, t.Context(), solved(t, lp)); t.Failed() {
			t.Fatalf("for\n%s", lp)
		}
	}
}
