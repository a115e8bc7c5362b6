package scale

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/tune"
)

var (
	mostSweeps = int(tune.F("SWEEPS", 20))
	// settled is the root mean square change of the exponents at which sweeps end.
	settled = tune.F("SETTLED", 0.1)
	equil   = tune.F("EQUIL", 1)
)

// balance minimises Σ (log|aᵢⱼ| + rᵢ + cⱼ)² by sweeps over columns and rows in
// turn, and leaves the exponents r in s.row.
func (s *Scaling) balance(ctx context.Context, a *core.Matrix) error {
	s.row, s.column = core.Resize(s.row, a.Rows), core.Resize(s.column, a.Columns)
	for k := range s.rowWork {
		s.rowWork[k] = core.Resize(s.rowWork[k], a.Rows)
		clear(s.rowWork[k])
	}
	counts, sums := s.rowWork[0], s.rowWork[1]
	for at, i := range a.Index {
		if v := a.Value[at]; v != 0 {
			counts[i]++
			sums[i] += log2(v)
		}
	}
	for i := range s.row {
		s.row[i] = -sums[i] / max(counts[i], 1)
	}
	for range mostSweeps {
		if err := ctx.Err(); err != nil {
			return err
		}
		shifts := s.rowWork[2]
		clear(shifts)
		for j := range s.column {
			rows, values := a.Column(j)
			sum, count := 0.0, 0.0
			for k, i := range rows {
				if values[k] != 0 {
					sum, count = sum+log2(values[k])+s.row[i], count+1
				}
			}
			s.column[j] = -sum / max(count, 1)
			for k, i := range rows {
				if values[k] != 0 {
					shifts[i] += s.column[j]
				}
			}
		}
		change := 0.0
		for i, old := range s.row {
			s.row[i] = -(sums[i] + shifts[i]) / max(counts[i], 1)
			change += (s.row[i] - old) * (s.row[i] - old)
		}
		if change <= settled*settled*float64(a.Rows) {
			break
		}
	}
	return nil
}

// equilibrate turns the exponents into factors, after a step of Ruiz's method
// that brings the largest entry of each row and column towards 1.
func (s *Scaling) equilibrate(p *core.Problem) {
	largest := s.rowWork[2]
	for i := range largest {
		largest[i] = math.Inf(-1)
	}
	for j, c := range s.column {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			if e := log2(values[k]) + s.row[i] + c; e > largest[i] && values[k] != 0 {
				largest[i] = e
			}
		}
	}
	for i, e := range largest {
		if math.IsInf(e, -1) {
			e = 0
		}
		s.row[i] = power(s.row[i] - equil*e/2)
	}
	for j := range s.column {
		rows, values := p.A.Column(j)
		most := 0.0
		for k, i := range rows {
			if v := math.Abs(values[k]) * s.row[i]; v > most {
				most = v
			}
		}
		if most == 0 {
			s.column[j] = 1
		} else {
			s.column[j] = power(-equil*log2(most) + (1-equil)*s.column[j])
		}
	}
}

// typical gathers the geometric mean of some magnitudes.
type typical struct{ sum, count float64 }

func (t *typical) add(v float64) {
	if v != 0 && core.IsFinite(v) {
		t.sum, t.count = t.sum+log2(v), t.count+1
	}
}

func (t *typical) mean() float64 { return power(t.sum / max(t.count, 1)) }

// primalUnit returns the size of the right-hand sides and bounds. It takes no
// notice of far bounds, which stand in for "no limit".
func (s *Scaling) primalUnit(p *core.Problem) float64 {
	var binding, others typical
	consider := func(lower, upper, factor float64) {
		switch {
		case lower > 0:
			binding.add(lower * factor)
		case upper < 0:
			binding.add(upper * factor)
		default:
			for _, bound := range [2]float64{-lower, upper} {
				if bound < FarBound {
					others.add(bound * factor)
				}
			}
		}
	}
	for i, r := range s.row {
		consider(p.RowLower[i], p.RowUpper[i], r)
	}
	for j, c := range s.column {
		consider(p.Lower[j], p.Upper[j], 1/c)
	}
	all := typical{binding.sum + others.sum, binding.count + others.count}
	if binding.count > 0 {
		return min(all.mean(), tune.F("BIND", 1024)*binding.mean())
	}
	return all.mean()
}

// FarBound is the magnitude from which a bound is probably not meant to bind.
const FarBound = 1e10

// objectiveUnit returns the size of the scaled gradient.
func (s *Scaling) objectiveUnit(p *core.Problem) float64 {
	var gradient typical
	for j, c := range s.column {
		gradient.add(c * (math.Abs(p.Cost[j]) + c*p.Q.Diagonal(j)))
	}
	return gradient.mean()
}
