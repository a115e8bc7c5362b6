package pipeline

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/internal/cone"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

var coneSeeds = flag.Uint64("cones", 300, "seeds for each planted conic problem")

var allKinds = []core.ConeKind{core.SecondOrder, core.Rotated, core.Exponential, core.DualExponential, core.Power, core.DualPower, core.Semidefinite}

func normals(random *rand.Rand, count int) (v []float64) {
	for range count {
		v = append(v, random.NormFloat64())
	}
	return v
}

// facingPair returns a cone, and points on its boundary and its dual's whose product is zero. A matrix is tridiagonal.
func facingPair(random *rand.Rand, kind core.ConeKind) (c core.Cone, s, y []float64) {
	c = core.Cone{Kind: kind, Exponent: 0.05 + 0.9*random.Float64()}
	a, b, u := math.Exp(random.NormFloat64()), math.Exp(random.NormFloat64()), normals(random, 1+random.IntN(12))
	length, opposite := math.Sqrt(vector.Dot(u, u)), signed(u, -1)
	switch kind {
	case core.SecondOrder:
		s, y = append([]float64{length}, u...), append([]float64{length}, opposite...)
	case core.Rotated:
		b = length * length / (2 * a)
		s, y = append([]float64{a, b}, u...), append([]float64{b, a}, opposite...)
	case core.Exponential, core.DualExponential:
		s, y = []float64{a * b, b, b * math.Log(a)}, []float64{1 / a, math.Log(a) - 1, -1}
	case core.Power, core.DualPower:
		mean := math.Pow(a, c.Exponent) * math.Pow(b, 1-c.Exponent)
		s, y = []float64{a, b, mean}, []float64{c.Exponent * mean / a, (1 - c.Exponent) * mean / b, -1}
	default:
		n := len(u)
		s, y = make([]float64, core.Triangle(n)), make([]float64, core.Triangle(n))
		for j := range n {
			for i := j; i < n; i++ {
				y[core.InTriangle(n, i, j)] = u[i] * u[j] * float64(min(2, 1+i-j))
			}
			if i := j + 1; i < n {
				s[core.InTriangle(n, j, j)] += u[i] * u[i]
				s[core.InTriangle(n, i, i)] += u[j] * u[j]
				s[core.InTriangle(n, i, j)] -= u[i] * u[j]
			}
		}
	}
	if c.Size = len(s); kind == core.DualExponential || kind == core.DualPower {
		s, y = y, s
	}
	return c, s, y
}

// plantedCones returns a problem with the given status, and its optimum if it has one. Some cones are
// slack, some at their apex, and some have neither a slack nor a dual. Rows and columns are in units of up to 10^powers.
func plantedCones(seed uint64, status core.Status, powers float64) (p *input, optimum float64) {
	random := rand.New(rand.NewPCG(seed, 18))
	p = &input{}
	var s, y, sparse []float64
	for k := range 1 + random.IntN(4) {
		c, slack, dual := facingPair(random, allKinds[(int(seed)+k*random.IntN(7))%len(allKinds)])
		sparse = append(sparse, slack...)
		switch choice := random.IntN(8); {
		case status != core.Optimal:
			cone.Inward(c, func(k int, entry float64) { slack[k] += entry })
			cone.Inward(cone.Dual(c), func(k int, entry float64) { dual[k] += entry })
		case choice == 0:
			clear(dual)
			cone.Inward(c, func(k int, entry float64) { slack[k] += entry })
		case choice == 1:
			clear(slack)
			cone.Inward(cone.Dual(c), func(k int, entry float64) { dual[k] += entry })
		case choice == 2:
			clear(slack)
			clear(dual)
		}
		if c.First = len(s); c.Kind == core.Semidefinite {
			cone.Inward(c, func(k int, _ float64) { sparse[c.First+k] = 1 })
		}
		p.Cones, s, y = append(p.Cones, c), append(s, slack...), append(y, dual...)
	}
	m, n := len(s), 1+random.IntN(len(s))
	x, columns := normals(random, n), make([][]float64, n)
	for j := range columns {
		columns[j] = normals(random, m)
		for i := range m {
			if sparse[i] == 0 || i != j && random.IntN(3) == 0 {
				columns[j][i] = 0
			}
		}
		switch first := p.Cones[0].First; {
		case status == core.Infeasible:
			columns[j][first] = 0 // first, so that a lone entry leaves no rounding
			columns[j][first] = -vector.Dot(columns[j], y) / y[first]
		case status == core.Unbounded && j == 0:
			copy(columns[j], s)
		}
		if p.Cost = append(p.Cost, vector.Dot(columns[j], y)); status == core.Unbounded && j == 0 {
			p.Cost[0] = -1
		}
	}
	if p.RowLower = signed(s, -1); status == core.Infeasible {
		p.RowLower = s
	}
	for j, column := range columns {
		vector.AddScaled(p.RowLower, x[j], column)
	}
	optimum = vector.Dot(p.Cost, x)
	unit := func() float64 { return math.Pow(10, powers*(2*random.Float64()-1)) }
	rows := make([][]float64, m)
	for j, column := range columns {
		factor := unit()
		p.Cost[j] *= factor
		for i := range rows {
			rows[i] = append(rows[i], factor*column[i])
		}
	}
	for _, c := range p.Cones {
		for i, factor := c.First, unit(); i < c.End(); i++ {
			vector.SetScaled(rows[i], factor, rows[i])
			p.RowLower[i] *= factor
		}
	}
	p.A = matrix(rows...)
	return p, optimum
}

