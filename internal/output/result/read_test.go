package result

import (
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/dikin-solver/dikin"
)

var small = &dikin.Problem{Cost: make([]float64, 3), VariableNames: []string{"x", "y", "z"}, RowLower: []float64{0}, ConstraintNames: []string{"r"}}

const partial = `{"note": [1, {"a": 2}], "constraints": null,
"variables": [{"name": "z", "value": 3, "dual": null}, {"name": "w", "value": 9}, {"name": "x", "value": 1}]}`

func TestReadMatchesByNameInAnyEncoding(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(partial)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{partial, "\ufeff" + strings.ReplaceAll(partial, "\n", "\r\n"), wide} {
		saved, err := Read(strings.NewReader(text), "start.json", small)
		if err != nil {
			t.Fatal(err)
		}
		if s := saved.Solution; s.Values[0] != 1 || !math.IsNaN(s.Values[1]) || s.Values[2] != 3 || s.ReducedCosts != nil || s.Duals != nil {
			t.Errorf("got %+v", s)
		}
		if saved.Matched != 2 || saved.Unknown.String() != `variable "w"` || saved.Missing.String() != `variable "y" and 1 other name` {
			t.Errorf("got %+v", saved)
		}
	}
}

func TestReadNamesTheLineAndTheCause(t *testing.T) {
	const open = "{\n\"variables\": [\n{\"name\": \"x\"},\n"
	for text, want := range map[string]string{
		"":                                     "s.json:1: this is not a result in JSON",
		"kind,name,value":                      "s.json:1: this is not a result in JSON",
		`{"format_version": 2}`:                "version 2 needs a newer dikin",
		`{"variables": {"x": 1}}`:              `s.json:1: in "variables": a list is needed`,
		`{"variables": [1]}`:                   "an object is needed, not this number",
		"{}\n{}":                               "s.json:2: there is more text",
		open:                                   "the file ends too early",
		open + `{"value": 1}]}`:                `s.json:4: in "variables": an entry has no "name"`,
		open + `{"name": "x"}]}`:               `s.json:4: in "variables": variable "x" is given twice`,
		open + `{"name": "y", "dual": "1"}]}`:  `s.json:4: in "variables": "dual" must be a finite number, not this string`,
		open + `{"name": "y", "dual": 1e999}]`: `s.json:4: in "variables": "dual" must be a finite number`,
		open + "{\"name\": \"y\",\n\"dual\": NaN}]}": `s.json:5: in "variables": invalid character 'N'`,
	} {
		if _, err := Read(strings.NewReader(text), "s.json", small); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(partial)
	f.Fuzz(func(t *testing.T, text string) {
		saved, err := Read(strings.NewReader(text), "s.json", small)
		if err != nil && !strings.HasPrefix(err.Error(), "s.json:") || err == nil && saved.Matched+saved.Missing.Count != 4 {
			t.Errorf("got %+v, %v", saved, err)
		}
	})
}
