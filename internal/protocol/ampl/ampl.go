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
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
)

// Run carries out "dikin STUB -AMPL [key=value ...]", given the arguments after
// the program's name. It returns the exit code, which is 0 whenever STUB.sol was
// written: clients take any other for a crash, and show the user the output.
func Run(ctx context.Context, args []string, getenv func(string) string, stdout, stderr io.Writer) int {
	if err := run(ctx, args, getenv, stdout); err != nil {
		_, _ = fmt.Fprintln(stderr, err)
		return 1
	}
	return 0
}

func run(ctx context.Context, args []string, getenv func(string) string, stdout io.Writer) error {
	var words []string
	for _, arg := range args {
		if arg != "-AMPL" {
			words = append(words, arg)
		}
	}
	if len(words) == 0 {
		return errors.New("usage: dikin STUB -AMPL [key=value ...]")
	}
	stub := strings.TrimSuffix(words[0], ".nl")
	// An earlier answer must not pass for that of a run that is refused.
	if err := os.Remove(stub + ".sol"); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	settings, err := parseSettings(getenv(optionsVariable), words[1:])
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
	options := append(settings.options, dikin.WithStart(file.Start))
	if !settings.quiet {
		options = append(options, dikin.WithProgress(logTo(stdout)))
	}
	solution, err := dikin.Solve(ctx, file.Problem, options...)
	if err != nil {
		return fmt.Errorf("%s.nl: %w", stub, err)
	}
	text := message(file, solution)
	if !settings.quiet {
		_, _ = fmt.Fprintln(stdout, text)
	}
	return writeSolution(stub+".sol", &file.Header, text, solution)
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

func logTo(w io.Writer) func(dikin.Iteration) {
	return func(it dikin.Iteration) {
		if it.Number == 0 {
			_, _ = fmt.Fprintf(w, "%4s %16s %9s %9s %9s\n", "iter", "objective", "primal", "dual", "mu")
		}
		_, _ = fmt.Fprintf(w, "%4d %16.8e %9.2e %9.2e %9.2e\n", it.Number, it.PrimalObjective, it.PrimalResidual, it.DualResidual, it.Mu)
	}
}
