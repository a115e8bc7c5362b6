package main

import (
	"context"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin/internal/output/inspect"
)

func newInspectCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Describe a model without solving it",
		Long: `Print the sizes of the model in FILE, the smallest and largest of its numbers with
their names, its dense columns, what presolve removes, and the fill and work of
the factorisation under each ordering.`,
		Example: `  dikin inspect plan.mps
  dikin inspect plan.mps.gz --json`,
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			return runInspect(command.Context(), args[0], asJSON)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the findings as JSON")
	return command
}

func runInspect(ctx context.Context, path string, asJSON bool) error {
	m, err := readModel(path)
	if err != nil {
		return err
	}
	found, err := inspect.Inspect(ctx, m.Problem, len(m.Integers), runtime.GOMAXPROCS(0))
	if err != nil {
		return m.locate(err)
	}
	if asJSON {
		return printJSON(found)
	}
	text := m.headline() + "\n"
	for _, table := range found.Tables() {
		text += "\n" + table.String()
	}
	return printOut(text)
}
