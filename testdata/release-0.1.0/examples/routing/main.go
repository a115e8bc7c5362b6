// Routing sends data through a network with the least total delay. A link of
// capacity c that carries the load y delays y/(c − y) packets (Kleinrock's formula).
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

// arc is a directed link with its capacity, or a demand with its rate.
type arc struct {
	from, to int
	size     float64
}

type network struct {
	nodes          int
	links, demands []arc
}

// A ring of five nodes with two shortcuts, in Mbit/s.
var backbone = network{
	nodes: 5,
	links: []arc{
		{0, 1, 100}, {1, 2, 100}, {2, 3, 80}, {3, 4, 100}, {4, 0, 100}, {0, 2, 40},
		{1, 0, 100}, {2, 1, 100}, {3, 2, 80}, {4, 3, 100}, {0, 4, 100}, {1, 3, 40},
	},
	demands: []arc{{0, 3, 90}, {1, 4, 60}, {2, 0, 70}, {4, 2, 50}},
}

// route returns the least delay, and each link's load.
func route(ctx context.Context, net network) (delay float64, loads []float64, err error) {
	m := model.New()
	carried := make([]model.Expr, len(net.links))
	for k, demand := range net.demands {
		outflow := make([]model.Expr, net.nodes)
		for a, link := range net.links {
			flow := m.Var(fmt.Sprintf("flow[%d,%d]", k, a), 0, link.size)
			outflow[link.from] = outflow[link.from].Plus(flow)
			outflow[link.to] = outflow[link.to].Minus(flow)
			carried[a] = carried[a].Plus(flow)
		}
		supply := map[int]float64{demand.from: demand.size, demand.to: -demand.size}
		for node := range outflow {
			m.Equal(fmt.Sprintf("balance[%d,%d]", k, node), outflow[node], supply[node])
		}
	}
	// A load is a variable of its own, so that its bound keeps the delay defined.
	var total model.Expr
	for a, link := range net.links {
		load := m.Var(fmt.Sprintf("load[%d]", a), 0, link.size)
		m.Equal(fmt.Sprintf("link[%d]", a), load.Minus(carried[a]), 0)
		total = total.Plus(load.Div(model.Const(link.size).Minus(load)))
	}
	m.Minimize(total)

	s, err := m.Solve(ctx)
	if err != nil {
		return 0, nil, err
	}
	if s.Status != dikin.Optimal {
		return 0, nil, fmt.Errorf("no routing was found: %s %v", s.Status, s.Relaxations)
	}
	for _, load := range carried {
		loads = append(loads, s.Value(load))
	}
	return s.Objective, loads, nil
}

func main() {
	delay, loads, err := route(context.Background(), backbone)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f packets are under way on average\n", delay)
	for a, link := range backbone.links {
		fmt.Printf("%d → %d  %5.1f of %3.0f Mbit/s\n", link.from, link.to, loads[a], link.size)
	}
}
