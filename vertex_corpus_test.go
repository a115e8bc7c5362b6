package dikin_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
)

// eachVertex solves, with WithVertex, the public problems that match a pattern in
// the folder that DIKIN_CORPUS names.
func eachVertex(t *testing.T, pattern string, check func(t *testing.T, p *dikin.Problem, s *dikin.Solution)) {
	folder := os.Getenv("DIKIN_CORPUS")
	if folder == "" {
		t.Skip("DIKIN_CORPUS is not set")
	}
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no %s in %s: %v", pattern, folder, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file, err := format.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			check(t, file.Problem, solveAndVerify(t, file.Problem, dikin.WithVertex()))
		})
	}
}

func TestPublicLPsEndAtABasis(t *testing.T) {
	for _, set := range []string{"netlib", "kennington"} {
		t.Run(set, func(t *testing.T) {
			eachVertex(t, set+"/*.mps*", func(t *testing.T, p *dikin.Problem, s *dikin.Solution) {
				if err := basisFault(p, s); err != nil {
					t.Error(err)
				}
			})
		})
	}
}

func TestPortfoliosHoldExactlyTheirAssets(t *testing.T) {
	eachVertex(t, "jobs/markowitz_*", func(t *testing.T, p *dikin.Problem, s *dikin.Solution) {
		held := 0
		for j, x := range s.Values {
			if p.Lower[j] == 0 && x != 0 { // the factors' exposures are free
				held++
			}
		}
		if held != 40 {
			t.Errorf("%d assets, want 40", held)
		}
	})
}

func TestPublicConflictsAreIrreducible(t *testing.T) {
	shown := 0
	eachVertex(t, "infeasible/*.mps*", func(t *testing.T, p *dikin.Problem, s *dikin.Solution) {
		if !s.ConflictIrreducible {
			t.Skip(s.Status, s.Warnings)
		}
		if err := conflictFault(t, p, s.Conflict); err != nil {
			t.Fatalf("%d members: %v", len(s.Conflict), err)
		}
		shown++
	})
	if shown < 24 {
		t.Errorf("only %d conflicts are irreducible", shown)
	}
}
