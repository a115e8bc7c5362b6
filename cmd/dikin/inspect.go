package main

import (
	"context"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/output/report"
)

func newInspectCommand() *cobra.Command {
	var asJSON bool
	var page string
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Describe a model without solving it",
		Long: `Print the sizes of the model in FILE, the smallest and largest of its numbers with
their names, its dense columns, what presolve removes, and the fill and work of
the factorisation under each ordering. --report draws AAᵀ and its factor under each.`,
		Example: `  dikin inspect plan.mps
  dikin inspect plan.mps.gz --json
  dikin inspect plan.mps --report=fill.html`,
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			return runInspect(command.Context(), args[0], page, asJSON)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the findings as JSON")
	command.Flags().StringVar(&page, "report", "", "draw the orderings side by side, in `FILE.html`")
	completeFiles(command, "report", "html")
	return command
}

func runInspect(ctx context.Context, path, page string, asJSON bool) error {
	if err := checkDestinations(path, page); err != nil {
		return err
	}
	m, err := readModel(path)
	if err != nil {
		return err
	}
	found, err := inspect.Inspect(ctx, m.Problem, len(m.Integers), runtime.GOMAXPROCS(0))
	if err != nil {
		return m.locate(err)
	}
	if page != "" {
		draw := func(w io.Writer) error { return report.WriteInspection(ctx, w, m.Problem, found, m.name, version) }
		if err := atomicfile.Write(page, draw); err != nil {
			return err
		}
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