func TestPlantedConesNeverGetAFalseClaim(t *testing.T) {
	for name, form := range map[string]forcedForm{"by counts": {}, "dual": {dual: true}, "split": {split: true}} {
		for _, status := range []core.Status{core.Optimal, core.Infeasible, core.Unbounded} {
			proved, tried := 0, 0
			for seed := range *coneSeeds {
				p, optimum := plantedCones(seed, status, float64(seed%3))
				if form != (forcedForm{}) && !slices.ContainsFunc(p.Cones, func(c core.Cone) bool { return c.Kind == core.Semidefinite }) {
					continue
				}
				s := newSolver()
				s.forced, tried = form, tried+1
				switch got := statusOf(t, s, p); {
				case !got.IsVerdict():
					t.Logf("%s, %s, seed %d: %s at %.1g", name, status, seed, got, s.Accuracy)
				case got != status || got == core.Optimal && math.Abs(s.Objective-optimum) > 1e-6*(1+math.Abs(optimum)):
					t.Errorf("%s, seed %d: %s at %v, but it is %s at %v", name, seed, got, s.Objective, status, optimum)
				default:
					proved++
				}
			}
			if t.Logf("%s, %s: %d of %d", name, status, proved, tried); 100*proved < 93*tried {
				t.Errorf("%s, %s: only %d of %d are proved", name, status, proved, tried)
			}
		}
	}
}

func TestRepairOfConesMakesThemFeasible(t *testing.T) {
	for seed := range uint64(60) {
		p, _ := plantedCones(seed, core.Infeasible, 0)
		s := newSolver()
		if statusOf(t, s, p) != core.Infeasible {
			continue
		}
		for _, r := range s.Relaxations {
			p.RowLower[r.Index] += map[bool]float64{true: 1, false: -1}[r.Upper] * r.By * (1 + 1e-6)
		}
		if clear(p.Cost); statusOf(t, newSolver(), p) != core.Optimal {
			t.Errorf("seed %d: %v repair nothing", seed, s.Relaxations)
		}
	}
}

// splitMatrices solves planted problems to eleven digits, with every matrix split.
func splitMatrices(t *testing.T, newSolver func() *Solver) (solved int) {
	for seed := uint64(6); seed < 1400; seed += 7 {
		p, _ := plantedCones(seed, core.Optimal, 2)
		s := newSolver()
		if s.forced.split, s.Settings.Tolerance = true, 1e-11; statusOf(t, s, p) == core.Optimal {
			solved++
		}
	}
	return solved
}

func TestRayMayLieOnTheBoundaryOfTheMatrices(t *testing.T) {
	corner := []float64{1, 0, 0}
	p := &input{Cost: make([]float64, 3), A: matrix(corner, []float64{0, 1, 0}, []float64{0, 0, 1}, corner),
		RowLower: []float64{0, 0, 0, -1}, RowUpper: []float64{inf, inf, inf, -1}, Cones: []core.Cone{{Kind: core.Semidefinite, Size: 3}}}
	if got := statusOf(t, newSolver(), p); got != core.Infeasible {
		t.Errorf("a negative corner is %s", got)
	}
}
