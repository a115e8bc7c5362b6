package dikin_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

func smallQP() *dikin.Problem {
	return &dikin.Problem{Cost: []float64{-1, -2}, Q: matrixOf([][]float64{{2, 1}, {1, 2}}, 2),
		A: matrixOf([][]float64{{1, 1}}, 2), RowUpper: []float64{0.5}, Lower: []float64{0, 0},
		VariableNames: []string{"a", "b"}, ConstraintNames: []string{"budget"}}
}

func TestMalformedProblemIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(p *dikin.Problem){
		`the cost of variable 1 ("b") is NaN`:                     func(p *dikin.Problem) { p.Cost[1] = math.NaN() },
		`A in row 0 ("budget") and variable 1 ("b") is +Inf`:      func(p *dikin.Problem) { p.A.Value[1] = math.Inf(1) },
		`row 0 ("budget") has the bounds [-Inf, NaN]`:             func(p *dikin.Problem) { p.RowUpper[0] = math.NaN() },
		`variable 0 ("a") has the bounds [+Inf, +Inf]`:            func(p *dikin.Problem) { p.Lower[0] = math.Inf(1) },
		"Lower has length 1, but there are 2 variables":           func(p *dikin.Problem) { p.Lower = p.Lower[:1] },
		"A has an entry in row 5 of column 1, but only 1 rows":    func(p *dikin.Problem) { p.A.Index[1] = 5 },
		"A.Start has length 2":                                    func(p *dikin.Problem) { p.A.Start = p.A.Start[:2] },
		"neither RowLower nor RowUpper":                           func(p *dikin.Problem) { p.RowUpper = nil },
		"Q is 1×2":                                                func(p *dikin.Problem) { p.Q = p.A },
		`not symmetric: it has 3 and 1 for variable 1 ("b") and`:  func(p *dikin.Problem) { p.Q.Value[1] = 3 },
		"QTriangle is set, but Q has both entries for variable 1": func(p *dikin.Problem) { p.QTriangle = true },
	} {
		p := smallQP()
		spoil(p)
		if _, err := dikin.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestMalformedQuestionIsAnError(t *testing.T) {
	for _, option := range []dikin.Option{
		dikin.WithTolerance(0), dikin.WithTolerance(math.NaN()), dikin.WithTimeLimit(-1), dikin.WithIterationLimit(-1),
		dikin.WithThreads(-1), dikin.WithMemoryLimit(-1), dikin.WithStart(&dikin.Solution{Values: []float64{1}}),
	} {
		if s, err := dikin.Solve(t.Context(), smallQP(), option); err == nil {
			t.Errorf("a bad option gave %s", s.Status)
		}
	}
	if _, err := dikin.Solve(t.Context(), nil); err == nil {
		t.Error("a nil problem passed")
	}
	if new(dikin.Solver).Solve(t.Context(), smallQP(), new(dikin.Solution)) == nil {
		t.Error("the zero Solver passed")
	}
}

func TestMatricesMayBeBuiltByHand(t *testing.T) {
	p := smallQP()
	want := solveAndVerify(t, p).Objective
	p.A = &sparse.Matrix{Rows: 1, Columns: 2, Start: []int{0, 2, 3}, Index: []int32{0, 0, 0}, Value: []float64{0.25, 0.75, 1}}
	for name, q := range map[string]*sparse.Matrix{
		"unsorted, and asymmetric in the last bit": {Start: []int{0, 2, 4}, Index: []int32{1, 0, 1, 0}, Value: []float64{1, 2, 2, math.Nextafter(1, 2)}},
		"lower triangle": {Start: []int{0, 2, 3}, Index: []int32{0, 1, 1}, Value: []float64{2, 1, 2}},
		"upper triangle": {Start: []int{0, 1, 3}, Index: []int32{0, 0, 1}, Value: []float64{2, 1, 2}},
	} {
		q.Rows, q.Columns = 2, 2
		p.Q, p.QTriangle = q, len(q.Value) == 3
		if s := solveAndVerify(t, p); !sameObjective(s.Objective, want) || !sameObjective(want, -0.75) {
			t.Errorf("%s: %v and %v, want -0.75", name, s.Objective, want)
		}
	}
}

func TestDamagedProblemNeverPanics(t *testing.T) {
	refused := 0
	for seed := range uint64(3 * trials) {
		r := rand.New(rand.NewPCG(seed, 5))
		p := plant(r, 1+r.IntN(5), 1+r.IntN(5), true).Problem
		a := []*sparse.Matrix{p.A, p.Q}[r.IntN(2)]
		numbers := []*[]float64{&p.Cost, &p.Lower, &p.Upper, &p.RowLower, &p.RowUpper, &a.Value}[r.IntN(6)]
		whole := []int{-1, 0, 1, 7, math.MaxInt32, math.MinInt32}[r.IntN(6)]
		switch kind := r.IntN(6); {
		case kind == 0:
			*numbers = append(*numbers, 1)[:r.IntN(len(*numbers)+2)]
		case kind == 1:
			a.Start[r.IntN(len(a.Start))] = whole
		case kind == 2 && len(a.Index) > 0:
			a.Index[r.IntN(len(a.Index))] = int32(whole)
		case kind == 3:
			a.Rows = min(whole, 100)
		case len(*numbers) > 0:
			(*numbers)[r.IntN(len(*numbers))] = []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e308, -1e200, 5e-324, 1e29}[r.IntN(7)]
		}
		s, err := dikin.Solve(t.Context(), p)
		if err != nil {
			refused++
		} else if v, err := dikin.Verify(t.Context(), p, s); err != nil || v.Holds != isVerdict(s.Status) {
			t.Errorf("seed %d: %s, but Verify says %v, %+v", seed, s.Status, err, v)
		}
	}
	if refused < trials {
		t.Errorf("only %d were refused", refused)
	}
}
