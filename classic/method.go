package classic

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
)

// ErrNotApplicable is wrapped by the error for a problem of a kind that a method
// or a tool is not made for.
var ErrNotApplicable = errors.New("not applicable")

// algorithm is a method with its parameters. It iterates until the run stops.
type algorithm interface{ solve(r *run) }

// class is a kind of problem. Each includes those before it.
type class int

const (
	linear class = iota
	quadratic
	convexObjective
	convex
)

func (c class) String() string {
	return [...]string{"a linear objective", "a quadratic objective", "a nonlinear objective", "nonlinear rows"}[c]
}

type entry struct {
	name   string
	widest class
	read   func(*parameters) algorithm
}

func (e entry) method(p *parameters) *Method {
	return &Method{entry: e, algorithm: e.read(p),
		system: choice(p, "system", "what is factored: full, augmented or normal", automatic, normal, augmented, full)}
}

// catalogue lists the methods. A new one needs its file and a line here.
var catalogue = []entry{
	{"damped-newton", linear, newDampedNewton},
	{"short-step", linear, newShortStep},
	{"long-step", convexObjective, newLongStep},
	{"mehrotra", quadratic, newMehrotra},
	{"affine-scaling", linear, newAffineScaling},
	{"karmarkar", linear, newKarmarkar},
	{"potential", linear, newPotential},
	{"dual-path", linear, newDualPath},
	{"barrier", convex, newBarrier},
	{"primal-dual", convex, newPrimalDual},
}

// Names returns the names of the methods: damped-newton, short-step, long-step,
// mehrotra, affine-scaling, karmarkar, potential, dual-path, barrier and
// primal-dual. More may follow.
func Names() []string {
	names := make([]string, len(catalogue))
	for k, e := range catalogue {
		names[k] = e.name
	}
	return names
}

// Method is a textbook method with its parameters. It comes from [New] or [Custom],
// and is safe for concurrent use.
type Method struct {
	entry
	algorithm algorithm
	system    system
}

// New returns the method of that name. Each parameter is written key=value, as
// in "sigma=0.2"; those that are not given have the values of the method's source.
// The error for an unknown key or a value out of range says what is allowed.
func New(name string, parameters ...string) (*Method, error) {
	at := slices.Index(Names(), name)
	if at < 0 {
		return nil, fmt.Errorf("there is no method %q; the methods are %s", name, strings.Join(Names(), ", "))
	}
	p := parse(parameters)
	m := catalogue[at].method(p)
	if err := p.check(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

// Solve is [dikin.Solve] by this method. The iterations that find its starting
// point count, and are in the History.
//
// All methods solve linear programs. Mehrotra's also solves quadratic ones,
// long-step those with a convex objective, and barrier and primal-dual those with
// convex inequalities too. Nonlinear parts need a [dikin.Hessian]. For any other
// problem the error wraps [ErrNotApplicable]. No method ends at a vertex, so
// [dikin.WithVertex] and [dikin.WithRanges] are errors.
func (m *Method) Solve(ctx context.Context, p *dikin.Problem, options ...dikin.Option) (*dikin.Solution, error) {
	if m == nil || m.algorithm == nil {
		return nil, errors.New("a Method must come from New or Custom")
	}
	return solveBy(ctx, m.name, m.widest, p, options, func(r *run) {
		r.system = m.system
		m.algorithm.solve(r)
	})
}
