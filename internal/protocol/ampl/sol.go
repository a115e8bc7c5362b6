package ampl

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/model"
)

// outcome has AMPL's solve_result_num: the hundreds say solved,
// infeasible, unbounded, stopped by a limit, or failed.
type outcome struct {
	code int
	text string
}

const acceptableCode = 1

var outcomes = map[dikin.Status]outcome{
	dikin.Optimal:        {0, "optimal"},
	dikin.Infeasible:     {200, "infeasible"},
	dikin.Unbounded:      {300, "unbounded"},
	dikin.IterationLimit: {400, "stopped at the iteration limit"},
	dikin.TimeLimit:      {401, "stopped at the time limit"},
	dikin.MemoryLimit:    {402, "stopped at the memory limit"},
	dikin.Interrupted:    {403, "interrupted"},
	dikin.Stalled:        {500, "stalled"},
}

// mostRelaxations is the number of relaxations that a message lists.
const mostRelaxations = 10

// message is what the client shows its user. It has no blank line, which would end it.
func message(file *nl.File, s *dikin.Solution, end outcome) string {
	outcome := end.text
	if s.Local {
		outcome = "locally " + outcome
	}
	if s.Status == dikin.Optimal {
		outcome += ", objective " + (&result.Result{Problem: file.Problem, Solution: s}).Objective()
	}
	lines := []string{fmt.Sprintf("dikin: %s, %d iterations", outcome, s.Iterations)}
	if s.Reason != "" {
		lines = append(lines, s.Reason)
	}
	for k, r := range s.Relaxations {
		if k == mostRelaxations {
			lines = append(lines, fmt.Sprintf("and %d more", len(s.Relaxations)-k))
			break
		}
		lines = append(lines, describe(file.Problem, r))
	}
	for _, warning := range append(file.Warnings, s.Warnings...) {
		lines = append(lines, "warning: "+warning)
	}
	return strings.Join(lines, "\n")
}

func describe(p *dikin.Problem, r dikin.Relaxation) string {
	name := core.Name(p.VariableNames, "x", r.Index)
	if r.Row {
		name = core.Name(p.ConstraintNames, "c", r.Index)
	}
	return model.Relaxation{Relaxation: r, Name: name}.String()
}

// encode returns a .sol file. It is text even for a binary model: clients tell
// the two apart by content.
func encode(file *nl.File, message string, s *dikin.Solution, code int) []byte {
	h := &file.Header
	out := fmt.Appendf(nil, "%s\n\n", message)
	if count := len(h.Options); count > 0 {
		if h.HasBoundTolerance() {
			count += 2
		}
		out = fmt.Appendf(out, "Options\n%d\n", count)
		for _, option := range h.Options {
			out = fmt.Appendf(out, "%d\n", option)
		}
		out = fmt.Appendf(out, "%d\n%d\n%d\n%d\n", h.Rows, len(s.Duals), h.Variables, len(s.Values))
		if h.HasBoundTolerance() {
			out = appendNumber(out, h.BoundTolerance)
		}
	}
	for _, values := range [][]float64{s.Duals, s.Values} {
		for _, v := range values {
			out = appendNumber(out, v)
		}
	}
	out = fmt.Appendf(out, "objno 0 %d\n", code)
	lower, upper := boundDuals(s, file.Problem.Maximize)
	return appendSuffix(appendSuffix(appendSuffix(out, "rc", s.ReducedCosts), "ipopt_zL_out", lower), "ipopt_zU_out", upper)
}

func appendSuffix(out []byte, name string, values []float64) []byte {
	if len(values) == 0 {
		return out
	}
	// Real numbers on variables (4), their count, the name's length with its NUL, and no table.
	out = fmt.Appendf(out, "suffix 4 %d %d 0 0\n%s\n", len(values), len(name)+1, name)
	for j, v := range values {
		out = appendNumber(append(strconv.AppendInt(out, int64(j), 10), ' '), v)
	}
	return out
}

func appendNumber(out []byte, v float64) []byte {
	return append(strconv.AppendFloat(out, v, 'g', -1, 64), '\n')
}
