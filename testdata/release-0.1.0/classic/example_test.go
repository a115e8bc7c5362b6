package classic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/classic"
	"github.com/dikin-solver/dikin/sparse"
)

// triangle is max 3x + 2y subject to x + y ≤ 3 and x, y ≥ 0.
func triangle() *dikin.Problem {
	a, err := sparse.FromRows([][]float64{{1, 1}})
	if err != nil {
		log.Fatal(err)
	}
	return &dikin.Problem{Maximize: true, Cost: []float64{3, 2}, A: a, RowUpper: []float64{3}, Lower: []float64{0, 0}}
}

func Example() {
	method, err := classic.New("long-step", "sigma=0.2", "start=least-squares")
	if err != nil {
		log.Fatal(err)
	}
	s, err := method.Solve(context.Background(), triangle())
	if err != nil {
		log.Fatal(err)
	}
	last := s.History[len(s.History)-2:]
	fmt.Printf("%s %.4f at %.4f\n", s.Status, s.Objective, s.Values)
	fmt.Printf("the last step multiplied μ by %.4f\n", last[1].Mu/last[0].Mu)
	// Output:
	// optimal 9.0000 at [3.0000 0.0000]
	// the last step multiplied μ by 0.2000
}

func ExampleAnalyticCentre() {
	x, err := classic.AnalyticCentre(context.Background(), triangle())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [1.0000 1.0000]
}

func ExampleCentralPoint() {
	for _, tau := range []float64{1000, 1, 0.001} {
		x, _, err := classic.CentralPoint(context.Background(), triangle(), tau)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.2f\n", x)
	}
	// Output:
	// [1.00 1.00]
	// [2.04 0.67]
	// [3.00 0.00]
}

// One step of Dikin's method: to the best point of the ellipsoid around (1, 1).
func ExampleDikinEllipsoid() {
	e, err := classic.DikinEllipsoid(triangle(), []float64{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	x, err := e.Minimize(context.Background(), []float64{-3, -2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [1.6172 1.1543]
}

func ExampleEllipsoid_Minimize() {
	ball := classic.Ellipsoid{Centre: []float64{0, 0}, Radius: 10}
	x, err := ball.Minimize(context.Background(), []float64{3, 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [-6.0000 -8.0000]
}

func ExamplePhaseOne() {
	p := triangle()
	p.RowUpper[0] = -3
	x, interior, err := classic.PhaseOne(context.Background(), p, classic.LeastMaximum)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("interior: %v; each bound is missed by 1 at %.4f\n", interior, x)
	// Output: interior: false; each bound is missed by 1 at [-1.0000 -1.0000]
}
