package ampl

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/model"
)

// outcomes has AMPL's solve_result_num for each status: the hundreds say solved,
// infeasible, unbounded, stopped by a limit, or failed.
var outcomes = map[dikin.Status]struct {
	code int
	text string
}{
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
func message(file *nl.File, s *dikin.Solution) string {
	outcome := outcomes[s.Status].text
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
func encode(h *nl.Header, message string, s *dikin.Solution) []byte {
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
	out = fmt.Appendf(out, "objno 0 %d\n", outcomes[s.Status].code)
	if len(s.ReducedCosts) > 0 {
		// Real numbers on variables (4), their count, the name's length with its NUL, and no table.
		out = fmt.Appendf(out, "suffix 4 %d 3 0 0\nrc\n", len(s.ReducedCosts))
		for j, z := range s.ReducedCosts {
			out = appendNumber(append(strconv.AppendInt(out, int64(j), 10), ' '), z)
		}
	}
	return out
}

func appendNumber(out []byte, v float64) []byte {
	return append(strconv.AppendFloat(out, v, 'g', -1, 64), '\n')
}

func writeSolution(path string, h *nl.Header, message string, s *dikin.Solution) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(encode(h, message, s))
		return err
	})
}
