package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dikin-solver/dikin/internal/format/source"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "dikin",
		Short: "An interior-point solver",
		Long: `dikin solves large sparse linear, convex quadratic, conic and smooth nonlinear
programs, and checks each answer on the model as given. It does not solve integer
programs.

It reads MPS, QPS, CPLEX LP, CBF, SDPA and AMPL .nl files, plain or compressed.
Pyomo, AMPL and JuMP call it as "dikin STUB -AMPL".`,
		Example: `  dikin solve plan.mps
  dikin solve plan.lp --vertex --output=plan.csv --report=plan.html
  dikin inspect plan.mps.gz`,
		Version:       version,
		Args:          noSuchCommand,
		RunE:          func(command *cobra.Command, _ []string) error { return command.Help() },
		SilenceErrors: true,
		SilenceUsage:  true,

		SuggestionsMinimumDistance: 2,
	}
	root.SetVersionTemplate("dikin {{.Version}}\n")
	root.SetFlagErrorFunc(flagError)
	root.AddCommand(newSolveCommand(), newInspectCommand(), newVerifyCommand(), newConvertCommand(), newCompareCommand(), newCentreCommand(), newWorkerCommand())
	return root
}

// usageError is a mistake in the command line, as opposed to one in a file.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func noSuchCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if info, err := os.Stat(args[0]); err == nil && !info.IsDir() {
		return usagef("%q is a file, not a command; did you mean 'dikin solve %s'?", args[0], args[0])
	}
	if similar := root.SuggestionsFor(args[0]); len(similar) > 0 {
		return usagef("unknown command %q; did you mean %q?", args[0], similar[0])
	}
	return usagef("unknown command %q", args[0])
}

// arguments accepts exactly one argument for each name.
func arguments(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return usagef("%s needs %s", command.Name(), strings.Join(names[len(args):], " and "))
		}
		if len(args) > len(names) {
			return usagef("%s takes only %s, so %q is one argument too many", command.Name(), strings.Join(names, " and "), args[len(names)])
		}
		return nil
	}
}

// flagError adds the flag that was probably meant.
func flagError(command *cobra.Command, err error) error {
	if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return usagef("--%s=%s: %v", bad.GetFlag().Name, bad.GetValue(), plainCause(bad))
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError{err}
	}
	typed := unknown.GetSpecifiedName()
	if word := unknown.GetSpecifiedShortnames(); word != "" { // a long flag with one dash
		typed, _, _ = strings.Cut(word, "=")
	}
	return usagef("%v%s", err, suggestFlag(command.Flags(), strings.ToLower(typed)))
}

// plainCause replaces the words of strconv for the flags that pflag parses itself.
func plainCause(bad *pflag.InvalidValueError) string {
	needs := map[string]string{"int": "a whole number", "float64": "a number", "float64Slice": "numbers, separated by commas", "bool": "true or false"}
	if need, ok := needs[bad.GetFlag().Value.Type()]; ok {
		return "this needs " + need
	}
	return bad.Unwrap().Error()
}

// suggestFlag offers the flag that typed is a part or a misspelling of, if there is one.
func suggestFlag(flags *pflag.FlagSet, typed string) string {
	const shortestPart = 3
	var names []string
	flags.VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	for _, name := range names {
		if len(typed) >= shortestPart && strings.Contains(name, typed) {
			return fmt.Sprintf("; did you mean %q?", name)
		}
	}
	return source.Suggest([]byte("--"+typed), names)
}
