package crossover

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/internal/verify"
)

// subsystem is the part of a problem that a Farkas ray leans on: the rows with a
// multiplier, the variables in them, and only those bounds that the ray names.
type subsystem struct {
	problem       *core.Problem
	rows, columns []int      // in the outer problem
	parent        *subsystem // whose problem that is; nil if it is the original

	ray     []float64
	members []core.Bound
	weights []float64 // the members' multipliers, all positive
	gain    float64   // the least weighted sum of violations that any point has

	activity, terms []float64 // Ax and |A||x|
}

// newSubsystem returns a part of p, which is numbered like the parent's problem if
// there is one. It takes a variable's multiplier for zero up to the share cancelled of its terms.
func newSubsystem(parent *subsystem, p *core.Problem, ray []float64, cancelled float64) *subsystem {
	q := &core.Problem{A: core.NewMatrix(0, 0)}
	s := &subsystem{problem: q, parent: parent}
	inner := make([]int32, len(ray))
	for i, y := range ray {
		if y != 0 {
			inner[i] = int32(len(s.rows))
			lower, upper := s.lean(core.Bound{Row: true, Index: len(s.rows)}, y, p.RowLower[i], p.RowUpper[i])
			s.rows, s.ray, q.RowLower, q.RowUpper = append(s.rows, i), append(s.ray, y), append(q.RowLower, lower), append(q.RowUpper, upper)
		}
	}
	for j := range p.Cost {
		rows, values := p.A.Column(j)
		z, terms := 0.0, 0.0
		for at, i := range rows {
			if term := ray[i] * values[at]; term != 0 {
				q.A.Append(inner[i], values[at])
				z, terms = z-term, terms+math.Abs(term)
			}
		}
		if terms == 0 {
			continue
		}
		if math.Abs(z) <= cancelled*terms {
			z = 0
		}
		q.A.EndColumn()
		lower, upper := s.lean(core.Bound{Index: len(s.columns)}, z, p.Lower[j], p.Upper[j])
		s.columns, q.Lower, q.Upper = append(s.columns, j), append(q.Lower, lower), append(q.Upper, upper)
	}
	m, n := len(s.rows), len(s.columns)
	q.A.Rows, q.Cost, q.Q = m, make([]float64, n), core.NewMatrix(n, n)
	s.activity, s.terms = make([]float64, m), make([]float64, m)
	return s
}

// lean makes a member of the bound that a multiplier names, and returns the bounds without the other.
func (s *subsystem) lean(member core.Bound, multiplier, lower, upper float64) (float64, float64) {
	bound := lower
	if member.Upper = multiplier < 0; member.Upper {
		bound = upper
	}
	if multiplier == 0 || !vector.IsFinite(bound) {
		return math.Inf(-1), math.Inf(1)
	}
	s.members, s.weights, s.gain = append(s.members, member), append(s.weights, math.Abs(multiplier)), s.gain+multiplier*bound
	if member.Upper {
		return math.Inf(-1), upper
	}
	return lower, math.Inf(1)
}

// outer returns a bound as the outer problem numbers it.
func (s *subsystem) outer(b core.Bound) core.Bound {
	if b.Row {
		b.Index = s.rows[b.Index]
	} else {
		b.Index = s.columns[b.Index]
	}
	return b
}

// original returns a bound as the original problem numbers it.
func (s *subsystem) original(b core.Bound) core.Bound {
	for ; s != nil; s = s.parent {
		b = s.outer(b)
	}
	return b
}

// without returns the problem less one member.
func (s *subsystem) without(member core.Bound) *core.Problem {
	p := *s.problem
	lower, upper := &p.Lower, &p.Upper
	if member.Row {
		lower, upper = &p.RowLower, &p.RowUpper
	}
	*lower, *upper = slices.Clone(*lower), slices.Clone(*upper)
	(*lower)[member.Index], (*upper)[member.Index] = math.Inf(-1), math.Inf(1)
	return &p
}

// bounds returns the members, as the original problem numbers them.
func (s *subsystem) bounds() []core.Bound {
	bounds := make([]core.Bound, len(s.members))
	for k, member := range s.members {
		bounds[k] = s.original(member)
	}
	return bounds
}

func (s *subsystem) isInfeasible(tolerance float64) bool {
	return verify.New(s.problem).Check(core.Claim{Status: core.Infeasible, Ray: s.ray}, tolerance).Holds()
}

// A witness may leave witnessShare of the gain in doubt, and its sums err by epsilon of their terms.
const witnessShare, epsilon = 1e-2, 0x1p-52

// holdsWithout reports whether x meets all members but one.
//
// Each has to hold to the tolerance. That alone would pass a huge x, or any x in
// a conflict that is itself slight. But if the others were still a conflict, their
// weighted violations would add up to the gain, so they must stay far below it,
// with all that rounding could hide.
func (s *subsystem) holdsWithout(dropped core.Bound, x []float64, tolerance float64) bool {
	p := s.problem
	clear(s.activity)
	clear(s.terms)
	for j, xj := range x {
		rows, values := p.A.Column(j)
		for at, i := range rows {
			s.activity[i] += values[at] * xj
			s.terms[i] += math.Abs(values[at] * xj)
		}
	}
	weighted := 0.0
	for k, member := range s.members {
		if member == dropped {
			continue
		}
		var violation, terms float64
		if i := member.Index; member.Row {
			violation, terms = max(0, p.RowLower[i]-s.activity[i], s.activity[i]-p.RowUpper[i]), s.terms[i]
		} else {
			violation, terms = max(0, p.Lower[i]-x[i], x[i]-p.Upper[i]), math.Abs(x[i])
		}
		if !(violation <= tolerance*(terms+s.gain/s.weights[k])) {
			return false
		}
		weighted += s.weights[k] * (violation + epsilon*terms)
	}
	return weighted <= witnessShare*s.gain
}
