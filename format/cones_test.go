package format

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
)

// coneCases returns each file's text, status, objective and faulty line.
func coneCases() (cases [][4]string) {
	for _, line := range strings.Split(strings.Trim(string(must(os.ReadFile("testdata/cones/reference.tsv"))), "\n"), "\n")[1:] {
		fields := strings.Split(line, "\t")
		cases = append(cases, [4]string{string(must(os.ReadFile(filepath.Join("testdata/cones", fields[0])))), fields[1], fields[2], fields[3]})
	}
	// The geometric mean of 1, 8 and 27 bounds ‖(x, y)‖ by 6, and in the dual cone by 18.
	long := "VER\n3\nPOWCONES\n1 3\n3\n1\n1\n1\nOBJSENSE\nMAX\nVAR\n2 1\nF 2\nCON\n5 1\n@0:POW 5\nOBJACOORD\n2\n0 3\n1 4\nACOORD\n2\n3 0 1\n4 1 1\nBCOORD\n3\n0 1\n1 8\n2 27\n"
	return append(cases, [4]string{long, "optimal", "30"}, [4]string{strings.ReplaceAll(long, "POW", "POW*"), "optimal", "90"},
		[4]string{"1\n1\n2\n1\n1 1 1 2 1\n1 1 2 1 1\n", "refused", "", "6"},
		[4]string{"1\n9\n" + strings.Repeat("30000 ", 9) + "\n1\n", "refused", "", "3"},
		[4]string{"VER\n3\nOBJSENSE\nMIN\nVAR\n1 1\nF 1\nCHANGE\n", "refused", "", "8"})
}

func TestConeFilesAsTheyAreSavedAndWritten(t *testing.T) {
	for _, c := range coneCases() {
		f, err := Read(strings.NewReader(c[0]), "f")
		if at, is := errors.AsType[*Error](err); is != (c[1] == "refused") || c[3] != "" && strconv.Itoa(at.Line) != c[3] {
			t.Fatalf("%v for\n%s", err, c[0])
		} else if is {
			continue
		}
		texts := [][]byte{[]byte(c[0])}
		for _, save := range ways() {
			texts = append(texts, save([]byte(c[0])))
		}
		for _, kind := range []Kind{CBF, SDPA} {
			var written bytes.Buffer
			if err := Write(&written, f, kind); err == nil {
				texts = append(texts, written.Bytes())
			} else if kind == CBF || !strings.Contains(err.Error(), "CBF has the rest") {
				t.Error(err)
			}
		}
		for _, text := range texts {
			s := must(dikin.Solve(t.Context(), must(Read(bytes.NewReader(text), "f")).Problem))
			if want, err := strconv.ParseFloat(c[2], 64); string(s.Status) != c[1] || err == nil && math.Abs(s.Objective-want) > 1e-6*(1+want) {
				t.Errorf("%s at %v for\n%s", s.Status, s.Objective, text)
			}
		}
		if err := Write(new(bytes.Buffer), f, MPS); err == nil {
			t.Errorf("MPS takes the cones of\n%s", c[0])
		}
	}
}

func checkAnyConeInput(t *testing.T, text []byte) {
	f, err := Read(bytes.NewReader(text), "f")
	if _, is := errors.AsType[*Error](err); err != nil && !is {
		t.Fatalf("%q gives the error %q", text, err)
	}
	if err != nil || len(f.Problem.Cones) == 0 || len(f.Problem.Cost)+len(f.Problem.RowLower) > 10_000 {
		return
	}
	var written bytes.Buffer
	if err = Write(&written, f, CBF); err == nil {
		_, err = Read(&written, "f")
	}
	if err != nil {
		t.Fatalf("%q is read, but: %v", text, err)
	}
}

func FuzzCBFAndSDPA(f *testing.F) {
	for _, c := range coneCases() {
		f.Add([]byte(c[0]))
	}
	f.Fuzz(checkAnyConeInput)
}

func TestDamagedConeFiles(t *testing.T) {
	random, cases := rand.New(rand.NewPCG(7, 8)), coneCases()
	for range 3000 {
		text, donor := cases[random.IntN(len(cases))][0], cases[random.IntN(len(cases))][0]
		at, from := random.IntN(len(text)), random.IntN(len(donor))
		checkAnyConeInput(t, slices.Concat([]byte(text[:at]), []byte(donor[from:min(len(donor), from+random.IntN(3))]), []byte(text[min(len(text), at+random.IntN(3)):])))
	}
}
