package pipeline

import "github.com/dikin-solver/dikin/internal/core"

// givenBytes is the user's problem with its names, its validated form, the checker's
// workspace, and the points of the result.
func givenBytes(p *core.Problem) int64 { return p.Bytes(200, 32) }
