package model

import (
	"fmt"
	"path"
	"reflect"
	"runtime"
	"strings"
)

// placedError is a mistake, with the line of the user's program that made it.
type placedError struct{ message string }

func (e *placedError) Error() string { return e.message }

func mistake(format string, arguments ...any) *placedError {
	return &placedError{callerOutside() + fmt.Sprintf(format, arguments...)}
}

// callerOutside returns "file:line: " for the call that led into this package.
func callerOutside() string {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers[:])])
	own := reflect.TypeFor[Model]().PkgPath() + "."
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, own) {
			return fmt.Sprintf("%s:%d: ", path.Base(frame.File), frame.Line)
		}
	}
	return ""
}
