package crossover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// far is the scaled value beyond which a witness is distant.
const far = 1e6

// witnesses looks, for each member of a conflict that is a row of the tableau, for a
// point that meets the others. For the violated variable that is the basic solution.
// Any other member crosses its bound until the violated variable is back on its own.
type witnesses struct {
	*search
	s        *simplex
	violated int32
	gap      float64   // by which it is
	base     []float64 // the basic solution
	rates    []float64 // its row of the tableau, by variable
	ray      []float64 // and of B⁻¹
	units    []float64 // of the scaled values
	random   rand.PCG
}

func (c *search) findWitnesses(ctx context.Context, s *simplex, violated int32, units []float64) error {
	s.computeValues()
	w := &witnesses{search: c, s: s, violated: violated, gap: s.x[violated] - s.home(violated), base: slices.Clone(s.x), units: units,
		rates: make([]float64, len(s.x))}
	w.random.Seed(1, 1)
	w.ray = s.multipliers(func(j int32) float64 {
		if j == violated {
			return 1
		}
		return 0
	})
	var nonbasics []core.Bound
	for _, member := range c.conflict.members {
		if j := w.variable(member); s.position[j] == nonbasic {
			w.rates[j], nonbasics = s.a.AccurateDot(int(j), w.ray).Value(), append(nonbasics, member)
		} else {
			w.testOne(member)
		}
	}
	return w.testGroup(ctx, nonbasics)
}

func (w *witnesses) variable(member core.Bound) int32 {
	j := int32(w.conflict.outer(member).Index)
	if member.Row {
		j += int32(w.s.n)
	}
	return j
}

// testGroup settles members together if it can, and otherwise by halves. A witness costs a
// solve, so a long conflict would take quadratic time if each member had its own.
func (w *witnesses) testGroup(ctx context.Context, members []core.Bound) error {
	switch {
	case ctx.Err() != nil || len(members) == 0:
		return ctx.Err()
	case len(members) == 1:
		w.testOne(members[0])
	case w.allAreFirm(members):
		for _, member := range members {
			w.witness[w.conflict.original(member)] = firm
		}
	default:
		half := len(members) / 2
		if err := w.testGroup(ctx, members[:half]); err != nil {
			return err
		}
		return w.testGroup(ctx, members[half:])
	}
	return nil
}

// allAreFirm makes the moves of all the members' witnesses at once, with irregular signs
// and lengths, so that they do not cancel. If that point is not far out, and its
// equations hold far more closely than the gap, the same is true of each witness.
func (w *witnesses) allAreFirm(members []core.Bound) bool {
	s := w.s
	copy(s.x, w.base)
	for _, member := range members {
		j, bits := w.variable(member), w.random.Uint64()
		s.x[j] += w.gap / w.rates[j] * math.Copysign(1+float64(bits>>1)/(1<<63), float64(bits&1)-0.5)
	}
	if !(vector.NormInf(s.x) <= far) {
		return false
	}
	s.computeValues()
	hidden := 0.0
	for i, multiplier := range w.ray {
		residual := s.rows.AccurateDot(i, s.x)
		hidden += math.Abs(multiplier) * (math.Abs(residual.Value()) + epsilon*residual.Terms)
	}
	return vector.NormInf(s.x) <= far && hidden <= witnessShare*math.Abs(w.gap)
}

func (w *witnesses) testOne(member core.Bound) {
	s, part := w.s, w.conflict
	copy(s.x, w.base)
	if j := w.variable(member); s.position[j] == nonbasic {
		s.computeColumn(j)
		if at := slices.Index(s.column.Index, s.position[w.violated]); at >= 0 {
			s.moveValues(j, w.gap/s.column.Value[at])
		}
	}
	found, x := firm, make([]float64, len(part.columns))
	for k, column := range part.columns {
		if x[k] = s.x[column] * w.units[column]; math.Abs(s.x[column]) > far {
			found = distant
		}
	}
	if part.holdsWithout(member, x, w.tolerance) {
		w.witness[part.original(member)] = found
	}
}
