package order

import (
	"math/rand/v2"
	"testing"
)

var methods = []Method{MinimumDegree, MinimumFill, Dissection}

func mustOrder(t testing.TB, g *Graph, method Method, threads int) *Elimination {
	t.Helper()
	e, err := By(t.Context(), g, method, threads)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEveryMethodGivesAnElimination(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 200 {
		g := randomGraph(r, trial*trial/60)
		for _, method := range methods {
			checkElimination(t, g, mustOrder(t, g, method, 2))
		}
	}
}

func TestGreedyMethodsLeaveATreeWithoutFill(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	const n = 2000
	var edges [][]int32
	for v := int32(1); v < n; v++ {
		edges = append(edges, []int32{v, r.Int32N(v)})
	}
	for _, method := range []Method{MinimumDegree, MinimumFill} {
		if e := mustOrder(t, fromCliques(n, edges), method, 1); e.Nonzeros != 2*n-1 {
			t.Errorf("%s: %d nonzeros, want %d", method, e.Nonzeros, 2*n-1)
		}
	}
}
