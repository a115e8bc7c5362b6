package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
	"github.com/dikin-solver/dikin/internal/output/sheet"
)

// outputs are the flags that say where a result goes.
type outputs struct {
	json, history bool
	output, show  []string
	iterates      []string
	basis, report string
}

func (o *outputs) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&o.json, "json", false, "print the result as JSON in place of the summary")
	flags.BoolVar(&o.history, "history", false, "add the iterations to the JSON")
	flags.StringSliceVar(&o.iterates, "iterates", nil, "list these `VECTORS` of each iteration: x, y, s, dx, dy, ds, xs (implies --history)")
	flags.Lookup("iterates").NoOptDefVal = allIterates
	flags.StringArrayVar(&o.show, "show", nil, "list the names that match `PATTERN`, in the summary and CSV")
	flags.StringArrayVarP(&o.output, "output", "o", nil, "save the result in `FILE`: .json, .csv, .xlsx or .npz; may be repeated")
	flags.StringVar(&o.basis, "basis", "", "save an LP's MPS basis in `FILE` (implies --vertex)")
	flags.StringVar(&o.report, "report", "", "draw the solve as one page, in `FILE.html`")
	completeFiles(command, "output", "json", "csv", "xlsx", "npz")
	completeFiles(command, "report", "html")
}

const allIterates = "all"

// needs returns what a solve of p has to keep for these outputs.
func (o *outputs) needs(p *dikin.Problem) (options []dikin.Option) {
	if o.report != "" {
		options = report.Options(p)
	}
	if o.iterates != nil {
		options = append(options, dikin.WithIterates())
	}
	return options
}

func (o *outputs) checkIterates() error {
	symbols := result.IterateSymbols()
	for _, symbol := range o.iterates {
		if symbol != allIterates && !slices.Contains(symbols, symbol) {
			return usagef("--iterates: there is no vector %q among %s", symbol, strings.Join(symbols, ", "))
		}
	}
	if slices.Contains(o.iterates, allIterates) {
		o.iterates = symbols
	}
	o.history = o.history || o.iterates != nil
	return nil
}

// completeFiles has the shell offer files with these extensions for a flag.
func completeFiles(command *cobra.Command, flag string, extensions ...string) {
	cobra.CheckErr(command.MarkFlagFilename(flag, extensions...))
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// check refuses a path that could not be written after the solve, or would destroy the model.
// A result in JSON may replace the start, which it is the next of.
func (o *outputs) check(model, start string) error {
	o.output = slices.DeleteFunc(o.output, func(path string) bool { return path == "" })
	for _, path := range o.output {
		if !slices.Contains([]string{".json", ".csv", ".xlsx", ".npz"}, extensionOf(path)) {
			return usagef("--output=%s: the name must end in .json, .csv, .xlsx or .npz, which chooses the format", path)
		}
	}
	for k, path := range append([]string{o.basis, o.report}, o.output...) {
		if path != "" && start != "" && sameFile(path, start) && (k < 2 || extensionOf(path) != ".json") {
			return usagef("%s is the start, and would be overwritten", path)
		}
	}
	return cmp.Or(o.checkIterates(), checkDestinations(model, append([]string{o.basis, o.report}, o.output...)...))
}

// checkFit refuses a result that an output has no room for.
func (o *outputs) checkFit(p *dikin.Problem) error {
	for _, path := range o.output {
		if err := sheet.Check(p); err != nil && extensionOf(path) == ".xlsx" {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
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
	if atomicfile.Locate(a).IsStream && atomicfile.Locate(b).IsStream { // appended to, one after the other
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	a, errA = filepath.Abs(a)
	b, errB = filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

// write saves the files and then prints, so that a closed pipe loses none of them, and draws last.
// One that fails does not keep the others, or the printed result, from the user.
func (o *outputs) write(ctx context.Context, out io.Writer, r *result.Result) error {
	var failures []error
	r.Iterates = o.iterates
	save := func(path string, fill func(io.Writer) error) {
		if path != "" {
			failures = append(failures, atomicfile.Write(path, fill))
		}
	}
	writeJSON := func(w io.Writer) error { return r.WriteJSON(w, o.history) }
	for _, path := range o.output {
		save(path, map[string]func(io.Writer) error{".json": writeJSON, ".csv": r.WriteCSV,
			".npz":  func(w io.Writer) error { return r.WriteNPZ(w, o.history) },
			".xlsx": func(w io.Writer) error { return sheet.Write(w, r) }}[extensionOf(path)])
	}
	if r.HasBasis() {
		save(o.basis, r.WriteBasis)
	} else if o.basis != "" {
		warn(o.basis + " was not written, because the solve did not end at a basis")
	}
	if o.json {
		failures = append(failures, writeJSON(out))
	} else if out != io.Discard {
		_, err := fmt.Fprint(out, emphasise(r.Headline(), r.Solution.Status == dikin.Optimal), "\n", r.Summary())
		failures = append(failures, err)
	}
	save(o.report, func(w io.Writer) error { return report.Write(ctx, w, r) })
	return errors.Join(failures...)
}
