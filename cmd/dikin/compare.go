package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/classic"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
	"github.com/dikin-solver/dikin/internal/output/report"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// compareCommand holds the flags of "dikin compare".
type compareCommand struct {
	limits
	methods, parameters []string
	start, report       string
	relax, json, quiet  bool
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
Convex rows too    barrier, primal-dual

--set runs each method that has a parameter once for each of its values. Without
--methods, only the methods that have all those parameters run.

` + parameterHelp(),
		Example: `  dikin compare plan.mps
  dikin compare plan.mps --methods=mehrotra,long-step --report=methods.html
  dikin compare plan.mps --methods=barrier --set mu=2,10,100
  dikin compare plan.mps --methods=mehrotra --set system=full,normal`,
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&c.methods, "methods", nil, "run only these `NAMES`, separated by commas; the engine is \"default\"")
	flags.StringArrayVar(&c.parameters, "set", nil, "try each value of a parameter, as `KEY=A,B,...`; may be repeated")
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
	runs, err := variantsOf(c.methods, c.parameters)
	if err != nil {
		return err
	}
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
	table, err := c.solveAll(ctx, m, runs, options)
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
	if path == standardStream && c.start == standardStream {
		return nil, usagef("the model and --start cannot both come from stdin")
	}
	if err := checkDestinations(path, c.report); err != nil {
		return nil, err
	}
	return c.options()
}

// solveAll runs the methods in turn, until all are done or ctx ends.
func (c *compareCommand) solveAll(ctx context.Context, m modelFile, runs []variant, options []dikin.Option) (*comparison, error) {
	table := new(comparison)
	var err error
	for _, run := range runs {
		r := &result.Result{Problem: m.Problem, Version: version, File: m.name, Method: run.label, Parameters: run.parameters,
			Tolerance: c.tolerance, Relaxed: len(m.Integers), Notes: m.Warnings}
		began := time.Now()
		r.Solution, err = run.solve(ctx, m.Problem, options...)
		r.SolveTime = time.Since(began)
		if errors.Is(err, classic.ErrNotApplicable) && len(c.methods) == 0 {
			table.skipped = slices.Compact(append(table.skipped, run.label))
			continue
		} else if err != nil {
			return nil, err
		}
		if table.results = append(table.results, r); !c.quiet {
			fmt.Fprintf(os.Stderr, "%s: %s\n", r.MethodName(), r.Solution.Status)
		}
		if ctx.Err() != nil {
			break
		}
	}
	if len(table.results) == 0 {
		return nil, err // that the last does not apply
	}
	return table, nil
}
