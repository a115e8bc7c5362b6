package format_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
)

func ExampleRead() {
	file, err := format.Read(strings.NewReader(`
Maximize
 profit: 3 chairs + 2 desks
Subject To
 wood: chairs + desks <= 4
End`), "workshop.lp")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Problem.VariableNames, file.Problem.Cost, file.Problem.RowUpper)
	// Output: [chairs desks] [3 2] [4]
}

func ExampleReadFile() {
	file, err := format.ReadFile("../examples/garden.lp")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(file.Problem.Cost), "variables")
	// Output: 2 variables
}

func ExampleError() {
	_, err := format.Read(strings.NewReader("ROWS\n L labour\nCOLUMNS\n chairs labor 2\n"), "plan.mps")
	fmt.Println(err)
	// Output: plan.mps:4: row "labor" is not declared in ROWS; did you mean "labour"?
}

func ExampleWrite() {
	problem := &dikin.Problem{Cost: []float64{3, -2}, Lower: []float64{0, 1}, Upper: []float64{4, 5}}
	if err := format.Write(os.Stdout, &format.File{Problem: problem}, format.LP); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Minimize
	//  obj: + 3 x1 - 2 x2
	// Subject To
	// Bounds
	//  0 <= x1 <= 4
	//  1 <= x2 <= 5
	// End
}
