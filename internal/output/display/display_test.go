package display

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"
)

func TestText(t *testing.T) {
	for name, want := range map[string]string{
		"plain 'name'\\":   "plain 'name'\\",
		"Zürich_電力":        "Zürich_電力",
		"Z\xfcrich":        "Zürich",
		"\x1b[2Jgone\r\n":  `\x1b[2Jgone\r\n`,
		"\x9b31m\u202eabc": `\u009b31m\u202eabc`,
	} {
		if got := Text(name); got != want {
			t.Errorf("Text(%q) = %q, want %q", name, got, want)
		}
	}
	if got := Shortened("first_"+strings.Repeat("é", 100)+"_last", 12); got != "first_…_last" {
		t.Errorf("got %q", got)
	}
}

func FuzzJSONReadsBackAndIsSafeToPrint(f *testing.F) {
	for _, name := range []string{"", `"\`, "\x00\x7f\xff", "\ufffd\xc3", "\U000e0001😀", "</script>\u2028"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		text, back := AppendJSON(nil, name), ""
		if err := json.Unmarshal(text, &back); err != nil || back != Valid(name) {
			t.Errorf("%q became %s, and then %q, %v", name, text, back, err)
		}
		if !utf8.Valid(text) || strings.ContainsFunc(string(text), unicode.IsControl) {
			t.Errorf("%q became %q", name, text)
		}
	})
}

func TestExactNumbersReadBack(t *testing.T) {
	for _, v := range []float64{0, 1.0 / 3, -2470250.84, 1e-4, 9.999e-5, 1e15, math.MaxFloat64, 5e-324} {
		text := AppendExact(nil, v, "null")
		if back, err := strconv.ParseFloat(string(text), 64); err != nil || back != v || !json.Valid(text) {
			t.Errorf("%v became %s", v, text)
		}
	}
	for _, v := range []float64{math.NaN(), math.Inf(-1)} {
		if text := AppendExact(nil, v, "null"); string(text) != "null" {
			t.Errorf("%v became %s", v, text)
		}
	}
}

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Number(math.Copysign(0, -1), 7), "0"},
		{Number(123456789.25, 7), "123456789"},
		{Number(0.000206247424, 7), "0.0002062474"},
		{Number(1.23456789e-9, 10), "1.23456789e-09"},
		{Count(1, "row"), "1 row"},
		{Count(1234567, "row"), "1,234,567 rows"},
		{Duration(999700 * time.Microsecond), "1 s"},
		{Duration(1234 * time.Second), "1234 s"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
