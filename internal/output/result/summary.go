package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
)

const (
	objectiveDigits = 10
	valueDigits     = 7
)

// Headline returns the verdict in a line.
func (r *Result) Headline() string {
	s := r.Solution
	verdict := map[dikin.Status]string{
		dikin.Optimal:        "Optimal",
		dikin.Infeasible:     "Infeasible",
		dikin.Unbounded:      "Unbounded",
		dikin.TimeLimit:      "Stopped at the time limit",
		dikin.IterationLimit: "Stopped at the iteration limit",
		dikin.MemoryLimit:    "Stopped at the memory limit",
		dikin.Interrupted:    "Interrupted",
		dikin.Stalled:        "Stalled",
	}[s.Status]
	if s.Local && core.Status(s.Status).IsVerdict() {
		verdict = "Locally " + strings.ToLower(verdict)
	}
	if r.stoppedAsTold() {
		verdict = "Stopped as told"
	}
	if s.Status == dikin.Optimal || r.stoppedAsTold() {
		verdict += ": objective " + r.Objective()
	}
	return verdict
}

func (r *Result) stoppedAsTold() bool { return strings.HasPrefix(r.Solution.Reason, core.AsTold) }

// Proof returns sentences on what was shown, and what was not.
func (r *Result) Proof() []string {
	s := r.Solution
	var lines []string
	switch {
	case s.Status == dikin.Optimal:
		lines = append(lines, fmt.Sprintf("Checked on the model as given, to %g: %s.", r.Tolerance, Accuracy(s.Accuracy)))
		if s.Local {
			lines = append(lines, "The model is not known to be convex, so another start may lead to a better optimum.")
		}
	case s.Status == dikin.Infeasible:
		lines = append(lines, r.proofOfInfeasibility())
	case s.Status == dikin.Unbounded && len(s.Ray) > 0:
		lines = append(lines, "Checked on the model as given: from a feasible point, the objective improves without end along a ray.")
	case s.Status == dikin.Unbounded:
		lines = append(lines, fmt.Sprintf("Feasible points were found with the objective at %.3g, and still improving.", s.Objective))
	case r.stoppedAsTold():
		lines = append(lines, fmt.Sprintf("%s met its own stopping rule. There it has %s.", r.MethodName(), Accuracy(s.Accuracy)),
			fmt.Sprintf("A verdict needs %g, so the status is %q.", r.Tolerance, s.Status))
	case len(s.Values) == 0:
		lines = append(lines, "There is no verdict, and no point.")
	default:
		lines = append(lines, fmt.Sprintf("There is no verdict. The best point has the objective %s, with %s.",
			display.Number(s.Objective, objectiveDigits), Accuracy(s.Accuracy)))
	}
	if s.Reason != "" && !r.stoppedAsTold() {
		lines = append(lines, "Reason: "+display.Text(s.Reason)+".")
	}
	if r.Relaxed > 0 {
		lines = append(lines, "This is the continuous relaxation of a model with "+display.Count(r.Relaxed, "integer variable")+".")
	}
	return lines
}

func (r *Result) proofOfInfeasibility() string {
	switch s := r.Solution; {
	case s.Local:
		return "No point nearby violates the constraints less. Another start may still lead to a feasible one."
	case len(s.Ray) > 0:
		return "Checked on the model as given: a weighted sum of its constraints (a Farkas ray) cannot hold within the bounds."
	case r.variables().crossed() || r.constraints().crossed():
		return "A lower bound lies above its upper bound."
	case r.Problem.Nonlinear != nil:
		return "Its quadratic rows are convex, and as cones they have a Farkas ray, which was checked."
	}
	return "The least violation of the constraints is not zero."
}

func (s *side) crossed() bool {
	for i := range s.count {
		if s.bound(i, false) > s.bound(i, true) {
			return true
		}
	}
	return false
}

// Accuracy words the three figures.
func Accuracy(a dikin.Accuracy) string {
	return fmt.Sprintf("primal error %s, dual error %s, gap %s",
		display.Number(a.Primal, 2), display.Number(a.Dual, 2), display.Number(a.Gap, 2))
}

// Effort returns the iterations and the time in a sentence.
func (r *Result) Effort() string {
	effort := display.Count(r.Solution.Iterations, "iteration")
	if r.Method != "" {
		effort += " of " + r.Method
	}
	return fmt.Sprintf("%s in %s, after %s of reading.", effort, display.Duration(r.SolveTime), display.Duration(r.ReadTime))
}

// summaryRows is the length of a table on a terminal.
const summaryRows = 12

// Summary returns what follows the Headline on a terminal.
func (r *Result) Summary() string {
	var stages []string
	for _, stage := range r.Solution.Stages {
		stages = append(stages, stage.Name+" "+display.Duration(stage.Duration))
	}
	parts := []string{strings.Join(r.Proof(), "\n") + "\n"}
	for _, table := range append(r.iterateTables(), r.Tables(summaryRows)...) {
		parts = append(parts, table.String())
	}
	effort := r.Effort() + "\n"
	for line := range slices.Chunk(stages, 5) {
		effort += "  " + strings.Join(line, ", ") + "\n"
	}
	return strings.Join(append(parts, effort), "\n")
}
