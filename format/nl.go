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

	"github.com/dikin-solver/dikin/internal/format/nl"
	"github.com/dikin-solver/dikin/internal/format/source"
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
