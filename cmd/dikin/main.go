// Command dikin solves linear, convex quadratic, conic and smooth nonlinear programs
// from MPS, QPS, LP, CBF, SDPA and .nl files. Run "dikin help", or see docs/command.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"syscall"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/protocol/ampl"
	"github.com/spf13/cobra"
)

// version is a dotted number in every build, because Pyomo parses it. The release scripts read this line.
var version = "0.2.0"

// exitCode is an error that ends the command without a message.
type exitCode int

const (
	exitRefused    exitCode = 1
	exitInfeasible exitCode = 3
	exitUnbounded  exitCode = 4
	exitNoVerdict  exitCode = 5
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// exitFor returns the exit code of a solve, which is nil for an optimal one.
func exitFor(status dikin.Status) error {
	switch status {
	case dikin.Optimal:
		return nil
	case dikin.Infeasible:
		return exitInfeasible
	case dikin.Unbounded:
		return exitUnbounded
	}
	return exitNoVerdict
}

func main() {
	// The collector paces itself by the live heap. These bytes, which are never
	// touched, spare a small solve the collections that the first megabytes bring.
	ballast := make([]byte, 16<<20)
	memory.PrepareHeap(64 << 20)
	code := run(os.Args[1:])
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

func run(args []string) int {
	watchSignals()
	root := newRootCommand()
	isCommand := func(word string) bool {
		return word == "help" || slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == word })
	}
	if ampl.IsCalled(args, isCommand) {
		ctx, stop := interruptible(context.Background())
		defer stop()
		return ampl.Run(ctx, args, os.Getenv, os.Stdout, os.Stderr)
	}
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(os.Stderr, "dikin: %s\nRun '%s --help' for usage.\n", display.Text(err.Error()), command.CommandPath())
	} else if !errors.Is(err, syscall.EPIPE) { // whoever closed it has read enough
		printError(err)
	}
	return int(exitRefused)
}

// printError gives each of several errors a line.
func printError(err error) {
	if several, ok := err.(interface{ Unwrap() []error }); ok {
		for _, one := range several.Unwrap() {
			printError(one)
		}
		return
	}
	fmt.Fprintln(os.Stderr, display.Text(err.Error()))
}

// warn prints warnings, on stderr so that they never mix with a result.
func warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning: "+display.Text(warning))
	}
}
