package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/vector"
)

func newConvertCommand() *cobra.Command {
	var to string
	var portable bool
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in another format",
		Long: `Read the model in IN and write it to OUT, whose name ends in .mps, .qps, .lp, .nl,
.cbf or .dat-s, and may add .gz, .xz or .zst. Integer variables stay integer. Either may be -, for
stdin or stdout.`,
		Example: `  dikin convert plan.mps plan.lp
  dikin convert plan.lp plan.mps.gz
  dikin convert plan.mps.gz - --to=lp | less`,
		Args: arguments("IN", "OUT"),
		RunE: func(_ *cobra.Command, args []string) error {
			return runConvert(args[0], args[1], format.Kind(strings.ToLower(to)), portable)
		},
	}
	command.Flags().StringVar(&to, "to", "", "the `FORMAT` on stdout: mps (the default), lp, nl, cbf or dat-s")
	command.Flags().BoolVar(&portable, "portable", false, "write a constant as a fixed variable, and in MPS a maximisation negated")
	kinds := cobra.FixedCompletions([]string{"mps", "lp", "nl", "cbf", "dat-s"}, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc("to", kinds))
	return command
}

func runConvert(in, out string, kind format.Kind, portable bool) error {
	if out == standardStream {
		return convertToStdout(in, kind, portable)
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
	if portable {
		makePortable(m.File, !strings.Contains(strings.ToLower(filepath.Base(out))+".", ".lp."))
	}
	return format.WriteFile(out, m.File)
}

func convertToStdout(in string, kind format.Kind, portable bool) error {
	switch kind {
	case "":
		kind = format.MPS
	case format.MPS, format.LP, format.NL, format.CBF, format.SDPA:
	default:
		return usagef("--to=%s: this needs mps, lp, nl, cbf or dat-s", kind)
	}
	m, err := readToConvert(in)
	if err != nil {
		return err
	}
	if portable {
		makePortable(m.File, kind != format.LP)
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

// makePortable leaves out what readers take in different ways: the objective's constant, and OBJSENSE.
func makePortable(f *format.File, minimising bool) {
	p := f.Problem
	if p.Nonlinear != nil || p.Cones != nil {
		return
	}
	if minimising && p.Maximize {
		warn("the objective is negated and minimised, so its optimum has the other sign")
		p.Maximize, p.Offset = false, -p.Offset
		if vector.SetScaled(p.Cost, -1, p.Cost); p.Q != nil {
			vector.SetScaled(p.Q.Value, -1, p.Q.Value)
		}
	}
	if p.Offset == 0 {
		return
	}
	if p.VariableNames != nil {
		p.VariableNames = append(p.VariableNames, "constant")
	}
	p.Cost, p.Lower, p.Upper, p.Offset = append(p.Cost, p.Offset), append(p.Lower, 1), append(p.Upper, 1), 0
	if (*core.Matrix)(p.A).EndColumn(); p.Q != nil {
		(*core.Matrix)(p.Q).EndColumn()
		p.Q.Rows++
	}
}
