package result

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// coneBlocks are the cones of one side in the order of their entries, and the semidefinite ones among them.
type coneBlocks struct{ cones, matrices []core.Cone }

func blocksOf(p *dikin.Problem, onVariables bool) (s coneBlocks) {
	for k, given := range p.Cones {
		if c := core.ConeOf(given); c.OnVariables == onVariables {
			if c.Name == "" {
				c.Name = fmt.Sprint("cone", k)
			}
			s.cones = append(s.cones, c)
		}
	}
	slices.SortFunc(s.cones, func(a, b core.Cone) int { return cmp.Compare(a.First, b.First) })
	for _, c := range s.cones {
		if c.Kind == core.Semidefinite {
			s.matrices = append(s.matrices, c)
		}
	}
	return s
}

// holding returns the cone that has entry i.
func holding(cones []core.Cone, i int) (core.Cone, bool) {
	if k := sort.Search(len(cones), func(k int) bool { return cones[k].End() > i }); k < len(cones) && cones[k].First <= i {
		return cones[k], true
	}
	return core.Cone{}, false
}

// entryName returns X[i,j] for an entry of the matrix X.
func entryName(c core.Cone, place int) string {
	order := c.Order()
	j := sort.Search(order, func(j int) bool { return core.InTriangle(order, order-1, j) >= place })
	return fmt.Sprintf("%s[%d,%d]", c.Name, j+place-core.InTriangle(order, j, j), j)
}

// scalars lists the entries that are in no matrix.
func (s *side) scalars() (count int, index func(k int) int) {
	if s.matrices == nil {
		return s.count, func(k int) int { return k }
	}
	var list []int
	for i := 0; i < s.count; i++ {
		if c, inside := holding(s.matrices, i); inside {
			i = c.End() - 1
		} else {
			list = append(list, i)
		}
	}
	return len(list), func(k int) int { return list[k] }
}

// triangles are the three lists of a matrix in JSON. Each holds plain entries: the
// side's own, less the apex for a constraint's value, and halved off the diagonal for a dual.
func (s *side) triangles() [3]triangle {
	return [3]triangle{{"value", &s.values, s.isRow, false}, {"dual", &s.duals, false, true}, {"ray", &s.ray, false, s.isRow}}
}

type triangle struct {
	key              string
	of               *[]float64
	fromApex, isDual bool
}

// each visits a matrix's entries, with the shift and the factor that make them plain.
func (t triangle) each(s *side, c core.Cone, visit func(i int, shift, factor float64)) {
	for j, i, order := 0, c.First, c.Order(); j < order; j++ {
		for row := j; row < order; row, i = row+1, i+1 {
			shift, factor := 0.0, 1.0
			if t.fromApex {
				shift = s.apex(i)
			}
			if t.isDual && row != j {
				factor = 0.5
			}
			visit(i, shift, factor)
		}
	}
}

func writeMatrices(j *jsonWriter, key string, s *side) {
	if s.matrices == nil {
		return
	}
	j.objects(key, len(s.matrices), func(k int) {
		c := s.matrices[k]
		j.text("name", c.Name)
		j.integer("order", c.Order())
		for _, t := range s.triangles() {
			if len(*t.of) < c.End() {
				continue
			}
			j.key(t.key)
			j.open('[')
			t.each(s, c, func(i int, shift, factor float64) {
				j.next(" ")
				j.line = display.AppendExact(j.line, factor*((*t.of)[i]-shift), "null")
				j.send()
			})
			j.close(']')
		}
	})
}

// savedMatrix is a matrix in JSON.
type savedMatrix struct {
	Name             string
	Value, Dual, Ray []*float64
}

// placeMatrices is place for whole matrices. Those of one name come in their order.
func (m *matcher) placeMatrices(given []savedMatrix, saved *Saved) error {
	byName := map[string][]core.Cone{}
	for _, c := range m.matrices {
		byName[display.Valid(c.Name)] = append(byName[display.Valid(c.Name)], c)
	}
	for _, e := range given {
		if len(byName[e.Name]) == 0 {
			saved.Unknown.note("matrix", e.Name)
			continue
		}
		c := byName[e.Name][0]
		byName[e.Name] = byName[e.Name][1:]
		saved.Matched++
		for k, entries := range [3][]*float64{e.Value, e.Dual, e.Ray} {
			t := m.triangles()[k]
			if entries != nil && len(entries) != c.Size {
				return fmt.Errorf("the %s of matrix %q has %d entries, but its triangle has %d", t.key, e.Name, len(entries), c.Size)
			}
			t.each(m.side, c, func(i int, shift, factor float64) {
				if m.filled[i] = true; entries != nil && entries[i-c.First] != nil {
					m.store(t.of, i, *entries[i-c.First]/factor+shift)
				}
			})
		}
	}
	return nil
}
