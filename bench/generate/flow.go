package main

import (
	"fmt"
	"math/rand/v2"
)

const nodes, arcsPerNode = 200, 5

// flow writes a multicommodity flow on a random network, with as many commodities as give about so
// many columns. The first arc of each node belongs to a ring, which is dear and can carry everything.
func flow(w *mpsWriter, columns int) {
	const arcs, demand = nodes * arcsPerNode, 20
	commodities, random := max(columns/arcs, 1), rand.New(rand.NewPCG(5, 6))
	w.line("NAME flow\nROWS\n N cost")
	for k := range commodities * nodes {
		w.line(" E node_%d_%d", k/nodes, k%nodes)
	}
	head, length := make([]int, arcs), make([]float64, arcs)
	for a := range arcs {
		w.line(" L capacity_%d", a)
		if head[a], length[a] = (a/arcsPerNode+1)%nodes, 200; a%arcsPerNode > 0 {
			head[a], length[a] = (head[a]+random.IntN(nodes-1))%nodes, 1+50*random.Float64()
		}
	}
	w.line("COLUMNS")
	for k := range commodities {
		for a := range arcs {
			name := fmt.Sprintf("flow_%d_%d", k, a)
			w.line(" %s cost %.4g capacity_%d 1", name, length[a], a)
			w.line(" %s node_%d_%d 1 node_%[2]d_%[4]d -1", name, k, a/arcsPerNode, head[a])
		}
	}
	w.line("RHS")
	for k := range commodities {
		from := random.IntN(nodes)
		w.line(" rhs node_%d_%d %d node_%[1]d_%[4]d -%[3]d", k, from, demand, (from+1+random.IntN(nodes-1))%nodes)
	}
	for a := range arcs {
		capacity := float64(demand * commodities)
		if a%arcsPerNode > 0 {
			capacity *= 0.02 * random.Float64()
		}
		w.entry("rhs", fmt.Sprint("capacity_", a), capacity)
	}
}
