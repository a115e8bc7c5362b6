// Package atomicfile writes a file whole or not at all. Unlike a plain rename it also serves
// streams such as /dev/stdout, and on Linux a killed process leaves no draft behind.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

const bufferSize = 1 << 16

// Write gives path the bytes that fill writes, which are buffered. If anything
// fails, path stays as it was. A link is followed, an existing file keeps its
// permissions, and a stream is appended to. An error from fill itself is returned as it is.
func Write(path string, fill func(io.Writer) error) error {
	place := Locate(path)
	if place.IsStream {
		return appendTo(path, place, fill)
	}
	d, err := newDraft(place.Path)
	if err != nil {
		return describe(path, err)
	}
	defer d.discard()
	if err := fillBuffered(path, d.file, fill); err != nil {
		return err
	}
	return describe(path, d.commit())
}

// Check reports why Write would fail to create path, before any work is spent on its contents.
func Check(path string) error {
	place := Locate(path)
	if place.IsStream {
		_, err := os.Stat(place.Path)
		return describe(path, err)
	}
	d, err := newDraft(place.Path)
	if err == nil {
		d.discard()
	}
	return describe(path, err)
}

func appendTo(path string, place Place, fill func(io.Writer) error) error {
	if place.standard != nil { // opened anew, it would have a second position in its file
		return fillBuffered(path, place.standard, fill)
	}
	file, err := os.OpenFile(place.Path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return describe(path, err)
	}
	err = fillBuffered(path, file, fill)
	if failure := file.Close(); err == nil {
		err = describe(path, failure)
	}
	return err
}

func fillBuffered(path string, file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, bufferSize)
	err := fill(buffer)
	// A failed write sticks to the buffer, so Flush tells it from fill's own errors.
	if failure := buffer.Flush(); failure != nil {
		return describe(path, failure)
	}
	return err
}

// describe names the user's path in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: cannot be written: %w", path, err)
}
