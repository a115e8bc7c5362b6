// Package dikin solves large sparse linear, convex quadratic, conic and smooth
// nonlinear programs by interior-point methods, in pure Go.
//
// Describe the problem as a [Problem] and call [Solve]. Package model builds a
// Problem from named variables and expressions, and package format reads one
// from a file.
//
// An error means that the question was malformed. Infeasible, unbounded and
// stopped are values of [Status]. A verdict is given only after the answer has
// been checked, row by row, on the data as it was given.
//
// The package prints nothing, keeps no global state and does not change its
// inputs. Concurrent solves are safe, and the same input gives the same bits on
// the same machine with any number of threads.
package dikin
