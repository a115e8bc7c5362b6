package format

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

var kinds = []Kind{MPS, LP}

// checkRoundTrip writes f and reads it back. Only names may differ.
func checkRoundTrip(t *testing.T, f *File, kind Kind) *File {
	t.Helper()
	var text bytes.Buffer
	if err := Write(&text, f, kind); err != nil {
		t.Fatal(err)
	}
	back, err := Read(bytes.NewReader(text.Bytes()), string(kind))
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, &text)
	}
	renamed := *f.Problem
	renamed.VariableNames, renamed.ConstraintNames = back.Problem.VariableNames, back.Problem.ConstraintNames
	if got, want := describe(t, back), describe(t, &File{Problem: &renamed, Integers: f.Integers}); got != want {
		t.Fatalf("got  %.2000s\nwant %.2000s\n%.2000s", got, want, &text)
	}
	return back
}

var awkwardNames = []string{"", "x", "x", "x1", "c1", "a b", "a_b", "1", ".5", "e9", "inf", "nano", "End", "st", "free", "bin",
	"subject", "to", "RHS", "B", "BND", "obj", "'MARKER'", "*", "$", "a:b", "a[1]", "(", "a(", "b)", "x~upper", "a\nb", "é", "\xff", "a\u00a0", "≤", `\`, "x;", "x/2"}

func randomFile(random *rand.Rand) *File {
	m, n := random.IntN(7), random.IntN(7)
	number := func() float64 {
		return [...]float64{0, 0, 1, -1, random.NormFloat64(), random.NormFloat64() * math.Pow(10, 20*random.Float64()-10)}[random.IntN(6)]
	}
	matrix := func(rows int, lower bool) *sparse.Matrix {
		var is, js []int
		var values []float64
		for range random.IntN(rows*n + 1) {
			if i, j := random.IntN(rows), random.IntN(n); !lower || i >= j {
				is, js, values = append(is, i), append(js, j), append(values, number())
			}
		}
		return must(sparse.FromTriplets(rows, n, is, js, values))
	}
	// Ranges are as MPS files have them: a side, and a width from it.
	side := func(count int) (lower, upper []float64, names []string) {
		for range count {
			v, width := number(), [...]float64{0, math.Abs(number()), math.Inf(1)}[random.IntN(3)]
			in := [...][2]float64{{v, v + width}, {v - width, v}, {math.Inf(-1), v + width}}[random.IntN(3)]
			lower, upper, names = append(lower, in[0]), append(upper, in[1]), append(names, awkwardNames[random.IntN(len(awkwardNames))])
		}
		return lower, upper, names
	}
	p := &dikin.Problem{Name: "a\nname", Maximize: random.IntN(2) == 0, Offset: number(), A: matrix(m, false), Q: matrix(n, true), QTriangle: true}
	p.Lower, p.Upper, p.VariableNames = side(n)
	p.RowLower, p.RowUpper, p.ConstraintNames = side(m)
	f := &File{Problem: p, ObjectiveName: awkwardNames[random.IntN(len(awkwardNames))]}
	for j := range n {
		if p.Cost = append(p.Cost, number()); random.IntN(3) == 0 {
			f.Integers = append(f.Integers, j)
		}
	}
	return f
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		f := randomFile(random)
		for _, kind := range kinds {
			back := checkRoundTrip(t, f, kind)
			if again := checkRoundTrip(t, back, kind); describe(t, again) != describe(t, back) {
				t.Fatalf("names change a second time: %s", describe(t, back))
			}
		}
	}
}

func TestEveryReadingIsWritten(t *testing.T) {
	for _, r := range slices.Concat(mpsReadings, lpReadings) {
		if f, err := Read(strings.NewReader(r.file()), "f"); err == nil {
			checkRoundTrip(t, f, MPS)
			checkRoundTrip(t, f, LP)
		}
	}
}

func TestNamesChangeOnlyWhereTheyMust(t *testing.T) {
	f := &File{Problem: &dikin.Problem{Cost: make([]float64, 5), VariableNames: []string{"a b", "a_b", "2x", "f[1]", ""}}}
	for kind, want := range map[Kind]string{MPS: "[a_b_2 a_b 2x f[1] x5]", LP: "[a_b_2 a_b _2x f[1] x5]"} {
		if got := fmt.Sprint(checkRoundTrip(t, f, kind).Problem.VariableNames); got != want {
			t.Errorf("%s: got %s, want %s", kind, got, want)
		}
	}
}

type opaque struct{ dikin.Nonlinear }

func TestWriteFile(t *testing.T) {
	folder := t.TempDir()
	f := must(Read(strings.NewReader(lpReadings[0].file()), "f"))
	names := []string{"a.LP.XZ", "a.lp", "a.mps", "a.mps.gz", "a.qps.zst"}
	for _, name := range names {
		must(0, WriteFile(filepath.Join(folder, name), f))
	}
	crossed := &dikin.Problem{RowLower: []float64{2}, RowUpper: []float64{1}}
	for _, refusal := range []struct {
		name  string
		file  *File
		cause string
	}{
		{"a.txt", f, "must end in"}, {"a.mps.bz2", f, "bzip2"}, {"no/a.mps", f, "no folder"}, {"a.lp", nil, "no problem"},
		{"a.mps", &File{Problem: crossed}, "MPS cannot hold"},
		{"a.mps.gz", &File{Problem: &dikin.Problem{Cost: []float64{math.NaN()}}}, "NaN"},
		{"a.lp", &File{Problem: &dikin.Problem{Nonlinear: opaque{}}}, "nonlinear"},
		{"a.lp", &File{Problem: f.Problem, Integers: []int{1}}, "index 1"},
	} {
		path := filepath.Join(folder, refusal.name)
		if err := WriteFile(path, refusal.file); err == nil || !strings.Contains(err.Error(), refusal.cause) || strings.Count(err.Error(), path) != 1 {
			t.Errorf("got %v, want %s", err, refusal.cause)
		}
	}
	if left := must(os.ReadDir(folder)); len(left) != len(names) {
		t.Errorf("the folder holds %v", left)
	}
	for _, name := range names {
		if got := describe(t, must(ReadFile(filepath.Join(folder, name)))); got != lpReadings[0].want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestPublicSetsReadBack(t *testing.T) {
	corpus := os.Getenv("DIKIN_CORPUS")
	if corpus == "" {
		t.Skip("DIKIN_CORPUS is not set")
	}
	for _, set := range []string{"netlib", "maros-meszaros"} {
		paths := must(filepath.Glob(filepath.Join(corpus, set, "*ps*")))
		if len(paths) == 0 {
			t.Errorf("%s has no files", set)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				f := must(ReadFile(path))
				checkRoundTrip(t, f, MPS)
				checkRoundTrip(t, f, LP)
			})
		}
	}
}
