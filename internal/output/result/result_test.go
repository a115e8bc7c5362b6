package result

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/vector"
)

// vertex is a made-up result with every part of an optimum, and awkward names.
func vertex() *Result {
	inf := math.Inf(1)
	return &Result{
		Version: "0.1.0", Tolerance: 1e-8,
		Problem: &dikin.Problem{
			Name: "AWKWARD", Cost: []float64{1, 2, 3}, Lower: []float64{0, 0, -1e30}, Upper: []float64{inf, 4, inf},
			RowLower: []float64{1, -inf, -inf}, RowUpper: []float64{inf, 9, 5},
			VariableNames: []string{"=1+2", "caf\xe9", `a,"b"`}, ConstraintNames: []string{"\x1b[2J", "", "'@x"},
		},
		Solution: &dikin.Solution{
			Status: dikin.Optimal, Objective: 1.0 / 3,
			Values: []float64{1, 4, -0.1}, ReducedCosts: []float64{0, -2, 0},
			RowValues: []float64{1, 2, 5}, Duals: []float64{0.5, 0, -1e-300},
			VariableBasis:   []dikin.BasisStatus{dikin.Basic, dikin.AtUpper, dikin.Basic},
			ConstraintBasis: []dikin.BasisStatus{dikin.AtLower, dikin.Basic, dikin.AtUpper},
			CostRanges:      slices.Repeat([]dikin.Interval{{Lower: -inf, Upper: 2}}, 3),
			RowRanges:       slices.Repeat([]dikin.Interval{{Lower: 1, Upper: inf}}, 3),
		},
	}
}

func infeasible() *Result {
	r := vertex()
	row, variable := dikin.Bound{Row: true, Index: 2, Upper: true}, dikin.Bound{Index: 0}
	r.Solution = &dikin.Solution{Status: dikin.Infeasible, Objective: math.NaN(), Ray: []float64{1, 0, -1},
		Relaxations: []dikin.Relaxation{{Bound: row, By: 1.5}}, Conflict: []dikin.Bound{row, variable}}
	return r
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func jsonOf(t *testing.T, r *Result) string {
	return written(t, func(w io.Writer) error { return r.WriteJSON(w, true) })
}

func TestJSONReadsBackToTheBit(t *testing.T) {
	for _, r := range []*Result{vertex(), infeasible()} {
		text := jsonOf(t, r)
		saved, err := Read(strings.NewReader(text), "saved", r.Problem)
		if err != nil || !json.Valid([]byte(text)) {
			t.Fatalf("%v in\n%s", err, text)
		}
		parts := func(s *dikin.Solution) []any {
			return []any{s.Status, s.Values, s.ReducedCosts, s.RowValues, s.Duals, s.Ray}
		}
		if !reflect.DeepEqual(parts(saved.Solution), parts(r.Solution)) || saved.Unknown.Count+saved.Missing.Count != 0 {
			t.Errorf("got %+v from\n%s", saved.Solution, text)
		}
	}
}

func TestJSONKeys(t *testing.T) {
	text := jsonOf(t, vertex()) + jsonOf(t, infeasible())
	for _, want := range []string{
		`{"name": "café", "value": 4, "dual": -2, "basis": "upper", "range": {"lower": null, "upper": 2}}`,
		`{"name": "\u001b[2J", "value": null, "dual": null, "ray": 1}`,
		`{"kind": "constraint", "name": "'@x", "bound": "upper", "by": 1.5}`,
		`{"kind": "variable", "name": "=1+2", "bound": "lower"}`,
		`"objective": null`, `"conflict_irreducible": false`, `"history": []`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestJSONNeedsNoMemoryForEachVariable(t *testing.T) {
	const n = 10_000
	r := &Result{Problem: &dikin.Problem{Cost: make([]float64, n), VariableNames: vector.Filled(n, "x")},
		Solution: &dikin.Solution{Values: vector.Filled(n, 1.0/3), ReducedCosts: make([]float64, n)}}
	if allocations := testing.AllocsPerRun(1, func() { _ = r.WriteJSON(io.Discard, false) }); allocations > 30 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestCSV(t *testing.T) {
	want := `kind,name,value,dual,lower,upper,basis,range_lower,range_upper
status,optimal,,,,,,,
objective,,0.3333333333333333,,,,,,
variable,'=1+2,1,0,0,,basic,,2
variable,café,4,-2,0,4,upper,,2
variable,"a,""b""",-0.1,0,,,basic,,2
constraint,\x1b[2J,1,0.5,1,,lower,1,
constraint,c1,2,0,,9,basic,1,
constraint,''@x,5,-1e-300,,5,upper,1,
`
	if got := written(t, vertex().WriteCSV); got != want {
		t.Errorf("got\n%s", got)
	}
	got := written(t, infeasible().WriteCSV)
	if !strings.Contains(got, ",ray,relax_lower,relax_upper,conflict\n") || !strings.HasSuffix(got, "''@x,,,,5,-1,,1.5,upper\n") {
		t.Errorf("got\n%s", got)
	}
	for _, name := range []string{"+1", "-1", "@a", " =a"} {
		if got := csvCell(name); got != "'"+name {
			t.Errorf("%q became %q", name, got)
		}
	}
}

func TestBasisPairsBasicVariablesWithTightRows(t *testing.T) {
	r := vertex()
	r.Problem.VariableNames, r.Problem.ConstraintNames = []string{"x", "y", "a_long_name"}, []string{"r", "s", "t"}
	want := "NAME          AWKWARD\n XL x         r\n UL y         _dummy_\n XU a_long_name  t\nENDATA\n"
	if got := written(t, r.WriteBasis); got != want {
		t.Errorf("got\n%s", got)
	}
	for _, status := range []dikin.BasisStatus{dikin.Basic, dikin.AtLower} {
		r.Solution.ConstraintBasis = vector.Filled(3, status)
		if r.WriteBasis(new(bytes.Buffer)) == nil {
			t.Errorf("a basis with every row %s was written", status)
		}
	}
}

func TestSummaryClaimsOnlyWhatWasShown(t *testing.T) {
	r := infeasible()
	if text := r.Summary(); strings.Contains(text, "irreducible") || !strings.Contains(text, "cannot hold together") {
		t.Errorf("got\n%s", text)
	}
	r.Solution.ConflictIrreducible = true
	if text := r.Summary(); !strings.Contains(text, "irreducible") {
		t.Errorf("got\n%s", text)
	}
	r.Solution.Local = true
	if r.Headline() != "Locally infeasible" || strings.Contains(r.Summary(), "Checked") {
		t.Errorf("got %s\n%s", r.Headline(), r.Summary())
	}
	r.Solution = &dikin.Solution{Status: dikin.MemoryLimit, Local: true, Reason: "it needs 9 GB"}
	if r.Headline() != "Stopped at the memory limit" || !strings.Contains(r.Summary(), "no verdict, and no point.\nReason: it needs 9 GB.") {
		t.Errorf("got %s\n%s", r.Headline(), r.Summary())
	}
	if text := vertex().Summary(); strings.ContainsFunc(text, func(c rune) bool { return c != '\n' && unicode.IsControl(c) }) {
		t.Errorf("got %q", text)
	}
}

func TestLargestIsStableAndSkipsWhatIsNotPositive(t *testing.T) {
	weights := []float64{1, 0, 5, math.NaN(), 5, -2, 3, 9}
	if got, count := largest(len(weights), 3, func(i int) float64 { return weights[i] }); !slices.Equal(got, []int{7, 2, 4}) || count != 5 {
		t.Errorf("got %v of %d", got, count)
	}
}
