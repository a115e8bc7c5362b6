package order

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"sync/atomic"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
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

// The dissection trusts these costs to compare orders without counting columns.
func TestPredictedCostIsTheTrueCost(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 40 {
		g := randomGraph(r, 1+r.IntN(900))
		if denseVertices(g) != nil {
			continue
		}
		team, err := newTeam(t.Context(), g, kernel{Graph: g}, 2)
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range []ordering{team.byFill(), team.byDissection(math.Inf(1), 100)} {
			if math.IsInf(o.cost, 1) {
				continue
			}
			e, err := team.eliminate(Dissection, o)
			if err != nil {
				t.Fatal(err)
			}
			// Mass elimination may pad a column with zeros, which the counts leave out.
			if ratio := o.cost / e.cost(); ratio < 1-1e-9 || ratio > 1.05 {
				t.Errorf("%d vertices: predicted %g, counted %g", g.size(), o.cost, e.cost())
			}
		}
	}
}

func TestBestDissectsAMeshAlikeOnAnyThreads(t *testing.T) {
	g := grid(20, 20, 20)
	first := mustOrder(t, g, MinimumDegree, 1)
	var previous *Elimination
	for _, threads := range []int{1, 2, 5} {
		e, err := Best(t.Context(), g, threads)
		if err != nil {
			t.Fatal(err)
		}
		if e.Method != Dissection || e.Work > 0.5*first.Work {
			t.Errorf("%s with %.2f of minimum degree's work", e.Method, e.Work/first.Work)
		}
		if previous != nil && !reflect.DeepEqual(e, previous) {
			t.Errorf("%d threads give another order", threads)
		}
		previous = e
	}
	checkElimination(t, g, previous)
}

func TestImproveLeavesACheapOrderAlone(t *testing.T) {
	g := grid(5000, 1, 1)
	first := mustOrder(t, g, MinimumDegree, 1)
	if e, err := Improve(t.Context(), g, first, 2); e != first || err != nil {
		t.Errorf("a path was ordered again: %v", err)
	}
}

func TestCliquesAndLoneVertices(t *testing.T) {
	for _, n := range []int{1, 2, 300} {
		for _, method := range methods {
			if e := mustOrder(t, fromCliques(n, nil), method, 2); e.Nonzeros != int64(n) {
				t.Errorf("%s on %d lone vertices: %d nonzeros", method, n, e.Nonzeros)
			}
			clique := fromCliques(n, [][]int32{identity(n)})
			checkElimination(t, clique, mustOrder(t, clique, method, 2))
		}
	}
}

func TestUnknownMethodIsRefused(t *testing.T) {
	if _, err := By(t.Context(), grid(2, 2, 1), "best", 1); err == nil {
		t.Error("no error")
	}
}

// countdown is a context that ends when it has been asked often enough.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingAtAnyPointGivesTheContextsError(t *testing.T) {
	g := grid(16, 16, 16)
	for _, method := range methods {
		for looks := int64(0); ; looks += 1 + looks/8 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(looks)
			e, err := By(ctx, g, method, 2)
			if ctx.left.Load() >= 0 {
				if err != nil || looks < 3 {
					t.Errorf("%s: error %v after %d looks at the context", method, err, looks)
				}
				break
			}
			if e != nil || !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, cancelled after %d looks: error %v", method, looks, err)
			}
		}
	}
}

func TestFromLowerSkipsTheDiagonal(t *testing.T) {
	lower := &core.Matrix{Rows: 3, Columns: 3, Start: []int{0, 2, 4, 5}, Index: []int32{0, 2, 1, 2, 2}}
	want := &Graph{Start: []int{0, 1, 2, 4}, Index: []int32{2, 2, 0, 1}}
	if g := FromLower(lower); !reflect.DeepEqual(g, want) {
		t.Errorf("got %v, want %v", g, want)
	}
}

// BenchmarkMethods gives each method's time, and its factor as a ratio to minimum degree's.
func BenchmarkMethods(b *testing.B) {
	for _, mesh := range []struct {
		name  string
		graph *Graph
	}{{"tiny", grid(6, 5, 1)}, {"plane", grid(300, 300, 1)}, {"cube", grid(30, 30, 30)}} {
		first := mustOrder(b, mesh.graph, MinimumDegree, 1)
		for _, method := range methods {
			b.Run(mesh.name+"/"+string(method), func(b *testing.B) {
				b.ReportAllocs()
				var e *Elimination
				for b.Loop() {
					e = mustOrder(b, mesh.graph, method, 2)
				}
				b.ReportMetric(float64(e.Nonzeros)/float64(first.Nonzeros), "nonzeros/amd")
				b.ReportMetric(e.Work/first.Work, "work/amd")
			})
		}
	}
}
