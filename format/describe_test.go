package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/validate"
)

// describe spells out all of a problem, exactly, in parts that semicolons separate.
// Products have the coefficients that they have in the formula.
func describe(t testing.TB, f *File) string {
	t.Helper()
	given := *f.Problem
	given.Maximize = false
	p, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(&given))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	term := func(v float64, name string) {
		if v != 0 {
			fmt.Fprintf(&text, " %+g%s", v, name)
		}
	}
	product := func(v float64, i, j int) {
		if i == j {
			v /= 2
		}
		term(v, p.VariableNames[j]+"*"+p.VariableNames[i])
	}
	text.WriteString(map[bool]string{false: "min", true: "max"}[f.Problem.Maximize])
	term(p.Offset, "")
	for j, name := range p.VariableNames {
		term(p.Cost[j], name)
		rows, values := p.Q.Column(j)
		for k, i := range rows {
			if int(i) >= j {
				product(values[k], int(i), j)
			}
		}
	}
	byRow := p.A.Transpose()
	for i, name := range p.ConstraintNames {
		fmt.Fprintf(&text, "; %s[%g,%g]", name, p.RowLower[i]+0, p.RowUpper[i]+0)
		columns, values := byRow.Column(i)
		for k, j := range columns {
			term(values[k], p.VariableNames[j])
		}
		if second, ok := given.Nonlinear.(dikin.Hessian); ok {
			rows, columns := second.HessianPattern()
			weights, values := make([]float64, len(p.RowLower)), make([]float64, len(rows))
			weights[i] = 1
			second.Hessian(make([]float64, len(p.Cost)), 0, weights, values)
			for k, v := range values {
				product(v, rows[k], columns[k])
			}
		}
	}
	text.WriteString(";")
	for j, name := range p.VariableNames {
		fmt.Fprintf(&text, " %s[%g,%g]", name, p.Lower[j]+0, p.Upper[j]+0)
	}
	if len(f.Integers) > 0 {
		fmt.Fprintf(&text, "; integers %v", f.Integers)
	}
	return strings.NewReplacer("+Inf", "", "-Inf", "", "[-0,", "[0,", ",-0]", ",0]").Replace(text.String())
}

// A reading is a file, with | for its line ends, and what must come of it: the
// problem and a part of its warnings, or else the beginning of the error.
type reading struct{ name, text, want, warning string }

func (r reading) file() string { return strings.ReplaceAll(r.text, "|", "\n") }

func checkReadings(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			f, err := Read(strings.NewReader(r.file()), "f")
			if err != nil {
				if !strings.HasPrefix(r.want, "f:") || !strings.HasPrefix(err.Error(), r.want) {
					t.Fatalf("got  %v\nwant %s", err, r.want)
				}
				return
			}
			if got := describe(t, f); got != r.want {
				t.Errorf("got  %s\nwant %s", got, r.want)
			}
			if got := strings.Join(f.Warnings, "\n"); !strings.Contains(got, r.warning) || r.warning == "" && got != "" {
				t.Errorf("warnings are %q, want %q", got, r.warning)
			}
		})
	}
}
