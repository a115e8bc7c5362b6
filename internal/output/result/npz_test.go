package result

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
)

func TestNPZHoldsAlignedVectorsAndASummary(t *testing.T) {
	r := &Result{Problem: &dikin.Problem{Cost: []float64{1, 1}}, Solution: &dikin.Solution{Status: dikin.Optimal, Values: []float64{0, -2}}}
	var saved bytes.Buffer
	if err := r.WriteNPZ(&saved, false); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(saved.Bytes()), int64(saved.Len()))
	if err != nil {
		t.Fatal(err)
	}
	values, _ := fs.ReadFile(archive, "values.npy")
	header, numbers, _ := strings.Cut(string(values), "\n")
	if !strings.Contains(header, "'shape': (2,)") || len(header)%64 != 63 || numbers != strings.Repeat("\x00", 15)+"\xc0" {
		t.Errorf("values.npy is %q", values)
	}
	if summary, _ := fs.ReadFile(archive, "summary.json"); !bytes.Contains(summary, []byte(`"optimal"`)) || bytes.Contains(summary, []byte("variables")) {
		t.Errorf("summary.json is %s", summary)
	}
}
