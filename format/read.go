package format

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/dikin-solver/dikin/internal/format/conic"
	"github.com/dikin-solver/dikin/internal/format/lp"
	"github.com/dikin-solver/dikin/internal/format/mps"
	"github.com/dikin-solver/dikin/internal/format/nl"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// ReadFile reads the problem in a file. An .nl file takes its names from the
// .row and .col files beside it. An error is an [*Error].
func ReadFile(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, located(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	file, err := read(f, besides(path))
	if err != nil {
		return nil, located(path, err)
	}
	return (*File)(file), nil
}

// Read reads a problem from r, to its end. It opens no file: name only stands in
// errors. An error is an [*Error].
func Read(r io.Reader, name string) (*File, error) {
	file, err := read(r, nil)
	if err != nil {
		return nil, located(name, err)
	}
	return (*File)(file), nil
}

func read(r io.Reader, companion nl.Companion) (*source.File, error) {
	in, asSaved, err := source.Open(r)
	if err != nil {
		return nil, err
	}
	head, err := in.Peek(source.PeekSize)
	switch {
	case err != nil && err != io.EOF:
		return nil, err
	case nl.Detect(head):
		return readNL(in, companion)
	}
	if err := foreign(head); err != nil {
		return nil, err
	}
	lines := source.NewLines(in)
	lines.Cut = lp.Cut
	if f, ok := r.(fs.File); ok && asSaved {
		if info, err := f.Stat(); err == nil {
			lines.Size = info.Size()
		}
	}
	if conic.IsSDPA(head) {
		lines.Cut = nil
		return conic.ReadSDPA(lines)
	}
	word := lines.FirstWord()
	if word != nil && conic.IsCBF(word) {
		lines.Cut = nil
		return conic.ReadCBF(lines)
	}
	keepsHuge := bytes.HasPrefix(head, []byte(source.KeepsHuge))
	file, err := readText(lines, word)
	if err == nil && !keepsHuge {
		file.DropHugeBounds()
	}
	return file, err
}

// readText reads an MPS or LP file, whose first word tells which.
func readText(lines *source.Lines, word []byte) (*source.File, error) {
	switch {
	case lines.Err() != nil:
		return nil, lines.Err()
	case word == nil:
		return nil, errors.New("the file is empty")
	case word[0] == '*' || mps.IsSection(word):
		return mps.Read(lines)
	case word[0] == '\\' || lp.IsSense(word):
		return lp.Read(lines)
	default:
		return nil, unknownStart(lines.Number+1, word)
	}
}

func located(name string, err error) *Error {
	e := &Error{File: name, Cause: err}
	if at, ok := errors.AsType[*source.Error](err); ok {
		e.Line, e.Cause = at.Line, at.Cause
	}
	if path, ok := errors.AsType[*fs.PathError](e.Cause); ok && e.Cause == error(path) {
		e.Cause = path.Err // without the name a second time
	}
	return e
}
