// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const bufferSize = 1 << 16

// Write gives path the bytes that fill writes, which are buffered. If anything
// fails, path stays as it was. A link is followed, an existing file keeps its
// permissions, and a device or a pipe is written to directly. An error from fill
// itself is returned as it is.
func Write(path string, fill func(io.Writer) error) error {
	if isStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return describe(path, err)
		}
		return fillAndClose(path, file, fill, func() error { return nil })
	}
	draft, target, err := newDraft(path)
	if err != nil {
		return describe(path, err)
	}
	if err = fillAndClose(path, draft, fill, draft.Sync); err == nil {
		err = describe(path, os.Rename(draft.Name(), target))
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // err says more than a failure to tidy up would
	}
	return err
}

// Check reports why Write would fail to create path, before any work is spent on its contents.
func Check(path string) error {
	if isStream(path) {
		return nil
	}
	draft, _, err := newDraft(path)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// isStream reports whether path is something that cannot be replaced by renaming.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// newDraft creates an empty file beside the one that path leads to.
func newDraft(path string) (draft *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	old, err := os.Stat(target)
	switch {
	case path == "":
		return nil, "", errors.New("the name is empty")
	case err == nil && old.IsDir():
		return nil, "", errors.New("it is a folder")
	case err == nil && old.Mode().Perm()&0o200 == 0:
		return nil, "", errors.New("it is read-only")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, "", err
	}
	name := filepath.Join(filepath.Dir(target), ".dikin-"+rand.Text())
	draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", fmt.Errorf("there is no folder %s", filepath.Dir(target))
	}
	if err == nil && old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	return draft, target, err
}

func fillAndClose(path string, file *os.File, fill func(io.Writer) error, sync func() error) error {
	buffer := bufio.NewWriterSize(file, bufferSize)
	err := fill(buffer)
	// A failed write sticks to the buffer, so Flush tells it from fill's own errors.
	if failure := buffer.Flush(); failure != nil {
		err = describe(path, failure)
	}
	if err == nil {
		err = describe(path, sync())
	}
	if failure := file.Close(); err == nil {
		err = describe(path, failure)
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
