package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
)

func readNL(in io.Reader, companion nl.Companion) (*source.File, error) {
	f, err := nl.Read(in, companion)
	if at, ok := errors.AsType[*nl.Error](err); ok {
		return nil, &source.Error{Line: at.Line, Cause: errors.New(at.Cause)}
	} else if err != nil {
		return nil, err
	}
	return &source.File{Problem: f.Problem, Integers: f.Integers, Start: f.Start, Warnings: f.Warnings}, nil
}

var compressions = []string{".gz", ".bz2", ".xz", ".zst"}

// splitCompression takes the extension of a compressor off a path, and returns it in lower case.
func splitCompression(path string) (rest, compression string) {
	ext := filepath.Ext(path)
	if slices.Contains(compressions, strings.ToLower(ext)) {
		return strings.TrimSuffix(path, ext), strings.ToLower(ext)
	}
	return path, ""
}

// besides finds STUB.row and STUB.col for STUB.nl, each compressed or not. One
// that is compressed as the model is comes first.
func besides(path string) nl.Companion {
	stub, compression := splitCompression(path)
	if ext := filepath.Ext(stub); strings.EqualFold(ext, ".nl") {
		stub = strings.TrimSuffix(stub, ext)
	}
	return func(extension string) ([]byte, error) {
		for _, suffix := range slices.Concat([]string{compression, ""}, compressions) {
			name := stub + extension + suffix
			if text, err := readAll(name); err == nil {
				return text, nil
			} else if !errors.Is(err, fs.ErrNotExist) {
				return nil, fmt.Errorf("reading the names in %w", located(name, err))
			}
		}
		return nil, nil
	}
}

func readAll(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
	in, _, err := source.Open(f)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(in)
}

func writeNL(w io.Writer, f *File) error {
	switch {
	case f == nil || f.Problem == nil:
		return errors.New("there is no problem to write")
	case len(f.Integers) > 0:
		return errors.New("integer variables cannot be written as .nl, which would reorder them")
	}
	return nl.Write(w, f.Problem)
}

// writeNames writes both files even where no name is given, so that none is left from another model.
func writeNames(stub string, f *File) error {
	lines := func(names []string, prefix string, count int) (text []byte) {
		for k := range count {
			text = fmt.Appendln(text, strings.Join(strings.FieldsFunc(core.Name(names, prefix, k), unicode.IsControl), " "))
		}
		return text
	}
	p := f.Problem
	rows := lines(p.ConstraintNames, "c", max(len(p.RowLower), len(p.RowUpper)))
	for path, text := range map[string][]byte{stub + ".col": lines(p.VariableNames, "x", len(p.Cost)), stub + ".row": append(rows, lines([]string{f.ObjectiveName}, "o", 1)...)} {
		if err := atomicfile.Write(path, func(w io.Writer) error { _, err := w.Write(text); return err }); err != nil {
			return located(path, err)
		}
	}
	return nil
}
