package main

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/internal/protocol/worker"
)

func newWorkerCommand() *cobra.Command {
	return &cobra.Command{Use: "worker", Hidden: true, Args: cobra.NoArgs, RunE: func(*cobra.Command, []string) error {
		return worker.Serve(os.Stdin, os.Stdout, new(keptSolvers).answer)
	}}
}

// keptSolvers are the few that were last used. One that is dropped only has its analysis to make again.
type keptSolvers []keptSolver

type keptSolver struct {
	name string
	*dikin.Solver
}

func (kept *keptSolvers) named(name string) solveFunc {
	const few = 16
	own := keptSolver{name, dikin.NewSolver()}
	if at := slices.IndexFunc(*kept, func(k keptSolver) bool { return k.name == name }); at >= 0 {
		own = (*kept)[at]
		*kept = slices.Delete(*kept, at, at+1)
	}
	*kept = append((*kept)[max(0, len(*kept)+1-few):], own)
	return func(ctx context.Context, p *dikin.Problem, options ...dikin.Option) (*dikin.Solution, error) {
		s := new(dikin.Solution)
		return s, own.SolveWith(ctx, p, s, options...)
	}
}

// answer is "dikin solve" on a problem that has come as arrays.
func (kept *keptSolvers) answer(ctx context.Context, request *worker.Request) (answer worker.Message, err error) {
	const name = "arrays"
	c, m := new(solveCommand), modelFile{&format.File{Problem: &request.Problem, Start: request.Start}, name}
	command := c.command()
	if err := command.ParseFlags(request.Flags); err != nil {
		return answer, flagError(command, err)
	}
	options, err := c.checkFlags(name)
	if err = cmp.Or(err, c.checkModel(m)); err != nil {
		return answer, err
	}
	start, notes := request.Start, []string(nil)
	if c.start != "" {
		if start, notes, err = startFor(m, c.start); err != nil {
			return answer, err
		}
	}
	options = append(options, c.needs(m.Problem)...)
	if request.Iterates {
		options = append(options, dikin.WithIterates())
		c.watch = func(it dikin.Iteration) { request.Call("iterate", map[string][]float64{"x": it.Values}, nil) }
	}
	if request.Solver != "" && c.methodName == "" && (m.Problem.A == nil || len(m.Problem.A.Value) < core.PresolveFrom) {
		c.solve = kept.named(request.Solver)
	}
	r := &result.Result{Problem: m.Problem, Version: version, File: name, Method: c.methodName, Parameters: c.method.parameters, Tolerance: c.tolerance, Notes: notes}
	c.quiet = !request.Verbose
	if err := c.solveWithLog(ctx, request, m, r, append(options, dikin.WithStart(start))); err != nil {
		return answer, err
	}
	c.explain(ctx, r, m.Problem.ConstraintNames != nil)
	summary := io.Discard
	if request.Verbose {
		summary = request
	}
	var document bytes.Buffer
	if err := cmp.Or(c.write(ctx, summary, r), r.WriteSummaryJSON(&document, c.vertex || c.ranges || c.basis != "", c.history)); err != nil {
		return answer, err
	}
	s := r.Solution
	return worker.Message{Content: document.Bytes(), Arrays: map[string][]float64{
		"values": s.Values, "reduced_costs": s.ReducedCosts, "row_values": s.RowValues, "duals": s.Duals, "ray": s.Ray}}, nil
}
