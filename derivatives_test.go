package dikin_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
)

// flawed is f = scale·(x log x + y³) and g = x²y, with at most one flaw in its derivatives.
type flawed struct {
	flaw  string
	scale float64
	visit func(x []float64)
}

func (f flawed) unless(flaw string, right, wrong float64) float64 {
	if f.flaw == flaw {
		return wrong
	}
	return right
}

func (f flawed) Objective(x []float64) float64 {
	f.visit(x)
	return f.scale * (x[0]*math.Log(x[0]) + x[1]*x[1]*x[1])
}

func (f flawed) Gradient(x, gradient []float64) {
	f.visit(x)
	gradient[0] += f.scale * (math.Log(x[0]) + f.unless("gradient", 1, 1.001))
	gradient[1] += f.scale * f.unless("NaN", 3*x[1]*x[1], math.NaN())
}

func (f flawed) Constraints(x, values []float64) { values[0] += x[0] * x[0] * x[1] }

func (f flawed) JacobianPattern() (rows, columns []int) {
	return []int{0, 0, int(f.unless("outside", 0, 1))}, []int{0, 0, int(f.unless("Jacobian pattern", 1, 0))}
}

func (f flawed) Jacobian(x, values []float64) {
	values[0], values[1], values[2] = x[0]*x[1], x[0]*x[1], f.unless("Jacobian pattern", x[0]*x[0], 0)
}

func (f flawed) HessianPattern() (rows, columns []int) {
	if f.flaw == "upper" {
		return []int{0, 1, 0}, []int{0, 1, 1}
	}
	return []int{0, 1, int(f.unless("Hessian pattern", 1, 0))}, []int{0, 1, 0}
}

func (f flawed) Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64) {
	s, y := f.scale*f.unless("objective weight", objectiveWeight, 1), rowWeights[0]
	values[0], values[1] = s/x[0]+2*y*x[1], 6*s*x[1]
	values[2] = f.unless("Hessian pattern", 2*y*x[0], 0) * f.unless("half", 1, 0.5)
}

func flawedProblem(f flawed) *dikin.Problem {
	return &dikin.Problem{
		Cost: []float64{0, 0}, Lower: []float64{1e-3, -1}, Upper: []float64{4, 2}, RowUpper: []float64{1},
		VariableNames: []string{"x", "y"}, ConstraintNames: []string{"volume"}, Nonlinear: f,
	}
}

func TestCheckDerivativesPassesRightOnesWithinTheBounds(t *testing.T) {
	for _, scale := range []float64{1e-9, 1, 1e9} {
		for _, x := range [][]float64{nil, {1e-3, 2}, {4, -1}, {1, 0}, {1e-3 + 1e-12, 1e-9}} {
			p := flawedProblem(flawed{scale: scale, visit: func(x []float64) {
				if x[0] < 1e-3 || x[0] > 4 || x[1] < -1 || x[1] > 2 {
					t.Fatalf("evaluated at %v", x)
				}
			}})
			if err := dikin.CheckDerivatives(context.Background(), p, x); err != nil {
				t.Errorf("scale %v, at %v: %v", scale, x, err)
			}
		}
	}
}

func TestCheckDerivativesNamesEachFlaw(t *testing.T) {
	for flaw, want := range map[string]string{
		"gradient":         `the Gradient by "x" is`,
		"NaN":              `the Gradient by "y" is NaN`,
		"Jacobian pattern": `the Jacobian of row "volume" by "y" is missing from the pattern`,
		"outside":          "entry 2 of JacobianPattern, at row 1 and column 1, is outside",
		"upper":            "above the diagonal",
		"Hessian pattern":  `rows by "y" and "x" is missing from the pattern`,
		"objective weight": `the Hessian of twice the objective by "x" and "x"`,
		"half":             `rows by "y" and "x" is `,
	} {
		for _, scale := range []float64{1e-9, 1, 1e9} {
			p := flawedProblem(flawed{flaw, scale, func([]float64) {}})
			if err := dikin.CheckDerivatives(context.Background(), p, nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s, scale %v: got %v, want %s", flaw, scale, err, want)
			}
		}
	}
}

func TestCheckDerivativesRefusesWhatItCannotCheck(t *testing.T) {
	p := flawedProblem(flawed{scale: 1, visit: func([]float64) {}})
	p.Lower[0] = 0
	for want, x := range map[string][]float64{"has 1 values": {1}, `"y" = 3, outside`: {1, 3}, "the objective is NaN": {0, 1}} {
		if err := dikin.CheckDerivatives(context.Background(), p, x); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("at %v: got %v, want %s", x, err, want)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if err := dikin.CheckDerivatives(ctx, p, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if dikin.CheckDerivatives(context.Background(), &dikin.Problem{}, nil) == nil {
		t.Error("a problem without derivatives passed")
	}
}

// cube is x³, with a slip in its gradient.
type cube struct{}

func (cube) Objective(x []float64) float64          { return x[0] * x[0] * x[0] }
func (cube) Gradient(x, gradient []float64)         { gradient[0] = 2 * x[0] * x[0] }
func (cube) JacobianPattern() (rows, columns []int) { return nil, nil }
func (cube) Constraints(x, values []float64)        {}
func (cube) Jacobian(x, values []float64)           {}

func ExampleCheckDerivatives() {
	p := &dikin.Problem{Cost: []float64{0}, VariableNames: []string{"side"}, Nonlinear: cube{}}
	fmt.Println(dikin.CheckDerivatives(context.Background(), p, []float64{5}))
	// Output: the Gradient by "side" is 50, but differences give 75
}
