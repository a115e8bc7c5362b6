package nl

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// With v = x² + y/2: maximise log v − y − 4 + 1.5z, subject to vy = 10 and −1 ≤ 1 + y − 2z ≤ 6.
//
//go:embed testdata/tank.nl
var tankFile string

var tank = strings.ReplaceAll(tankFile, "\r", "")

func parse(text string) (*File, error) { return Read(strings.NewReader(text), nil) }

// asBinary translates a text file that has no comments in its body, and no
// suffix of integers but of kind 1.
func asBinary(text string, order binary.AppendByteOrder) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	if lines[5] = " 0 0 1 1"; order == binary.BigEndian {
		lines[5] = " 0 0 2 1"
	}
	out := []byte("b" + strings.Join(lines[:headerLines], "\n")[1:] + "\n")
	segment := ""
	for _, line := range lines[headerLines:] {
		isKey := line[0] > '9'
		if isKey {
			segment = line[:min(len(line), 2)]
		}
		isBound := !isKey && (segment == "r" || segment == "b")
		if isKey || isBound {
			out, line = append(out, line[0]), line[1:]
		}
		for k, field := range strings.Fields(line) {
			number, err := strconv.ParseFloat(field, 64)
			switch {
			case err != nil:
				out = append(order.AppendUint32(out, uint32(len(field))), field...)
			case isBound || segment[0] == 'n' || !isKey && k == 1 && segment != "S1":
				out = order.AppendUint64(out, math.Float64bits(number))
			default:
				out = order.AppendUint32(out, uint32(number))
			}
		}
	}
	return string(out)
}

func summary(f *File) string {
	p, x, rows := f.Problem, []float64{2, 3, 1}, make([]float64, 2)
	p.Nonlinear.Constraints(x, rows)
	return fmt.Sprintln(p.Name, p.Maximize, p.Offset, p.Cost, *p.A, p.RowLower, p.RowUpper, p.Lower, p.Upper,
		float32(math.Exp(p.Nonlinear.Objective(x))), rows, f.Integers, f.Start.Values, f.Start.Duals, f.Header.Options, f.Warnings)
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	const want = "tank true -4 [0 -1 1.5] {2 3 [0 0 1 2] [1 1] [1 -2]} [10 -2] [10 5] [0.5 -Inf -Inf] [+Inf +Inf 8] " +
		"5.5 [16.5 0] [2] [2 3 NaN] [NaN 0.25] [1 1 0] []\n"
	for name, text := range map[string]string{
		"text":             tank,
		"Windows":          byteOrderMark + strings.ReplaceAll(tank, "\n", "\r\n"),
		"comments":         strings.ReplaceAll(tank, "\nv3\n", "\nv3\t#volume\n\n# a remark\n"),
		"no final newline": strings.TrimSpace(tank),
		"little-endian":    asBinary(tank, binary.LittleEndian),
		"big-endian":       asBinary(tank, binary.BigEndian),
	} {
		if f, err := parse(text); err != nil || !Detect([]byte(text)) {
			t.Errorf("%s: detected %v, error %v", name, Detect([]byte(text)), err)
		} else if got := summary(f); got != want {
			t.Errorf("%s:\n got %swant %s", name, got, want)
		}
	}
	for _, other := range []string{"", "NAME g3\n", "bounds\n x <= 1\n", "general\n", "b1: x + y <= 2\n"} {
		if Detect([]byte(other)) {
			t.Errorf("%q is taken for an .nl file", other)
		}
	}
}

// withObjective returns a file with two free variables and the given expression.
func withObjective(expression string) string {
	return "g3 1 1 0\n2 0 1\n0 1\n0 0\n0 2 0\n0 0\n0 0\n0 0\n0 0\n0 0 0 0 0\nb\n3\n3\nO0 0\n" + strings.ReplaceAll(expression, " ", "\n")
}

