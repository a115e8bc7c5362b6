// Package result writes a solve for its users, as a summary, JSON, CSV or a basis
// file, and reads saved JSON back.
package result

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/family"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// Result is a solution with what its reader needs to know of the run.
type Result struct {
	Problem  *dikin.Problem
	Solution *dikin.Solution

	Version    string // of the command
	File       string
	Method     string   // empty for the default engines
	Parameters []string // of the method, each as key=value
	Tolerance  float64
	Relaxed    int      // the integer variables that were taken as continuous
	Notes      []string // warnings from before the solve

	Show     family.Patterns    // the names for the summary and CSV; nil leaves the choice to them
	Iterates []string           // the vectors to write for each iteration, of IterateSymbols
	Steered  bool               // the user said which bounds may give
	Alone    []dikin.Relaxation // each repairs the model by itself

	ReadTime, SolveTime time.Duration

	cones *[2]coneBlocks // of the variables and the constraints, once they are sorted
}

// DefaultMethod is what users call the engines of dikin.Solve.
const DefaultMethod = "default"

// MethodName returns the method's name, also where that is the default, with the parameters that were set.
func (r *Result) MethodName() string {
	return display.Text(strings.Join(append([]string{cmp.Or(r.Method, DefaultMethod)}, r.Parameters...), " "))
}

// Leading returns the first result with a verdict, or else the first.
func Leading(results []*Result) *Result {
	for _, r := range results {
		if core.Status(r.Solution.Status).IsVerdict() {
			return r
		}
	}
	return results[0]
}

// Warnings returns those of the file and those of the solve.
func (r *Result) Warnings() []string { return slices.Concat(r.Notes, r.Solution.Warnings) }

// side is the variables or the constraints, which are written alike. Any slice may be nil.
type side struct {
	kind, prefix  string
	isRow         bool
	count         int
	names         []string
	lower, upper  []float64
	values, duals []float64
	ray           []float64
	basis         []dikin.BasisStatus
	ranges        []dikin.Interval
	coneBlocks
}

func variablesOf(p *dikin.Problem, s *dikin.Solution) *side {
	v := &side{kind: "variable", prefix: "x", count: len(p.Cost), names: p.VariableNames, lower: p.Lower, upper: p.Upper,
		values: s.Values, duals: s.ReducedCosts, basis: s.VariableBasis, ranges: s.CostRanges}
	if s.Status == dikin.Unbounded {
		v.ray = s.Ray
	}
	return v
}

func constraintsOf(p *dikin.Problem, s *dikin.Solution) *side {
	c := &side{kind: "constraint", prefix: "c", isRow: true, count: max(len(p.RowLower), len(p.RowUpper)),
		names: p.ConstraintNames, lower: p.RowLower, upper: p.RowUpper,
		values: s.RowValues, duals: s.Duals, basis: s.ConstraintBasis, ranges: s.RowRanges}
	if s.Status == dikin.Infeasible {
		c.ray = s.Ray
	}
	return c
}

func (r *Result) variables() *side   { return r.sides()[0] }
func (r *Result) constraints() *side { return r.sides()[1] }

func (r *Result) sides() [2]*side {
	if r.cones == nil {
		r.cones = &[2]coneBlocks{blocksOf(r.Problem, true), blocksOf(r.Problem, false)}
	}
	variables, constraints := variablesOf(r.Problem, r.Solution), constraintsOf(r.Problem, r.Solution)
	variables.coneBlocks, constraints.coneBlocks = r.cones[0], r.cones[1]
	return [2]*side{variables, constraints}
}

// owner returns the side that b is a bound of.
func (r *Result) owner(b dikin.Bound) *side {
	if b.Row {
		return r.constraints()
	}
	return r.variables()
}

func (s *side) name(i int) string {
	if c, inside := holding(s.matrices, i); inside && (i >= len(s.names) || s.names[i] == "") {
		return entryName(c, i-c.First)
	}
	return core.Name(s.names, s.prefix, i)
}

// bound returns one bound of entry i, infinite where there is none.
func (s *side) bound(i int, upper bool) float64 {
	bounds, none := s.lower, math.Inf(-1)
	if upper {
		bounds, none = s.upper, math.Inf(1)
	}
	if v := at(bounds, i); math.Abs(v) < core.Infinity {
		return v
	}
	return none
}

// apex returns that of an entry in a cone.
func (s *side) apex(i int) float64 {
	if apex := s.bound(i, false); !math.IsInf(apex, 0) {
		return apex
	}
	return 0
}

// at returns v[i], or NaN if there is none.
func at(v []float64, i int) float64 {
	if i < len(v) {
		return v[i]
	}
	return math.NaN()
}

// whichBound is "lower" or "upper".
func whichBound(b dikin.Bound) string {
	if b.Upper {
		return "upper"
	}
	return "lower"
}
