package model

import (
	"fmt"
	"path"
	"reflect"
	"runtime"
	"strings"
)

// Mistake is an error in building a model.
type Mistake struct {
	// Place is the file and line of the program that made it, as in "main.go:12".
	Place   string
	Message string
}

func (e *Mistake) Error() string { return e.Place + ": " + e.Message }

func mistake(format string, arguments ...any) *Mistake {
	return &Mistake{callerOutside(), fmt.Sprintf(format, arguments...)}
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
