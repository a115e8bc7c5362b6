package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/classic"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/output/result"
)

func methodNames() []string { return append([]string{result.DefaultMethod}, classic.Names()...) }

// methodFlags are the flags that choose a textbook method.
type methodFlags struct {
	name       string
	parameters []string
}

func (f *methodFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.name, "method", "", "use the textbook method `NAME`; 'dikin compare --help' lists them, with their parameters")
	flags.StringArrayVar(&f.parameters, "set", nil, "set a parameter of that method, as `KEY=VALUE`; may be repeated")
	completeMethods(command, "method")
}

func completeMethods(command *cobra.Command, flag string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(methodNames(), cobra.ShellCompDirectiveNoFileComp)))
}

// methodNamed returns a method's solve, and its name in a result, where the default has none.
func methodNamed(name string, parameters ...string) (solve solveFunc, label string, err error) {
	switch {
	case (name == "" || name == result.DefaultMethod) && len(parameters) > 0:
		return nil, "", usagef("--set gives parameters to a textbook method, so it needs --method")
	case name == "" || name == result.DefaultMethod:
		return dikin.Solve, "", nil
	case !slices.Contains(classic.Names(), name):
		return nil, "", usagef("there is no method %q among %s%s", name, strings.Join(methodNames(), ", "), source.Suggest([]byte(name), methodNames()))
	}
	method, err := classic.New(name, parameters...)
	if err != nil {
		return nil, "", usageError{err}
	}
	return method.Solve, name, nil
}
