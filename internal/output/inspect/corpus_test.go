package inspect

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/dikin-solver/dikin/format"
)

func TestDissectionBeatsMinimumDegreeOnANetworkOverTime(t *testing.T) {
	root := os.Getenv("DIKIN_CORPUS")
	if root == "" {
		t.Skip("DIKIN_CORPUS does not name the folder of the public problem sets")
	}
	file, err := format.ReadFile(filepath.Join(root, "kennington", "pds-20.mps.gz"))
	if err != nil {
		t.Fatal(err)
	}
	in, err := Inspect(t.Context(), file.Problem, 0, 2)
	if err != nil {
		t.Fatal(err)
	}
	nonzeros := map[string]float64{}
	for _, o := range in.Orderings {
		nonzeros[o.Name] = float64(o.FactorNonzeros)
	}
	if !(nonzeros["dissection"]/nonzeros["amd"] <= 0.8) {
		t.Errorf("the factors have %v nonzeros", nonzeros)
	}
}
