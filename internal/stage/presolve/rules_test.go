package presolve_test

import (
	"math"
	"testing"
)

// plants has, for each rule, the structures that it should find.
var plants = []struct {
	name, rule string
	plant      func(b *builder, core []int)
}{
	{"fixed column", "fixed columns", func(b *builder, core []int) {
		j := b.variable(b.fixed)
		b.tie(core, term{j, b.number()})
		if len(b.squares) > 0 {
			b.squares = append(b.squares, b.over(j, core[0], b.variable(b.fixed)))
		}
	}},
	{"empty column", "empty columns", func(b *builder, _ []int) {
		if j := b.variable(b.unfixed); len(b.squares) > 0 {
			b.squares = append(b.squares, b.over(j))
		}
	}},
	{"empty row", "empty rows", func(b *builder, _ []int) {
		b.row(b.over(b.variable(b.fixed), b.variable(b.fixed)), b.anyBounds)
	}},
	{"singleton row", "singleton rows", func(b *builder, core []int) {
		j := core[b.IntN(len(core))]
		b.row(b.over(j), b.anyBounds)
		b.row(b.over(j), b.anyBounds)
	}},
	{"row within its variables' bounds", "redundant rows", func(b *builder, core []int) {
		b.row(b.over(core[0], core[2], core[4]), func(v float64) quantity { return quantity{v, v - 20, v + 20, 0} })
	}},
	{"row within another row's bounds", "redundant rows", func(b *builder, core []int) {
		j, k := b.variable(b.nonnegative), b.variable(b.nonnegative)
		b.tie(core, b.over(j, k)...)
		b.row(terms{{j, 1}, {k, 1}}, b.atUpper)
		b.row(terms{{j, b.positive()}, {k, b.positive()}, {core[0], 1}}, func(v float64) quantity { return quantity{v, -inf, v + 50, 0} })
	}},
	{"forcing row", "forcing rows", func(b *builder, core []int) {
		j, k, sign := b.variable(b.atLower), b.variable(b.atUpper), b.sign()
		b.tie(core, b.over(j, k)...)
		bounds := b.atUpper
		if sign < 0 {
			bounds = b.atLower
		}
		b.row(terms{{j, sign * b.positive()}, {k, -sign * b.positive()}}, bounds)
	}},
	{"unlocked column", "dual fixing", func(b *builder, core []int) {
		j := b.variable(b.atLower)
		b.variables[j].dual += 20
		b.row(append(b.over(core...), term{j, b.positive()}), b.onlyUpper)
		b.row(append(b.over(core...), term{j, b.positive()}), b.onlyUpper)
	}},
	{"costless column that escapes", "dual fixing", func(b *builder, core []int) {
		j, sign := b.variable(b.free), b.sign()
		for range 2 {
			b.row(append(b.over(core...), term{j, sign * b.positive()}), func(v float64) quantity { return quantity{v, v, inf, 0} })
		}
	}},
	{"dominated column", "dominated columns", func(b *builder, core []int) {
		j := b.variable(b.atLower)
		b.variables[j].dual += 20
		for range 2 {
			sign := b.sign()
			b.tie(core, term{j, sign * b.positive()}, term{b.variable(b.nonnegative), sign * b.positive()})
		}
	}},
	{"doubleton equation", "doubleton equations", func(b *builder, core []int) {
		j, k := b.variable(b.unfixed), b.variable(b.boxed)
		b.tie(core, b.over(j, k)...)
		b.row(b.over(j, k), b.fixed)
		b.row(b.over(k, core[0]), b.fixed)
	}},
	{"implied free singleton", "free column singletons", func(b *builder, core []int) {
		j := b.variable(func(v float64) quantity { return quantity{v, v - 50, v + 50, 0} })
		b.row(b.over(j, core[0], core[2]), b.anyBounds)
	}},
	{"implied free column", "free column substitution", func(b *builder, core []int) {
		j := b.variable(func(v float64) quantity { return quantity{v, v - 50, inf, 0} })
		b.row(b.over(j, core[0], core[2]), b.fixed)
		b.tie(core, b.over(j)...)
	}},
	{"free column held by an inequality", "free column substitution", func(b *builder, core []int) {
		j := b.variable(b.free)
		b.row(append(b.over(core[0], core[1]), term{j, -b.positive()}), b.onlyUpper)
		b.row(append(b.over(core...), term{j, b.positive()}), func(v float64) quantity { return quantity{v, -inf, v + 1, 0} })
	}},
	{"slack", "slack columns", func(b *builder, core []int) {
		j, a := b.variable(b.boxed), b.number()
		i := b.tie(core, term{j, a})
		x := &b.variables[j]
		switch x.dual = -a * b.rows[i].dual; {
		case b.IntN(3) == 0:
			x.dual, b.rows[i].dual = 0, 0
		case x.dual > 0:
			x.lower = x.value
		default:
			x.upper = x.value
		}
	}},
	{"parallel rows", "parallel rows", func(b *builder, core []int) {
		for range 3 {
			b.row(b.entries[1].times(b.number()), b.anyBounds)
		}
	}},
	{"network of equations", "dependent equations", func(b *builder, core []int) {
		const side = 4 // of a transport problem
		var supplies, demands [side]terms
		for k := range side * side {
			j := b.variable(b.boxed)
			supplies[k/side], demands[k%side] = append(supplies[k/side], term{j, 1}), append(demands[k%side], term{j, 1})
		}
		for k := range side {
			b.row(supplies[k].times(b.number()), b.fixed)
			b.row(demands[k].times(b.number()), b.fixed)
			b.row(append(b.over(core...), supplies[k][k]), b.unfixed)
		}
	}},
	{"free variable split in two", "parallel columns", func(b *builder, core []int) {
		plus, minus := b.variable(b.nonnegative), b.variable(b.nonnegative)
		for range 3 {
			b.tie(core, terms{{plus, 1}, {minus, -1}}.times(b.number())...)
		}
	}},
	{"parallel columns of one cost", "parallel columns", func(b *builder, core []int) {
		j, k, ratio := b.variable(b.atLower), b.variable(b.atLower), b.positive()
		b.variables[k].dual = ratio * b.variables[j].dual
		for range 3 {
			b.tie(core, terms{{j, 1}, {k, ratio}}.times(b.number())...)
		}
	}},
	{"dearer parallel column", "parallel columns", func(b *builder, core []int) {
		j, k, ratio := b.variable(b.nonnegative), b.variable(b.atLower), b.positive()
		if b.sign() < 0 {
			ratio, b.variables[k] = -ratio, b.atUpper(b.number())
		}
		for range 3 {
			b.tie(core, terms{{j, 1}, {k, ratio}}.times(b.number())...)
		}
	}},
}

