package nonlinear_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
)

// eachKnown solves the .nl files of a public set whose status is known, and passes
// on those that have an optimum. The folder's reference.tsv begins file, status, objective.
func eachKnown(t *testing.T, set string, visit func(name string, s *dikin.Solution, excess float64)) {
	corpus := os.Getenv("DIKIN_CORPUS")
	if corpus == "" {
		t.Skip("DIKIN_CORPUS is not set")
	}
	table, err := os.ReadFile(filepath.Join(corpus, set, "reference.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "\t")
		if !strings.Contains(fields[0], ".nl") || fields[1] == "unknown" {
			continue
		}
		file, err := format.ReadFile(filepath.Join(corpus, set, fields[0]))
		if err != nil {
			t.Fatal(err)
		}
		s, err := dikin.Solve(t.Context(), file.Problem, dikin.WithStart(file.Start))
		if err != nil || string(s.Status) != fields[1] {
			t.Fatalf("%s: %+v, %v; want %s", fields[0], s, err, fields[1])
		}
		if want, err := strconv.ParseFloat(fields[2], 64); err == nil {
			visit(fields[0], s, (s.Objective-want)/(1+math.Abs(want)))
		}
	}
}

func TestHockAndSchittkowski(t *testing.T) {
	// The references are local optima, and a few problems have several.
	const mostElsewhere = 6
	var worse []string
	eachKnown(t, "hs", func(name string, _ *dikin.Solution, excess float64) {
		if excess > 1e-5 {
			worse = append(worse, name)
		}
	})
	if len(worse) > mostElsewhere {
		t.Errorf("worse optima than the references: %v", worse)
	}
}

func TestConvexJobs(t *testing.T) {
	eachKnown(t, "jobs", func(name string, s *dikin.Solution, excess float64) {
		if math.Abs(excess) > 1e-7 || s.Iterations > 30 {
			t.Errorf("%s: off by %g after %d iterations", name, excess, s.Iterations)
		}
	})
}
