package pipeline

import "github.com/dikin-solver/dikin/internal/core"

// givenBytes is the user's problem with its names, its validated form, the checker's
// workspace, and the points of the result.
func givenBytes(p *core.Problem) int64 { return p.Bytes(200, 32) }

// presolveBytes is the matrix by rows and by columns, and the smaller problem.
func presolveBytes(p *core.Problem) int64 { return p.Bytes(220, 50) }

// reductionBytes is what stays of that: the smaller problem, and the way back.
func reductionBytes(p *core.Problem) int64 { return p.Bytes(110, 16) }

// engineBytes is the scaled problem, the engine's vectors, and its copies of the matrix.
func engineBytes(p *core.Problem) int64 { return p.Bytes(460, 64) }
