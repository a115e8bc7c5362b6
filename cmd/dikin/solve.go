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
	"github.com/dikin-solver/dikin/internal/family"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// solveFunc is dikin.Solve, or a textbook method in its place.
type solveFunc func(context.Context, *dikin.Problem, ...dikin.Option) (*dikin.Solution, error)

// solveCommand holds the flags of "dikin solve".
type solveCommand struct {
	limits
	outputs
	start                        string
	repair                       []string
	relax, vertex, ranges, quiet bool

	method     methodFlags
	solve      solveFunc
	watch      func(dikin.Iteration) // is called beside the log, unless it is nil
	methodName string                // empty for the default engines
}

func newSolveCommand() *cobra.Command { return new(solveCommand).command() }

func (c *solveCommand) command() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a model and check the answer",
		Long: `Solve the linear, quadratic, conic or nonlinear program in FILE, or on stdin if FILE is -.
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
	flags.StringArrayVar(&c.repair, "repair", nil, "if infeasible, let only the names in `PATTERN[=WEIGHT]` give; may be repeated")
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
	options = append(options, c.needs(m.Problem)...)
	r := &result.Result{Problem: m.Problem, Version: version, File: m.name, Method: c.methodName, Parameters: c.method.parameters,
		Tolerance: c.tolerance, Relaxed: len(m.Integers), Notes: slices.Concat(m.Warnings, notes), ReadTime: time.Since(began)}

	// Until here Ctrl-C ends the process, since there is nothing to lose.
	ctx, stop := interruptible(ctx)
	defer stop()
	if err := c.solveWithLog(ctx, os.Stderr, m, r, append(options, dikin.WithStart(start))); err != nil {
		return m.locate(err)
	}
	warn(r.Solution.Warnings...)
	for _, pattern := range c.show {
		r.Show = append(r.Show, family.Pattern(pattern))
	}
	for _, pattern := range r.Unmatched() {
		warn(fmt.Sprintf("--show=%s matches no name", pattern))
	}
	c.explain(ctx, r, !c.json || c.report != "")
	if err := c.write(ctx, os.Stdout, r); err != nil {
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
	repair, err := repairOptions(c.repair)
	return append(options, repair...), cmp.Or(err, c.check(path, c.start))
}

func (c *solveCommand) checkModel(m modelFile) error {
	if (c.ranges || c.basis != "") && !result.IsLinear(m.Problem) {
		return m.locate(errors.New("--ranges and --basis need a linear program, and this is not one"))
	}
	return cmp.Or(m.refuseIntegers(c.relax), c.checkFit(m.Problem))
}

// explain looks for lone repairs, if they are wanted and the user has not steered the repair.
func (c *solveCommand) explain(ctx context.Context, r *result.Result, wanted bool) {
	if r.Steered = c.repair != nil; wanted && !r.Steered && c.methodName == "" && r.Solution.Status == dikin.Infeasible {
		limits, _ := c.options() // they were checked
		findLoneRepairs(ctx, r, limits)
	}
}

func (c *solveCommand) solveWithLog(ctx context.Context, to io.Writer, m modelFile, r *result.Result, options []dikin.Option) (err error) {
	progress := c.watch
	if !c.quiet {
		log := newLog(to, m.headline())
		defer log.close()
		progress = func(it dikin.Iteration) {
			if log.add(it); c.watch != nil {
				c.watch(it)
			}
		}
	}
	began := time.Now()
	r.Solution, err = c.solve(ctx, m.Problem, append(options, dikin.WithProgress(progress))...)
	r.SolveTime = time.Since(began)
	return err
}
