package model_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin/model"
)

func Example() {
	m := model.New()
	x, y := m.Var("x", 0, math.Inf(1)), m.Var("y", 0, math.Inf(1))
	labour := m.AtMost("labour", x.Plus(y), 2)
	m.Maximize(x.Times(3).Plus(y.Times(2)))
	s, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: x = %.2f; an hour more earns %.2f; a unit of y earns %.2f\n", s.Status, s.Value(x), s.Dual(labour), s.ReducedCost(y))
	// Output: optimal: x = 2.00; an hour more earns 3.00; a unit of y earns -1.00
}

// The can that holds a litre with the least metal is as high as it is wide.
func Example_nonlinear() {
	m := model.New()
	radius, height := m.Var("radius", 0, 100), m.Var("height", 0, 100)
	lid := radius.Square().Times(math.Pi)
	m.Equal("volume", lid.Mul(height), 1000)
	m.Minimize(lid.Times(2).Plus(radius.Mul(height).Times(2 * math.Pi)))
	m.SetStart(radius, 3)
	m.SetStart(height, 30)
	s, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f cm wide, %.2f cm high\n", s.Value(radius.Times(2)), s.Value(height))
	// Output: 10.84 cm wide, 10.84 cm high
}

// A least-squares line. The objective is a convex quadratic, so the model goes
// to the quadratic engine.
func ExampleDot() {
	m := model.New()
	line := m.Vars("line", 2, math.Inf(-1), math.Inf(1))
	var misfit model.Expr
	for time, seen := range []float64{1.1, 2.9, 5.2, 6.8} {
		predicted := model.Dot([]float64{1, float64(time)}, line)
		misfit = misfit.Plus(predicted.Minus(model.Const(seen)).Square())
	}
	m.Minimize(misfit)
	s, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f + %.2f·time\n", s.Value(line[0]), s.Value(line[1]))
	// Output: 1.09 + 1.94·time
}

func ExampleRelaxation() {
	m := model.New()
	chairs := m.Var("chairs", 0, math.Inf(1))
	m.AtMost("wood", chairs.Times(0.5), 4)
	m.AtLeast("north", chairs, 10)
	m.AtLeast("south", chairs, 10)
	s, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, s.Relaxations)
	// Output: infeasible [raise the upper bound of constraint "wood" by 1]
}

func ExampleModel_Problem() {
	m := model.New()
	x := m.Vars("x", 2, 0, 1)
	m.AtMost("total", model.Sum(x...).Plus(model.Const(0.5)), 2)
	m.Minimize(x[0].Times(4).Minus(x[1]))
	p, err := m.Problem()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.VariableNames, p.Cost, p.RowUpper)
	// Output: [x[0] x[1]] [4 -1] [1.5]
}
