// Depot finds the place from which the weighted distances to some customers have the least sum.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin/model"
)

type customer struct{ x, y, trips float64 }

func locate(ctx context.Context, customers []customer) (x, y float64, err error) {
	m := model.New()
	place := m.Vars("place", 2, math.Inf(-1), math.Inf(1))
	var driven model.Expr
	for _, c := range customers {
		driven = driven.Plus(model.Norm(place[0].Minus(model.Const(c.x)), place[1].Minus(model.Const(c.y))).Times(c.trips))
	}
	m.Minimize(driven)
	s, err := m.Solve(ctx)
	if err != nil {
		return 0, 0, err
	}
	return s.Value(place[0]), s.Value(place[1]), s.Err()
}

func main() {
	x, y, err := locate(context.Background(), []customer{{0, 0, 3}, {8, 1, 2}, {3, 9, 4}, {10, 7, 1}, {5, 4, 2}, {1, 6, 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("build at (%.3f, %.3f)\n", x, y)
}
