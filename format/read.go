package format

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/dikin-solver/dikin/internal/format/mps"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// ReadFile reads the problem in a file. Its errors are of type [*Error].
func ReadFile(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, located(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	return Read(f, path)
}

// Read reads a problem from r. Its errors are of type [*Error], with name for the file.
func Read(r io.Reader, name string) (*File, error) {
	in, err := source.Open(r)
	if err != nil {
		return nil, located(name, err)
	}
	file, err := mps.Read(in)
	if err != nil {
		return nil, located(name, err)
	}
	return (*File)(file), nil
}

func located(name string, err error) *Error {
	e := &Error{File: name, Cause: err}
	if at, ok := errors.AsType[*source.Error](err); ok {
		e.Line, e.Cause = at.Line, at.Cause
	}
	if path, ok := e.Cause.(*fs.PathError); ok {
		e.Cause = path.Err // without the name a second time
	}
	return e
}