func TestOperators(t *testing.T) {
	const a, b = 0.3, 1.7
	for expression, want := range map[string]float64{
		"o0 v0 v1": a + b, "o1 v0 v1": a - b, "o2 v0 v1": a * b, "o3 v0 v1": a / b, "o3 n2 v1": 2 / b, "o3 v0 s-4": a / -4,
		"o5 v0 v1": math.Pow(a, b), "o5 l2 v1": math.Pow(2, b), "o5 v1 n-2.5": math.Pow(b, -2.5), "o5 o16 v1 n3": -b * b * b,
		"o6 v1 v0": b - a, "o6 v0 v1": 0, "o11 3 v1 v0 n1": a, "o12 3 v0 v1 n1": b, "o54 1 v1": b, "o15 o16 v0": a,
		"o20 o22 v1 v0 v0": 1, "o21 v0 o22 v1 v0": 0, "o22 v0 v0": 0, "o23 v0 v0": 1, "o24 v0 v1": 0, "o28 v0 v1": 0,
		"o29 v1 v0": 1, "o30 v0 v1": 1, "o34 v0": 0, "o35 o22 v0 v1 v1 o43 n-1": b, "o35 o29 v0 v1 v1 v0": a,
		"o37 v0": math.Tanh(a), "o38 v0": math.Tan(a), "o39 v0": math.Sqrt(a), "o40 v0": math.Sinh(a), "o41 v0": math.Sin(a),
		"o42 v0": math.Log10(a), "o43 v0": math.Log(a), "o44 v0": math.Exp(a), "o45 v0": math.Cosh(a), "o46 v0": math.Cos(a),
		"o47 v0": math.Atanh(a), "o48 v0 v1": math.Atan2(a, b), "o49 v0": math.Atan(a), "o50 v0": math.Asinh(a),
		"o51 v0": math.Asin(a), "o52 v1": math.Acosh(b), "o53 v0": math.Acos(a),
		"o70 3 v0 v1 n0": 0, "o71 3 n0 n0 v1": 1, "o72 v0 n0 n1": 0, "o73 v0 v1": 1,
		strings.Repeat("o16 ", 1_000_001) + "v0": -a,
	} {
		f, err := parse(withObjective(expression))
		if err != nil {
			t.Fatalf("%.40s: %v", expression, err)
		}
		p := f.Problem
		got := p.Offset + a*p.Cost[0] + b*p.Cost[1]
		if p.Nonlinear != nil {
			got += p.Nonlinear.Objective([]float64{a, b})
		}
		if !(math.Abs(got-want) <= 1e-14) {
			t.Errorf("%.40s is %v, want %v", expression, got, want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"g3", "x3", `line 1: an .nl file starts with "g" or "b"`},
		{" 3 2 1 1 1", " 3 2 1 1 1 4", "line 2: logical constraints"},
		{" 3 2 1 1 1", " 3 -2 1", "line 2: a count in the header is -2"},
		{" 3 2 1 1 1", " 3 2", "line 2: the line ends too early"},
		{"\n 1 1\t", "\n 1 1 2\t", "line 3: complementarity"},
		{" 0 1 0 0 0", " 0 2 0 0 0", "line 7: the counts of nonlinear and integer variables do not fit 3"},
		{"S4 1 scaling_factor", "S4 1 sosno", "line 11: special ordered sets"},
		{"S4 1 scaling_factor", "F0 1 -1 gsl_erf", `line 11: the imported function "gsl_erf"`},
		{"V3 1 0", "V4 1 0", "line 15: 4 is not among the 1 defined variable"},
		{"o5\nv0", "o5\nv3", "line 18: the defined variable 3 is used before"},
		{"o5\nv0", "o5\nv4", "line 18: there is no variable 4"},
		{"o5", "o13", `line 17: the operator "floor" (o13) is not supported`},
		{"o5", "o99", "line 17: o99 is not an operator"},
		{"n2", "n2,5", `line 19: expected a number, found "2,5"`},
		{"n2", "n2 5", `line 19: expected the end of the line, found "5"`},
		{"C1\nn1", "C0\nn1", "line 24: segment C0 is given twice"},
		{"C1\nn1", "C1\no43\nn-1", `row "c1" has a coefficient or constant that is NaN`},
		{"C1\nn1", "C1\nn1e40", `row "c1" has the constant 1e+40`},
		{"C1\nn1\n", "", "segment C1 is missing"},
		{"o54\n3", "o54\n2000000000", "line 28: 2000000000 items are announced"},
		{"4 10", "5 1 2", "line 40: complementarity"},
		{"2 0.5", "2 inf", "line 43: no number lies within"},
		{"2 -2", "2 nan", "line 54: expected a number, found NaN"},
		{"2 -2", "2 1e999", "line 54: expected a finite number"},
	} {
		_, err := parse(strings.Replace(tank, c.old, c.new, 1))
		if fault := (*Error)(nil); !errors.As(err, &fault) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: got %v, want %s", c.new, err, c.want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	// A text file that is cut inside its last number is a whole file with another number.
	for _, text := range []string{strings.TrimSuffix(tank, ".5\n"), asBinary(tank, binary.LittleEndian)} {
		for size := range len(text) {
			if _, err := parse(text[:size]); err == nil {
				t.Errorf("the first %d bytes of the %c file were read", size, text[0])
			}
		}
	}
}

func TestALyingHeaderCostsNoMemory(t *testing.T) {
	for _, lie := range [][2]string{{" 3 2 1", " 999999999 2 1"}, {" 3 2 1", " 3 999999999 1"}, {" 3 2 1", " 3 2 999999999"}, {" 1 0 0 0 0", " 1 0 0 0 999999999"}} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := parse(strings.Replace(tank, lie[0], lie[1], 1))
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 1e6 {
			t.Errorf("%q took %d bytes, and gave %v", lie[1], used, err)
		}
	}
}

func TestNames(t *testing.T) {
	files := map[string]string{".col": byteOrderMark + "r\r\nh\xf6he\r\nz[a b]\r\n", ".row": "volume\nband\ncost\n"}
	companion := func(extension string) ([]byte, error) { return []byte(files[extension]), nil }
	f, err := Read(strings.NewReader(tank), companion)
	if err != nil {
		t.Fatal(err)
	}
	if got := append(f.Problem.VariableNames, f.Problem.ConstraintNames...); !slices.Equal(got, []string{"r", "höhe", "z[a b]", "volume", "band"}) {
		t.Errorf("the names are %q", got)
	}
	files[".col"] = "of\nanother\nlarger\nmodel\n"
	if f, err = Read(strings.NewReader(tank), companion); err != nil || f.Problem.VariableNames != nil || len(f.Warnings) != 1 {
		t.Errorf("names that do not fit give %+v and %v", f, err)
	}
}

func TestIntegersEndEachGroupOfVariables(t *testing.T) {
	h := Header{Variables: 12, nonlinear: [3]int{2, 5, 8}, nonlinearWhole: [3]int{1, 2, 1}, linearWhole: 2}
	if got := h.integers(); !slices.Equal(got, []int{1, 3, 4, 7, 10, 11}) {
		t.Errorf("the integers are %v", got)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{tank, asBinary(tank, binary.LittleEndian), withObjective("o35 o22 v0 v1 o12 2 v0 o5 v1 v0 o2 v0 v0"), withObjective("o5 o0 v0 v1 n2")} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Read(bytes.NewReader(data), nil)
		if err != nil {
			if fault := (*Error)(nil); !errors.As(err, &fault) {
				t.Fatalf("the error %v has no place", err)
			}
			return
		}
		p, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(file.Problem))
		if err != nil {
			t.Fatalf("the problem that was read is malformed: %v", err)
		}
		if hessian, ok := p.Nonlinear.(core.Hessian); ok {
			m, n := p.Size()
			first, _ := p.Nonlinear.JacobianPattern()
			second, _ := hessian.HessianPattern()
			p.Nonlinear.Jacobian(vector.Filled(n, 0.5), make([]float64, len(first)))
			hessian.Hessian(vector.Filled(n, 0.5), 1, vector.Filled(m, 1.0), make([]float64, len(second)))
		}
	})
}
