package main

import (
	"math"
	"testing"
)

// Parallel links that are all used keep spare capacity in proportion to √c.
func TestParallelLinksFollowTheSquareRootRule(t *testing.T) {
	for _, unit := range []float64{1, 1e6} {
		_, loads, err := route(t.Context(), network{2, []arc{{0, 1, 100 * unit}, {0, 1, 25 * unit}}, []arc{{0, 1, 95 * unit}}})
		if err != nil || math.Abs(loads[0]/unit-80) > 1e-4 || math.Abs(loads[1]/unit-15) > 1e-4 {
			t.Errorf("in units of %v the loads are %v, want 80 and 15; the error is %v", unit, loads, err)
		}
	}
}

// A routing is optimal when all traffic takes paths that are shortest in marginal delay.
func TestTheBackboneUsesOnlyShortestPaths(t *testing.T) {
	_, loads, err := route(t.Context(), backbone)
	if err != nil {
		t.Fatal(err)
	}
	used, shortest, lengths := 0.0, 0.0, make([]float64, len(loads))
	for a, link := range backbone.links {
		spare := link.size - loads[a]
		lengths[a] = link.size / (spare * spare)
		used += lengths[a] * loads[a]
	}
	for _, demand := range backbone.demands {
		distance := map[int]float64{demand.from: 0}
		for range backbone.nodes {
			for a, link := range backbone.links {
				from, reached := distance[link.from]
				if to, known := distance[link.to]; reached && (!known || from+lengths[a] < to) {
					distance[link.to] = from + lengths[a]
				}
			}
		}
		shortest += demand.size * distance[demand.to]
	}
	if math.Abs(used-shortest) > 1e-6*used {
		t.Errorf("the paths in use cost %v, and the shortest %v", used, shortest)
	}
}
