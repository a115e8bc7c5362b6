package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/report"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// solveFunc is dikin.Solve, or a textbook method in its place.
type solveFunc func(context.Context, *dikin.Problem, ...dikin.Option) (*dikin.Solution, error)

// solveCommand holds the flags of "dikin solve".
type solveCommand struct {
	limits
	outputs
	start                        string
	relax, vertex, ranges, quiet bool

	method     methodFlags
	solve      solveFunc
	methodName string // empty for the default engines
}

func newSolveCommand() *cobra.Command {
	c := new(solveCommand)
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a model and check the answer",
		Long: `Solve the linear, quadratic or nonlinear program in FILE, or on stdin if FILE is -.
The log and warnings go to stderr, the result to stdout. Ctrl-C stops with the
best point so far.

Exit codes: 0 optimal, 1 refused, 3 infeasible, 4 unbounded, 5 no verdict.`,
		Example: `  dikin solve plan.mps
  dikin solve plan.mps --json --time-limit=60s > monday.json
  dikin solve tuesday.mps --start=monday.json
  dikin solve plan.lp --ranges --output=plan.csv --report=plan.html`,
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&c.relax, "relax", false, "take integer variables as continuous")
	flags.StringVar(&c.start, "start", "", "begin at the result in `FILE.json`, matched by name")
	flags.BoolVar(&c.vertex, "vertex", false, "finish at an exact vertex; find a conflict if infeasible")
	flags.BoolVar(&c.ranges, "ranges", false, "find an LP's sensitivity ranges (implies --vertex)")
	c.method.register(command)
	c.outputs.register(command)
	c.limits.register(flags)
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print no log")
	completeFiles(command, "start", "json")
	return command
}

func (c *solveCommand) run(ctx context.Context, path string) error {
	options, err := c.checkFlags(path)
	if err != nil {
		return err
	}
	began := time.Now()
	m, err := readModel(path)
	if err != nil {
		return err
	}
	if err := c.checkModel(m); err != nil {
		return err
	}
	start, notes, err := startFor(m, c.start)
	if err != nil {
		return err
	}
	warn(notes...)
	if c.report != "" {
		options = append(options, report.Options(m.Problem)...)
	}
	r := &result.Result{Problem: m.Problem, Version: version, File: m.name, Method: c.methodName,
		Tolerance: c.tolerance, Relaxed: len(m.Integers), Notes: slices.Concat(m.Warnings, notes), ReadTime: time.Since(began)}

	// Until here Ctrl-C ends the process, since there is nothing to lose.
	ctx, stop := interruptible(ctx)
	defer stop()
	if err := c.solveWithLog(ctx, m, r, append(options, dikin.WithStart(start))); err != nil {
		return m.locate(err)
	}
	warn(r.Solution.Warnings...)
	if err := c.write(ctx, r); err != nil {
		return err
	}
	return exitFor(r.Solution.Status)
}

// checkFlags refuses what it can before the model is read, and returns the options.
func (c *solveCommand) checkFlags(path string) ([]dikin.Option, error) {
	options, err := c.options()
	if err != nil {
		return nil, err
	}
	if path == standardStream && c.start == standardStream {
		return nil, usagef("the model and --start cannot both come from stdin")
	}
	if c.solve, c.methodName, err = methodNamed(c.method.name, c.method.parameters...); err != nil {
		return nil, err
	}
	if c.methodName != "" && (c.vertex || c.ranges || c.basis != "") {
		return nil, usagef("a textbook method ends in the interior, so --method does not go with --vertex, --ranges or --basis")
	}
	if c.ranges {
		options = append(options, dikin.WithRanges())
	} else if c.vertex || c.basis != "" {
		options = append(options, dikin.WithVertex())
	}
	return options, c.check(path)
}

func (c *solveCommand) checkModel(m modelFile) error {
	if (c.ranges || c.basis != "") && !result.IsLinear(m.Problem) {
		return m.locate(errors.New("--ranges and --basis need a linear program, and this is not one"))
	}
	return m.refuseIntegers(c.relax)
}

func (c *solveCommand) solveWithLog(ctx context.Context, m modelFile, r *result.Result, options []dikin.Option) (err error) {
	if !c.quiet {
		log := newLog(os.Stderr, m.headline())
		defer log.close()
		options = append(options, dikin.WithProgress(log.add))
	}
	began := time.Now()
	r.Solution, err = c.solve(ctx, m.Problem, options...)
	r.SolveTime = time.Since(began)
	return err
}