func (b *builder) nonnegative(v float64) quantity { return quantity{math.Abs(v), 0, inf, 0} }
func (b *builder) onlyUpper(v float64) quantity   { return quantity{v, -inf, v, -b.positive()} }

func (t terms) times(factor float64) terms {
	product := make(terms, len(t))
	for k, e := range t {
		product[k] = term{e.column, e.value * factor}
	}
	return product
}

func TestEachRuleKeepsTheOptimum(t *testing.T) {
	for _, p := range plants {
		t.Run(p.name, func(t *testing.T) { checkRule(t, p.rule, p.plant) })
	}
}

// plantMany plants several structures on one core.
func plantMany(seed uint64) *builder {
	b := newBuilder(seed)
	core := b.core(16)
	if seed%2 == 0 {
		b.squares = append(b.squares, b.over(core[:3]...))
	}
	for range 6 {
		plants[b.IntN(len(plants))].plant(b, core)
	}
	return b
}

func TestRulesKeepTheOptimumTogether(t *testing.T) {
	for seed := range uint64(5 * seeds) {
		p, optimum := plantMany(seed).build(1)
		checkRoundTrip(t, seed, p, optimum)
	}
}

// Short rows of small integers make rules feed each other, with ties and cancellation.
func TestRulesKeepTheOptimumOfDegenerateProblems(t *testing.T) {
	for seed := range uint64(30 * seeds) {
		b := newBuilder(seed)
		n := 2 + b.IntN(12)
		for range n {
			b.variables = append(b.variables, b.integral(float64(b.IntN(3))))
		}
		for range 1 + b.IntN(n) {
			var row terms
			for _, j := range b.Perm(n)[:min(n, 1+b.IntN(4))] {
				row = append(row, term{j, b.sign() * float64(1+b.IntN(4)/3)})
			}
			b.row(row, b.integral)
		}
		if seed%3 == 0 {
			b.squares = append(b.squares, terms{{0, 1}, {1, -1}})
		}
		p, optimum := b.build(1)
		checkRoundTrip(t, seed, p, optimum)
	}
}

// integral puts whole bounds around v, often tight, with a dual that is often zero.
func (b *builder) integral(v float64) quantity {
	distances := [...]float64{0, 0, 1, inf, inf}
	q := quantity{v, v - distances[b.IntN(len(distances))], v + distances[b.IntN(len(distances))], 0}
	if q.lower == v {
		q.dual += float64(b.IntN(3))
	}
	if q.upper == v {
		q.dual -= float64(b.IntN(3))
	}
	return q
}
