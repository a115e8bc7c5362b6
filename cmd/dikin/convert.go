package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/format/source"
)

func newConvertCommand() *cobra.Command {
	var to string
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in another format",
		Long: `Read the model in IN and write it to OUT, whose name ends in .mps, .qps or .lp, and
may add .gz, .xz or .zst. Integer variables stay integer. Either may be -, for
stdin or stdout.`,
		Example: `  dikin convert plan.mps plan.lp
  dikin convert plan.lp plan.mps.gz
  dikin convert plan.mps.gz - --to=lp | less`,
		Args: arguments("IN", "OUT"),
		RunE: func(_ *cobra.Command, args []string) error {
			return runConvert(args[0], args[1], format.Kind(strings.ToLower(to)))
		},
	}
	command.Flags().StringVar(&to, "to", "", "the `FORMAT` on stdout: mps (the default) or lp")
	kinds := cobra.FixedCompletions([]string{string(format.MPS), string(format.LP)}, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc("to", kinds))
	return command
}

func runConvert(in, out string, kind format.Kind) error {
	if out == standardStream {
		return convertToStdout(in, kind)
	}
	if kind != "" {
		return usagef("--to is for stdout; the name %s chooses its format", out)
	}
	if err := checkDestinations(in, out); err != nil {
		return err
	}
	m, err := readToConvert(in)
	if err != nil {
		return err
	}
	return format.WriteFile(out, m.File)
}

func convertToStdout(in string, kind format.Kind) error {
	switch kind {
	case "":
		kind = format.MPS
	case format.MPS, format.LP:
	default:
		return usagef("--to=%s: this needs mps or lp", kind)
	}
	m, err := readToConvert(in)
	if err != nil {
		return err
	}
	if err := format.Write(os.Stdout, m.File, kind); err != nil {
		return m.locate(err)
	}
	return nil
}

func readToConvert(path string) (modelFile, error) {
	m, err := readModel(path)
	if err == nil {
		if warning := source.HugeBoundsWarning(m.Problem); warning != "" {
			warn(warning)
		}
	}
	return m, err
}
