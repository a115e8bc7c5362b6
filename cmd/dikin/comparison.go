package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// comparison is what compare prints.
type comparison struct {
	results []*result.Result
	skipped []string // the methods that do not apply
}

// effort is what the history of a textbook method says of its work. What does not apply is 0.
type effort struct {
	PhaseOne       int `json:"phase_one_iterations,omitempty"`
	Outer          int `json:"outer_iterations,omitempty"`
	Inner          int `json:"inner_iterations,omitempty"` // of all centrings together
	SystemOrder    int `json:"system_order,omitempty"`
	FactorNonzeros int `json:"factor_nonzeros,omitempty"`
}

func effortOf(s *dikin.Solution) (e effort) {
	for k, it := range s.History {
		if k > 0 && s.History[k-1].Phase == core.PhaseOne {
			e.PhaseOne++
		} else if outer := it.Measures[core.Outer]; outer > 0 {
			e.Outer, e.Inner = int(outer), e.Inner+1
		}
		if order := it.Measures[core.SystemOrder]; order > 0 {
			e.SystemOrder, e.FactorNonzeros = int(order), int(it.Measures[core.FactorNonzeros])
		}
	}
	return e
}

// effortTable is for runs that differ in their parameters. It leaves out a column of zeros.
func (c *comparison) effortTable() display.Table {
	t := display.Table{Title: "Where the work went", Columns: display.Words("method")}
	efforts := make([]effort, len(c.results))
	for k, r := range c.results {
		efforts[k] = effortOf(r.Solution)
		t.Add(r.MethodName())
	}
	for _, column := range []struct {
		heading string
		count   func(effort) int
	}{
		{"phase I", func(e effort) int { return e.PhaseOne }},
		{"outer", func(e effort) int { return e.Outer }},
		{"inner", func(e effort) int { return e.Inner }},
		{"order of the system", func(e effort) int { return e.SystemOrder }},
		{"nonzeros in L", func(e effort) int { return e.FactorNonzeros }},
	} {
		if slices.ContainsFunc(efforts, func(e effort) bool { return column.count(e) > 0 }) {
			t.Columns = append(t.Columns, display.Numbers(column.heading)...)
			for k, e := range efforts {
				t.Rows[k] = append(t.Rows[k], display.Integer(column.count(e)))
			}
		}
	}
	return t
}

func (c *comparison) text(m modelFile) string {
	table := display.Table{Title: m.headline(), Columns: slices.Concat(display.Words("method", "status"),
		display.Numbers("objective", "iterations", "time", "primal", "dual", "gap"))}
	var notes strings.Builder
	figure := func(v float64) string { return fmt.Sprintf("%.1e", v) }
	for _, r := range c.results {
		name, s := r.MethodName(), r.Solution
		table.Add(name, string(s.Status), r.Objective(), display.Integer(s.Iterations),
			display.Duration(r.SolveTime), figure(s.Accuracy.Primal), figure(s.Accuracy.Dual), figure(s.Accuracy.Gap))
		if s.Reason != "" {
			fmt.Fprintf(&notes, "%s: %s.\n", name, display.Text(s.Reason))
		}
	}
	if len(c.skipped) > 0 {
		fmt.Fprintf(&notes, "Not for this kind of problem: %s.\n", strings.Join(c.skipped, ", "))
	}
	parts := []string{table.String()}
	if slices.ContainsFunc(c.results, func(r *result.Result) bool { return r.Parameters != nil }) {
		parts = append(parts, c.effortTable().String())
	}
	if notes.Len() > 0 {
		parts = append(parts, notes.String())
	}
	return strings.Join(parts, "\n")
}

func (c *comparison) json(m modelFile) any {
	type row struct {
		Method     string         `json:"method"`
		Parameters []string       `json:"parameters,omitempty"`
		Status     dikin.Status   `json:"status"`
		Local      bool           `json:"local,omitempty"`
		Reason     display.String `json:"reason,omitempty"`
		Objective  display.Float  `json:"objective"`
		Iterations int            `json:"iterations"`
		Seconds    float64        `json:"seconds"`
		Accuracy   accuracyJSON   `json:"accuracy"`
		effort
	}
	var rows []row
	for _, r := range c.results {
		s := r.Solution
		rows = append(rows, row{cmp.Or(r.Method, result.DefaultMethod), r.Parameters, s.Status, s.Local, display.String(s.Reason), display.Float(s.Objective),
			s.Iterations, r.SolveTime.Seconds(), accuracyOf(s.Accuracy), effortOf(s)})
	}
	return struct {
		File    display.String `json:"file"`
		Methods []row          `json:"methods"`
		Skipped []string       `json:"not_applicable"`
	}{display.String(m.name), rows, append([]string{}, c.skipped...)}
}
