package dikin_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

// workshop makes the most profit from limited wood and labour.
func workshop() *dikin.Problem {
	a, err := sparse.FromRows([][]float64{{2, 4, 3}, {3, 2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	inf := math.Inf(1)
	return &dikin.Problem{
		Maximize: true, Cost: []float64{30, 40, 25}, A: a,
		Lower: []float64{0, 0, 0}, Upper: []float64{inf, inf, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{120, 100},
		VariableNames: []string{"chairs", "tables", "shelves"}, ConstraintNames: []string{"wood", "labour"},
	}
}

func ExampleWithVertex() {
	p := workshop()
	s, err := dikin.Solve(context.Background(), p, dikin.WithVertex())
	if err != nil {
		log.Fatal(err)
	}
	for j, status := range s.VariableBasis {
		fmt.Println(p.VariableNames[j], s.Values[j], status)
	}
	// Output:
	// chairs 20 basic
	// tables 20 basic
	// shelves 0 lower
}

func ExampleWithVertex_conflict() {
	p := workshop()
	p.Lower[1] = 35 // an order for more tables than there is wood for
	s, err := dikin.Solve(context.Background(), p, dikin.WithVertex())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, "irreducible:", s.ConflictIrreducible)
	for _, b := range s.Conflict {
		names, side := p.VariableNames, "lower"
		if b.Row {
			names = p.ConstraintNames
		}
		if b.Upper {
			side = "upper"
		}
		fmt.Println(side, "bound of", names[b.Index])
	}
	// Output:
	// infeasible irreducible: true
	// upper bound of wood
	// lower bound of chairs
	// lower bound of tables
	// lower bound of shelves
}

func ExampleWithRanges() {
	s, err := dikin.Solve(context.Background(), workshop(), dikin.WithRanges())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the plan holds while a chair earns %.4g to %.4g\n", s.CostRanges[0].Lower, s.CostRanges[0].Upper)
	fmt.Printf("wood is worth %.4g from %.4g to %.4g units\n", s.Duals[0], s.RowRanges[0].Lower, s.RowRanges[0].Upper)
	// Output:
	// the plan holds while a chair earns 20 to 60
	// wood is worth 7.5 from 66.67 to 200 units
}
