package result

import (
	"fmt"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/vector"
)

// IsLinear reports whether p is a linear program.
func IsLinear(p *dikin.Problem) bool { return Kind(p) == "linear" }

// Kind returns "linear", "quadratic", "conic" or "nonlinear".
func Kind(p *dikin.Problem) string {
	switch {
	case p.Nonlinear != nil:
		return "nonlinear"
	case len(p.Cones) > 0:
		return "conic"
	case p.Q != nil && vector.Largest(p.Q.Value) > 0:
		return "quadratic"
	}
	return "linear"
}

// Describe returns the kind and size of p in a line.
func Describe(p *dikin.Problem) string {
	sense := "minimise"
	if p.Maximize {
		sense = "maximise"
	}
	rows := max(len(p.RowLower), len(p.RowUpper))
	text := fmt.Sprintf("%s program, %s; %s, %s", Kind(p), sense, display.Count(len(p.Cost), "variable"), display.Count(rows, "constraint"))
	if p.A != nil && p.Nonlinear == nil {
		text += ", " + display.Count(len(p.A.Value), "nonzero")
	}
	if len(p.Cones) > 0 {
		text += ", " + display.Count(len(p.Cones), "cone")
	}
	return text
}
