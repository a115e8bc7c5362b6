package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/classic"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/report"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// compareCommand holds the flags of "dikin compare".
type compareCommand struct {
	limits
	methods            []string
	start, report      string
	relax, json, quiet bool
}

// compareTimeLimit is each method's, unless one is given: some need hours for a large model.
const compareTimeLimit = 10 * time.Second

func newCompareCommand() *cobra.Command {
	c := new(compareCommand)
	command := &cobra.Command{
		Use:   "compare FILE",
		Short: "Run the textbook methods side by side",
		Long: `Solve the model in FILE with the default engine and with each textbook method that
applies to it, and print their status, iterations, time and accuracy. The limits
hold for each method. The exit code is that of the first verdict, or 5.

Linear programs    damped-newton, short-step, affine-scaling, karmarkar,
                   potential, dual-path
Quadratic too      mehrotra
Convex objective   long-step
Convex rows too    barrier, primal-dual`,
		Example: `  dikin compare plan.mps
  dikin compare plan.mps --methods=mehrotra,long-step --report=methods.html`,
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&c.methods, "methods", nil, "run only these `NAMES`, separated by commas; the engine is \"default\"")
	flags.BoolVar(&c.relax, "relax", false, "take integer variables as continuous")
	flags.StringVar(&c.start, "start", "", "begin at the result in `FILE.json`, matched by name")
	flags.BoolVar(&c.json, "json", false, "print JSON in place of the table")
	flags.StringVar(&c.report, "report", "", "draw the methods over one another, in `FILE.html`")
	c.register(flags)
	c.time, flags.Lookup("time-limit").DefValue = durationValue(compareTimeLimit), compareTimeLimit.String()
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print no progress")
	completeMethods(command, "methods")
	completeFiles(command, "start", "json")
	completeFiles(command, "report", "html")
	return command
}

func (c *compareCommand) run(ctx context.Context, path string) error {
	options, err := c.checkFlags(path)
	if err != nil {
		return err
	}
	m, err := readModel(path)
	if err != nil {
		return err
	}
	if err := m.refuseIntegers(c.relax); err != nil {
		return err
	}
	start, notes, err := startFor(m, c.start)
	if err != nil {
		return err
	}
	warn(notes...)
	if options = append(options, dikin.WithStart(start)); c.report != "" {
		options = append(options, report.Options(m.Problem)...)
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	table, err := c.solveAll(ctx, m, options)
	if err != nil {
		return m.locate(err)
	}
	var saving error
	if c.report != "" {
		saving = atomicfile.Write(c.report, func(w io.Writer) error { return report.Write(ctx, w, table.results...) })
	}
	if c.json {
		err = printJSON(table.json(m))
	} else {
		err = printOut(table.text(m))
	}
	return cmp.Or(errors.Join(saving, err), exitFor(result.Leading(table.results).Solution.Status))
}

func (c *compareCommand) checkFlags(path string) ([]dikin.Option, error) {
	for _, name := range c.methods {
		if _, _, err := methodNamed(name); err != nil {
			return nil, err
		}
	}
	if path == standardStream && c.start == standardStream {
		return nil, usagef("the model and --start cannot both come from stdin")
	}
	if err := checkDestinations(path, c.report); err != nil {
		return nil, err
	}
	return c.options()
}

// solveAll runs the methods in turn, until all are done or ctx ends.
func (c *compareCommand) solveAll(ctx context.Context, m modelFile, options []dikin.Option) (*comparison, error) {
	table, names := new(comparison), c.methods
	if len(names) == 0 {
		names = methodNames()
	}
	for _, name := range names {
		solve, label, err := methodNamed(name)
		if err != nil {
			return nil, err
		}
		r := &result.Result{Problem: m.Problem, Version: version, File: m.name, Method: label,
			Tolerance: c.tolerance, Relaxed: len(m.Integers), Notes: m.Warnings}
		began := time.Now()
		r.Solution, err = solve(ctx, m.Problem, options...)
		r.SolveTime = time.Since(began)
		if errors.Is(err, classic.ErrNotApplicable) && len(c.methods) == 0 {
			table.skipped = append(table.skipped, name)
			continue
		} else if err != nil {
			return nil, err
		}
		if table.results = append(table.results, r); !c.quiet {
			fmt.Fprintf(os.Stderr, "%s: %s\n", name, r.Solution.Status)
		}
		if ctx.Err() != nil {
			break
		}
	}
	return table, nil
}

// comparison is what compare prints.
type comparison struct {
	results []*result.Result
	skipped []string // the methods that do not apply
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
	if notes.Len() == 0 {
		return table.String()
	}
	return table.String() + "\n" + notes.String()
}

func (c *comparison) json(m modelFile) any {
	type row struct {
		Method     string         `json:"method"`
		Status     dikin.Status   `json:"status"`
		Local      bool           `json:"local,omitempty"`
		Reason     display.String `json:"reason,omitempty"`
		Objective  display.Float  `json:"objective"`
		Iterations int            `json:"iterations"`
		Seconds    float64        `json:"seconds"`
		Accuracy   accuracyJSON   `json:"accuracy"`
	}
	var rows []row
	for _, r := range c.results {
		s := r.Solution
		rows = append(rows, row{r.MethodName(), s.Status, s.Local, display.String(s.Reason), display.Float(s.Objective),
			s.Iterations, r.SolveTime.Seconds(), accuracyOf(s.Accuracy)})
	}
	return struct {
		File    display.String `json:"file"`
		Methods []row          `json:"methods"`
		Skipped []string       `json:"not_applicable"`
	}{display.String(m.name), rows, append([]string{}, c.skipped...)}
}
