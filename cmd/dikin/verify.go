package main

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/internal/stage/quadcone"
)

// verifyCommand holds the flags of "dikin verify".
type verifyCommand struct {
	tolerance   float64
	json, relax bool
}

func newVerifyCommand() *cobra.Command {
	c := &verifyCommand{}
	command := &cobra.Command{
		Use:   "verify FILE SOLUTION.json",
		Short: "Check a saved answer against a model",
		Long: `Check, without solving, that the numbers in SOLUTION.json prove its status for the
model in FILE. Variables and constraints are matched by name, so the answer may
come from any solver. Without a status, the claim is "optimal".

Exit codes: 0 the claim holds, 1 refused, 5 the claim is not proved.`,
		Example: `  dikin verify plan.mps plan.json
  dikin solve plan.mps --json | dikin verify plan.mps - --tolerance=1e-6`,
		Args: arguments("FILE", "SOLUTION.json"),
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0], args[1]) },
	}
	flags := command.Flags()
	flags.BoolVar(&c.json, "json", false, "print the finding as JSON")
	flags.BoolVar(&c.relax, "relax", false, "take integer variables as continuous")
	registerTolerance(flags, &c.tolerance)
	return command
}

func (c *verifyCommand) run(ctx context.Context, modelPath, savedPath string) error {
	if err := checkOptions(dikin.WithTolerance(c.tolerance)); err != nil {
		return err
	}
	if modelPath == standardStream && savedPath == standardStream {
		return usagef("the model and the solution cannot both come from stdin")
	}
	m, err := readModel(modelPath)
	if err != nil {
		return err
	}
	saved, err := readSaved(savedPath, m.Problem)
	if err != nil {
		return err
	}
	if err := cmp.Or(m.refuseIntegers(c.relax || saved.Relaxed), checkComplete(saved, nameOf(savedPath))); err != nil {
		return err
	}
	claim := saved.Solution
	claim.Status = cmp.Or(claim.Status, dikin.Optimal)
	found, err := dikin.Verify(ctx, m.Problem, claim, dikin.WithTolerance(c.tolerance))
	if err != nil {
		return m.locate(err)
	}
	// The stated objective is part of the claim.
	if found.Holds && claim.Status == dikin.Optimal && math.Abs(claim.Objective-found.Objective) > c.tolerance*(1+math.Abs(found.Objective)) {
		found.Holds, found.Reason = false, fmt.Sprintf("the objective is given as %v, but the values give %v", claim.Objective, found.Objective)
	}
	if c.json {
		err = printJSON(findingOf(claim, found))
	} else {
		err = printOut(c.describe(m, saved, found))
	}
	if err == nil && !found.Holds {
		return exitNoVerdict
	}
	return err
}

// checkComplete refuses the answer to another model.
func checkComplete(saved *result.Saved, name string) error {
	if saved.Unknown.Count > 0 {
		return fmt.Errorf("%s: the model does not have %s", name, saved.Unknown)
	}
	if saved.Missing.Count > 0 {
		return fmt.Errorf("%s: there is no entry for %s", name, saved.Missing)
	}
	return nil
}

func (c *verifyCommand) describe(m modelFile, saved *result.Saved, found dikin.Verification) string {
	claim := saved.Solution
	verdict := display.Text(string(claim.Status))
	if (m.Problem.Nonlinear != nil && !hasConicForm(m.Problem) || claim.Local) && core.Status(claim.Status).IsVerdict() {
		verdict = "locally " + verdict // nothing more can be seen at one point
	}
	text := emphasise(fmt.Sprintf("Verified: %s, to %g", verdict, c.tolerance), true) + "\n"
	if !found.Holds {
		text = emphasise("Not verified: "+display.Text(found.Reason), false) + "\n"
	}
	if claim.Status != dikin.Infeasible && claim.Status != dikin.Unbounded {
		text += fmt.Sprintf("The point has the objective %s, with %s.\n", display.Number(found.Objective, 10), result.Accuracy(found.Accuracy))
	}
	if len(m.Integers) > 0 {
		text += "This is the continuous relaxation: integrality was not checked.\n"
	}
	if !found.Holds && saved.Tolerance > c.tolerance {
		text += fmt.Sprintf("It was solved to %g only; --tolerance=%[1]g checks that.\n", saved.Tolerance)
	}
	return text
}

// finding is what "dikin verify --json" prints.
type finding struct {
	Holds     bool           `json:"holds"`
	Status    display.String `json:"status"`
	Reason    display.String `json:"reason,omitempty"`
	Objective display.Float  `json:"objective"`
	Accuracy  accuracyJSON   `json:"accuracy"`
}

func findingOf(claim *dikin.Solution, found dikin.Verification) finding {
	return finding{found.Holds, display.String(claim.Status), display.String(found.Reason), display.Float(found.Objective), accuracyOf(found.Accuracy)}
}

// accuracyJSON is a dikin.Accuracy under the keys that a result has.
type accuracyJSON struct {
	Primal display.Float `json:"primal"`
	Dual   display.Float `json:"dual"`
	Gap    display.Float `json:"gap"`
}

func accuracyOf(a dikin.Accuracy) accuracyJSON {
	return accuracyJSON{display.Float(a.Primal), display.Float(a.Dual), display.Float(a.Gap)}
}

// hasConicForm reports whether a problem's nonlinear part is convex quadratic rows.
func hasConicForm(problem *dikin.Problem) bool {
	p, err := inspect.Prepare(problem)
	return err == nil && quadcone.New(context.Background(), p) != nil
}
