package model

import (
	"fmt"
	"path"
	"reflect"
	"runtime"
	"strings"
)

// Error is a mistake in building a model.
type Error struct {
	// Place is the file and line of the program that made it, as in "main.go:12".
	Place   string
	Message string
}

func (e *Error) Error() string { return e.Place + ": " + e.Message }

func mistake(format string, arguments ...any) *Error {
	return &Error{callerOutside(), fmt.Sprintf(format, arguments...)}
}

// callerOutside returns "file:line" for the call that led into this package.
func callerOutside() string {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers[:])])
	own := reflect.TypeFor[Model]().PkgPath() + "."
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, own) {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
	return ""
}
