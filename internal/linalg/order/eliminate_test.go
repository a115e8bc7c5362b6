package order

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// byDefinition forms the pattern of L: each column passes its rows to its parent.
func byDefinition(g *Graph, order []int32) (parent, count []int32) {
	position := make([]int32, len(order))
	for k, v := range order {
		position[v] = int32(k)
	}
	columns := make([][]int32, len(order))
	for k, v := range order {
		rows := columns[k]
		for _, u := range g.neighbours(v) {
			if position[u] > int32(k) {
				rows = append(rows, position[u])
			}
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		parent, count = append(parent, none), append(count, int32(len(rows)+1))
		if len(rows) > 0 {
			parent[k] = rows[0]
			columns[rows[0]] = append(columns[rows[0]], rows[1:]...)
		}
	}
	return parent, count
}

// checkElimination tests all that an Elimination promises.
func checkElimination(t *testing.T, g *Graph, e *Elimination) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(e.Order)), identity(g.size())) {
		t.Fatalf("not a permutation: %v", e.Order)
	}
	parent, count := byDefinition(g, e.Order)
	if !slices.Equal(e.Parent, parent) || !slices.Equal(e.Count, count) {
		t.Fatalf("parents %v and counts %v, want %v and %v", e.Parent, e.Count, parent, count)
	}
	nonzeros, work := int64(0), 0.0
	for k, p := range parent {
		nonzeros += int64(count[k])
		work += float64(count[k]) * float64(count[k])
		if p == none {
			continue
		}
		if next := parent[k+1]; int(p) != k+1 && (next == none || next > p) {
			t.Fatalf("not a postorder at %d: %v", k, parent)
		}
		if count[k] > count[p-1] {
			t.Fatalf("child %d of %d is longer than the last child", k, p)
		}
	}
	if e.Nonzeros != nonzeros || e.Work != work {
		t.Fatalf("%d nonzeros and %g flops, want %d and %g", e.Nonzeros, e.Work, nonzeros, work)
	}
}

func TestEliminateMatchesTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		g := randomGraph(r, trial/4)
		order := identity(g.size())
		r.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		e, err := Eliminate(t.Context(), g, order)
		if err != nil {
			t.Fatal(err)
		}
		checkElimination(t, g, e)
		_, count := byDefinition(g, order)
		for k, v := range e.Order {
			if want := count[slices.Index(order, v)]; e.Count[k] != want {
				t.Fatalf("postordering changed vertex %d's count from %d to %d", v, want, e.Count[k])
			}
		}
	}
}

func TestEliminateRefusesWhatIsNoPermutation(t *testing.T) {
	for _, order := range [][]int32{{0, 1}, {0, 1, 1}, {0, 1, 3}, {-1, 0, 1}} {
		if _, err := Eliminate(t.Context(), grid(3, 1, 1), order); err == nil {
			t.Errorf("accepted %v", order)
		}
	}
}
