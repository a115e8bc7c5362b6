// Package ampl is the solver's side of the AMPL protocol, which Pyomo and JuMP use
// too: read STUB.nl, and write STUB.sol (Gay, "Hooking Your Solver to AMPL").
package ampl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
)

const usage = `usage: dikin [-s] STUB [-AMPL] [key=value ...]
  -AMPL, -s  write STUB.sol
  -=         list the options
  -?         print this
`

// IsCalled reports whether the arguments are those that solvers built on AMPL's library take.
func IsCalled(args []string, isCommand func(string) bool) bool {
	if len(args) == 0 || slices.Contains(args, "-AMPL") || slices.Contains([]string{"-=", "-?", "-s"}, args[0]) {
		return len(args) > 0
	}
	_, err := os.Stat(strings.TrimSuffix(args[0], ".nl") + ".nl")
	return err == nil && !isCommand(args[0]) && !slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") })
}

// Run carries out "dikin STUB -AMPL [key=value ...]", given the arguments after
// the program's name. It returns the exit code, which is 0 whenever there is an
// answer: clients take any other for a crash, and show the user the output.
func Run(ctx context.Context, args []string, getenv func(string) string, stdout, stderr io.Writer) int {
	if err := run(ctx, args, getenv, stdout); err != nil {
		_, _ = fmt.Fprintln(stderr, err)
		return 1
	}
	return 0
}

func run(ctx context.Context, args []string, getenv func(string) string, stdout io.Writer) error {
	words := slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return arg == "-AMPL" || arg == "-s" })
	switch {
	case len(words) == 0:
		return errors.New(strings.TrimSpace(usage))
	case words[0] == "-?" || words[0] == "-=":
		_, err := io.WriteString(stdout, map[string]string{"-?": usage, "-=": listOptions()}[words[0]])
		return err
	}
	stub := strings.TrimSuffix(words[0], ".nl")
	settings, err := parseSettings(getenv(optionsVariable), words[1:])
	writes := len(words) < len(args) || err == nil && settings.writes
	if writes { // an earlier answer must not pass for that of a run that is refused
		if err := os.Remove(stub + ".sol"); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err != nil {
		return err
	}
	file, err := read(stub)
	if err != nil {
		return err
	}
	if count := len(file.Integers); count > 0 && !settings.relax {
		return fmt.Errorf("%s.nl: %d of the variables are integers, the first being %q; dikin solves continuous models only, "+
			"and the option relax=1 solves the relaxation", stub, count, core.Name(file.Problem.VariableNames, "x", file.Integers[0]))
	}
	options := append(settings.options, dikin.WithStart(settings.start(file)), settings.engineOption(file))
	if !settings.quiet {
		options = append(options, dikin.WithProgress(logTo(stdout)))
		for _, note := range settings.notes {
			_, _ = fmt.Fprintln(stdout, note)
		}
	}
	solution, err := dikin.Solve(ctx, file.Problem, options...)
	if err != nil {
		return fmt.Errorf("%s.nl: %w", stub, err)
	}
	end := outcomes[solution.Status]
	if solution.Status == dikin.Stalled && settings.acceptable > 0 {
		claim := *solution
		claim.Status, claim.Local = dikin.Optimal, true
		if found, err := dikin.Verify(ctx, file.Problem, &claim, dikin.WithTolerance(settings.acceptable)); err == nil && found.Holds {
			end = outcome{acceptableCode, fmt.Sprintf("optimal only to the acceptable tolerance of %g", settings.acceptable)}
		}
	}
	text := message(file, solution, end)
	if !settings.quiet {
		_, _ = fmt.Fprintln(stdout, text)
	}
	if !writes {
		return nil
	}
	return atomicfile.Write(stub+".sol", func(w io.Writer) error {
		_, err := w.Write(encode(file, text, solution, end.code))
		return err
	})
}

func read(stub string) (*nl.File, error) {
	path := stub + ".nl"
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	file, err := nl.Read(source, func(extension string) ([]byte, error) {
		names, err := os.ReadFile(stub + extension)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, nil
		}
		return names, err
	})
	if fault := (*nl.Error)(nil); errors.As(err, &fault) && fault.Line > 0 {
		return nil, fmt.Errorf("%s:%d: %s", path, fault.Line, fault.Cause)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// logTo marks the iterations of restoration with an r, as Ipopt does, and those of any other auxiliary solve.
func logTo(w io.Writer) func(dikin.Iteration) {
	return func(it dikin.Iteration) {
		if it.Number == 0 {
			_, _ = fmt.Fprintf(w, "%4s  %16s %9s %9s %9s %9s %9s\n", "iter", "objective", "primal", "dual", "mu", "step p", "step d")
		}
		mark := " "
		if it.Phase != "" {
			mark = "r"
		}
		_, _ = fmt.Fprintf(w, "%4d%s %16.8e %9.2e %9.2e %9.2e %9.2e %9.2e\n", it.Number, mark,
			it.PrimalObjective, it.PrimalResidual, it.DualResidual, it.Mu, it.PrimalStep, it.DualStep)
	}
}
