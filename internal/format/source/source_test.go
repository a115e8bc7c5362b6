package source

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNumberAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		v := random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		if random.IntN(10) == 0 {
			v = math.Float64frombits(random.Uint64N(math.Float64bits(math.MaxFloat64)))
		}
		text := strconv.FormatFloat(v, "eEfgx"[random.IntN(5)], random.IntN(22)-1, 64)
		want, err := strconv.ParseFloat(text, 64)
		if got, ok := Number([]byte(text)); err == nil && (!ok || got != want) {
			t.Fatalf("%s is read as %v, %v", text, got, ok)
		}
		if got, _ := Number(AppendNumber(nil, v)); got != v {
			t.Fatalf("%v reads back as %v", v, got)
		}
	}
}

func TestNumberSpellings(t *testing.T) {
	for text, want := range map[string]float64{
		"+.5": 0.5, "5.": 5, "1D5": 1e5, "1.2345678901234567d-40": 1.2345678901234567e-40, "-Infinity": math.Inf(-1),
		"1e99999999999999999999": math.Inf(1), "18446744073709551617": 1 << 64, "0x0.0000000000001p-1022": 5e-324,
	} {
		if got, ok := Number([]byte(text)); !ok || got != want {
			t.Errorf("%s is read as %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "-", ".", "e5", "1e", "1e+", "1.2.3", "NaN", "1_000", "3,5", "0x10", "0x1.000000000000gp0", "--1"} {
		if _, ok := Number([]byte(text)); ok {
			t.Errorf("%q is read as a number", text)
		}
	}
}

func TestNamesAgreeWithAMap(t *testing.T) {
	random, want := rand.New(rand.NewPCG(3, 4)), map[string]int{}
	var names Names
	for range 20_000 {
		name := strconv.Itoa(random.IntN(10_000))
		index, known := want[name]
		if found := names.Find([]byte(name)); known && found != index || !known && found != -1 {
			t.Fatalf("%s is found at %d", name, found)
		}
		if !known {
			index, want[name] = len(want), len(want)
		}
		if got, added, err := names.Add([]byte(name)); got != index || added == known || err != nil {
			t.Fatalf("adding %s gives %d, %v, %v", name, got, added, err)
		}
	}
	for i, name := range names.Strings() {
		if want[name] != i {
			t.Fatalf("name %d is %s", i, name)
		}
	}
}

func TestSuggest(t *testing.T) {
	for word, want := range map[string]string{"labor": "labour", "LABOUR": "labour", "wodo": "wood", "steel": "", "y": ""} {
		if want != "" {
			want = "; did you mean " + Quote(want) + "?"
		}
		if got := Suggest([]byte(word), []string{"x", "harbour", "labour", "wood"}); got != want {
			t.Errorf("%s: got %s, want %s", word, got, want)
		}
	}
}

func TestWarningsAreCounted(t *testing.T) {
	var w Warnings
	for line := range 10 {
		w.Addf(line+1, "odd")
	}
	if list := w.List(); len(list) != 3 || list[2] != "line 3: odd (and 7 more like it)" {
		t.Error(list)
	}
}
