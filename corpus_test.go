package dikin_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/sparse"
)

// reference is a public problem with its known answer.
type reference struct {
	name, status string
	objective    float64
	*dikin.Problem
	start *dikin.Solution
}

// publicSet reads one folder of $DIKIN_CORPUS, leaving out files above the given size.
func publicSet(t *testing.T, set string, largestFile int64) []reference {
	root := os.Getenv("DIKIN_CORPUS")
	if root == "" {
		t.Skip("DIKIN_CORPUS does not name the folder of the public problem sets")
	}
	return readSet(t, root, set, largestFile)
}

func readSet(t *testing.T, root, set string, largestFile int64) []reference {
	table, err := os.ReadFile(filepath.Join(root, set, "reference.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var found []reference
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line+"\t", "\t")
		path := filepath.Join(root, set, fields[0])
		if info, err := os.Stat(path); err == nil && info.Size() > largestFile || fields[1] == "refused" {
			continue
		}
		file, err := format.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		objective, _ := strconv.ParseFloat(fields[2], 64) // empty without an optimum
		name, _, _ := strings.Cut(fields[0], ".")
		found = append(found, reference{name, fields[1], objective, file.Problem, file.Start})
	}
	if len(found) == 0 {
		t.Fatalf("no problems in %s", set)
	}
	return found
}

// agrees fails the test on a false claim, and reports whether there was a true one.
func (r reference) agrees(t *testing.T, s *dikin.Solution) bool {
	if !isVerdict(s.Status) {
		t.Logf("%s: %s, %v", r.name, s.Status, s.Accuracy)
		return false
	}
	if string(s.Status) != r.status || s.Status == dikin.Optimal && !sameObjective(s.Objective, r.objective) {
		t.Errorf("%s: %s at %v, want %s at %v", r.name, s.Status, s.Objective, r.status, r.objective)
	}
	return true
}

func TestPublicSetsAreProved(t *testing.T) {
	for set, allowed := range map[string]int{"kennington": 0, "maros-meszaros": 3, "infeasible": 1, "cases": 0} {
		misses := 0
		for _, r := range publicSet(t, set, 500_000) {
			if !r.agrees(t, solveAndVerify(t, r.Problem)) {
				misses++
			}
		}
		if misses > allowed {
			t.Errorf("%s: %d without a verdict", set, misses)
		}
	}
}

func TestNetlibIsProvedInFewIterations(t *testing.T) {
	// Mehrotra's method in Castro's lectures.
	published := map[string]int{"80bau3b": 33, "bnl2": 39, "d2q06c": 34, "degen3": 24, "fit2d": 24, "ganges": 26, "maros": 49}
	set, total := publicSet(t, "netlib", math.MaxInt64), 0
	for _, r := range set {
		s := solveAndVerify(t, r.Problem)
		if most, known := published[r.name]; !r.agrees(t, s) || known && s.Iterations > most {
			t.Errorf("%s: %s after %d iterations", r.name, s.Status, s.Iterations)
		}
		total += s.Iterations
	}
	if total > 20*len(set) {
		t.Errorf("%d iterations on %d problems", total, len(set))
	}
}

// This one is quick enough for an emulator.
func TestSmallestOfNetlibAreProved(t *testing.T) {
	set := publicSet(t, "netlib", 40_000)
	slices.SortStableFunc(set, func(a, b reference) int { return len(a.A.Value) - len(b.A.Value) })
	for _, r := range set[:40] {
		if !r.agrees(t, solveAndVerify(t, r.Problem)) {
			t.Fail()
		}
	}
}

func TestNetlibKeepsItsObjectivesInOtherUnits(t *testing.T) {
	random, misses := rand.New(rand.NewPCG(11, 11)), 0
	for _, r := range publicSet(t, "netlib", math.MaxInt64) {
		if !r.agrees(t, solveAndVerify(t, inOtherUnits(random, r.Problem, 3))) {
			misses++
		}
	}
	if t.Logf("%d without a verdict", misses); misses > 3 {
		t.Fail()
	}
}

// A second objective over the optima of the first leaves a region with next to no interior.
func TestNetlibTakesASecondObjective(t *testing.T) {
	random, misses := rand.New(rand.NewPCG(13, 13)), 0
	for _, r := range publicSet(t, "netlib", 60_000) {
		p, a := cloneProblem(r.Problem), &sparse.Matrix{Rows: r.A.Rows + 1, Columns: r.A.Columns, Start: []int{0}}
		for j, cost := range r.Cost {
			from, to := r.A.Start[j], r.A.Start[j+1]
			a.Index = append(append(a.Index, r.A.Index[from:to]...), int32(r.A.Rows))
			a.Value = append(append(a.Value, r.A.Value[from:to]...), cost)
			a.Start, p.Cost[j] = append(a.Start, len(a.Index)), random.Float64()
		}
		p.A, p.ConstraintNames, p.RowLower = a, nil, append(p.RowLower, math.Inf(-1))
		p.RowUpper = append(p.RowUpper, r.objective-r.Offset+1e-7*(1+math.Abs(r.objective)))
		if s := solveAndVerify(t, p); s.Status != dikin.Optimal && s.Status != dikin.Unbounded {
			t.Logf("%s: %s", r.name, s.Status)
			misses++
		}
	}
	if misses > 2 {
		t.Errorf("%d are not solved", misses)
	}
}

func TestNetlibWarmStarts(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 12))
	change := func(vectors ...[]float64) {
		for i := range vectors[0] {
			factor := 1 + 0.01*float64(2*random.IntN(2)-1)
			for _, v := range vectors {
				v[i] *= factor
			}
		}
	}
	var sums, counts [2]float64
	for _, r := range publicSet(t, "netlib", math.MaxInt64) {
		start := solveAndVerify(t, r.Problem)
		changed := [2]*dikin.Problem{cloneProblem(r.Problem), cloneProblem(r.Problem)}
		change(changed[0].Cost)
		change(changed[1].RowLower, changed[1].RowUpper)
		for kind, p := range changed {
			cold := solveAndVerify(t, p)
			if cold.Status != dikin.Optimal {
				if !isVerdict(cold.Status) {
					t.Logf("%s, changed: %s", r.name, cold.Status)
				}
				continue
			}
			warm := solveAndVerify(t, p, dikin.WithStart(start))
			if warm.Status != dikin.Optimal || !sameObjective(warm.Objective, cold.Objective) {
				t.Errorf("%s: %s at %v, but cold %v", r.name, warm.Status, warm.Objective, cold.Objective)
			}
			sums[kind] += math.Log(float64(max(1, warm.Iterations)) / float64(max(1, cold.Iterations)))
			counts[kind]++
		}
	}
	for kind, what := range []string{"costs", "right-hand sides"} {
		mean := math.Exp(sums[kind] / counts[kind])
		if t.Logf("%s changed: %.2f of the cold iterations, on %v problems", what, mean, counts[kind]); !(mean <= 0.6) {
			t.Fail()
		}
	}
}
