package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// standardStream is the file name of stdin and stdout.
const standardStream = "-"

// nameOf returns what messages call an input.
func nameOf(path string) string {
	if path == standardStream {
		return "stdin"
	}
	return path
}

// modelFile is a model that was named on the command line.
type modelFile struct {
	*format.File
	name string
}

// readModel reads the model at path, and prints its warnings.
func readModel(path string) (m modelFile, err error) {
	m.name = nameOf(path)
	if path == standardStream {
		m.File, err = format.Read(os.Stdin, m.name)
	} else {
		m.File, err = format.ReadFile(path)
	}
	if err == nil {
		warn(m.Warnings...)
	}
	return m, err
}

// locate puts the file's name before an error that is about its model.
func (m modelFile) locate(err error) error { return fmt.Errorf("%s: %w", m.name, err) }

// refuseIntegers keeps a relaxation from being taken for the answer to an integer program.
func (m modelFile) refuseIntegers(relax bool) error {
	if relax || len(m.Integers) == 0 {
		return nil
	}
	return fmt.Errorf("%s: the model has %s (the first is %q), and dikin does not solve integer programs; --relax takes them as continuous",
		m.name, display.Count(len(m.Integers), "integer variable"), core.Name(m.Problem.VariableNames, "x", m.Integers[0]))
}

// headline returns the model's name, kind and size in a line.
func (m modelFile) headline() string {
	return display.Text(filepath.Base(m.name)) + ": " + result.Describe(m.Problem)
}

// readSaved reads the JSON result at path, for the problem p.
func readSaved(path string, p *dikin.Problem) (*result.Saved, error) {
	if path == standardStream {
		return result.Read(os.Stdin, nameOf(path), p)
	}
	file, err := os.Open(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, e.Err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return result.Read(file, path, p)
}
