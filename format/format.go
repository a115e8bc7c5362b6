// Package format reads problems from MPS, QPS, CPLEX LP, CBF, sparse SDPA and AMPL .nl
// files, and writes them.
//
// A file's format, compression (gzip, bzip2, xz or zstd) and text encoding are
// told from its content, never from its name. docs/formats.md has the rules and
// the limits.
package format

import (
	"fmt"

	"github.com/dikin-solver/dikin"
)

// File is a problem, with what else its file says.
type File struct {
	Problem *dikin.Problem
	// ObjectiveName is the name of the objective's row, if it has one.
	ObjectiveName string
	// Integers lists, in ascending order, the variables that the file declares
	// to be integer. Problem is the continuous relaxation.
	Integers []int
	// Start is the starting point that the file gives, or nil.
	Start *dikin.Solution
	// Warnings say what was read in a way that the author may not have meant.
	Warnings []string
}

// Kind is a file format.
type Kind string

// The formats that can be written.
const (
	MPS  Kind = "mps"   // free MPS, with the quadratic sections of QPS
	LP   Kind = "lp"    // CPLEX LP
	NL   Kind = "nl"    // AMPL's, as text
	CBF  Kind = "cbf"   // the Conic Benchmark Format
	SDPA Kind = "dat-s" // sparse SDPA
)

// Error says why a file could not be read or written.
type Error struct {
	File  string
	Line  int // from 1; 0 if the cause has no line
	Cause error
}

// Error returns "FILE:LINE: cause", or "FILE: cause" without a line.
func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }
