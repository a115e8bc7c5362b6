package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
	"github.com/dikin-solver/dikin/internal/output/report"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// outputs are the flags that say where a result goes.
type outputs struct {
	json, history         bool
	output, basis, report string
}

func (o *outputs) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&o.json, "json", false, "print the result as JSON in place of the summary")
	flags.BoolVar(&o.history, "history", false, "add the iterations to the JSON")
	flags.StringVarP(&o.output, "output", "o", "", "save the result in `FILE`, which ends in .json, .csv or .npz")
	flags.StringVar(&o.basis, "basis", "", "save an LP's MPS basis in `FILE` (implies --vertex)")
	flags.StringVar(&o.report, "report", "", "draw the solve as one page, in `FILE.html`")
	completeFiles(command, "output", "json", "csv", "npz")
	completeFiles(command, "report", "html")
}

// completeFiles has the shell offer files with these extensions for a flag.
func completeFiles(command *cobra.Command, flag string, extensions ...string) {
	cobra.CheckErr(command.MarkFlagFilename(flag, extensions...))
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// check refuses a path that could not be written after the solve, or would destroy the model.
func (o *outputs) check(model string) error {
	if o.output != "" && !slices.Contains([]string{".json", ".csv", ".npz"}, extensionOf(o.output)) {
		return usagef("--output=%s: the name must end in .json, .csv or .npz, which chooses the format", o.output)
	}
	return checkDestinations(model, o.output, o.basis, o.report)
}

// checkDestinations checks that the paths which are not empty can be written, and differ from each other and the model.
func checkDestinations(model string, paths ...string) error {
	for k, path := range paths {
		if path == "" {
			continue
		}
		if path == standardStream {
			return usagef("a file to save cannot be -; --json prints the result on stdout")
		}
		if sameFile(path, model) {
			return usagef("%s is the model, and would be overwritten", path)
		}
		for _, earlier := range paths[:k] {
			if earlier != "" && sameFile(path, earlier) {
				return usagef("%s is named for two outputs", path)
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	a, errA = filepath.Abs(a)
	b, errB = filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

// write saves the files and then prints, so that a closed pipe loses none of them.
// One that fails does not keep the others, or the printed result, from the user.
func (o *outputs) write(ctx context.Context, r *result.Result) error {
	var failures []error
	save := func(path string, fill func(io.Writer) error) {
		if path != "" {
			failures = append(failures, atomicfile.Write(path, fill))
		}
	}
	writeJSON := func(w io.Writer) error { return r.WriteJSON(w, o.history) }
	switch extensionOf(o.output) {
	case ".csv":
		save(o.output, r.WriteCSV)
	case ".npz":
		save(o.output, func(w io.Writer) error { return r.WriteNPZ(w, o.history) })
	default:
		save(o.output, writeJSON)
	}
	if r.HasBasis() {
		save(o.basis, r.WriteBasis)
	} else if o.basis != "" {
		warn(o.basis + " was not written, because the solve did not end at a basis")
	}
	save(o.report, func(w io.Writer) error { return report.Write(ctx, w, r) })
	if o.json {
		return errors.Join(append(failures, writeJSON(os.Stdout))...)
	}
	headline := emphasise(r.Headline(), r.Solution.Status == dikin.Optimal)
	return errors.Join(append(failures, printOut(headline+"\n"+r.Summary()))...)
}
