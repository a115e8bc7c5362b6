package main

import (
	"context"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/classic"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// centreCommand holds the flags of "dikin centre".
type centreCommand struct {
	limits
	taus        []float64
	relax, json bool
}

func newCentreCommand() *cobra.Command {
	c := new(centreCommand)
	command := &cobra.Command{
		Use:     "centre FILE",
		Aliases: []string{"center"},
		Short:   "Find the analytic centre, or points of the central path",
		Long: `Print the analytic centre of the convex model in FILE: the feasible point with the
largest product of distances to the bounds of its variables and rows. With --tau,
print the points of the central path, where each distance times its dual is τ.

A region that is empty or has no interior has neither, and one that is unbounded
has no centre. The exit code is then 1.`,
		Example: `  dikin centre garden.lp
  dikin centre garden.lp --tau=10,1,0.1,0.01 --json`,
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Float64SliceVar(&c.taus, "tau", nil, "find the central path at these `VALUES` of τ = 1/t, separated by commas")
	flags.Lookup("tau").DefValue = ""
	flags.BoolVar(&c.relax, "relax", false, "take integer variables as continuous")
	flags.BoolVar(&c.json, "json", false, "print JSON in place of the tables")
	c.register(flags)
	return command
}

// centralPoint is a point of the path, or with an infinite τ the analytic centre, which has no duals.
type centralPoint struct {
	Tau    display.Float `json:"tau"`
	Values []float64     `json:"values"`
	Duals  []float64     `json:"duals,omitempty"`
}

func (c *centreCommand) run(ctx context.Context, path string) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	if k := slices.IndexFunc(c.taus, func(tau float64) bool { return !(tau > 0) }); k >= 0 {
		return usagef("--tau: each value must be above 0, and %v is not", c.taus[k])
	}
	m, err := readModel(path)
	if err != nil {
		return err
	}
	if err := m.refuseIntegers(c.relax); err != nil {
		return err
	}
	start, _, err := startFor(m, "")
	if err != nil {
		return err
	}
	points, err := c.find(ctx, m.Problem, append(options, dikin.WithStart(start)))
	if err != nil {
		return m.locate(err)
	}
	p := m.Problem
	variables, rows := namesOf(p.VariableNames, "x", len(p.Cost)), namesOf(p.ConstraintNames, "c", max(len(p.RowLower), len(p.RowUpper)))
	if c.json {
		return printJSON(struct {
			File        display.String   `json:"file"`
			Variables   []display.String `json:"variables"`
			Constraints []display.String `json:"constraints"`
			Points      []centralPoint   `json:"points"`
		}{display.String(m.name), variables, rows, points})
	}
	text := m.headline() + "\n\n" + pointTable("variable", variables, points, func(v centralPoint) []float64 { return v.Values })
	if points = slices.DeleteFunc(points, func(v centralPoint) bool { return len(v.Duals) == 0 }); len(points) > 0 {
		text += "\n" + pointTable("dual of", rows, points, func(v centralPoint) []float64 { return v.Duals })
	}
	return printOut(text)
}

func (c *centreCommand) find(ctx context.Context, p *dikin.Problem, options []dikin.Option) (points []centralPoint, err error) {
	if len(c.taus) == 0 {
		c.taus = []float64{math.Inf(1)}
	}
	for _, tau := range c.taus {
		v := centralPoint{Tau: display.Float(tau)}
		if math.IsInf(tau, 1) {
			v.Values, err = classic.AnalyticCentre(ctx, p, options...)
		} else {
			v.Values, v.Duals, err = classic.CentralPoint(ctx, p, tau, options...)
		}
		if err != nil {
			return nil, err
		}
		points = append(points, v)
	}
	return points, nil
}

func namesOf(given []string, prefix string, count int) []display.String {
	names := make([]display.String, count)
	for i := range names {
		names[i] = display.String(core.Name(given, prefix, i))
	}
	return names
}

// pointTable has a row for each name, and a column for each point.
func pointTable(heading string, names []display.String, points []centralPoint, part func(centralPoint) []float64) string {
	const digits = 7
	t := display.Table{Columns: display.Words(heading)}
	for _, name := range names {
		t.Add(display.Name(string(name)))
	}
	for _, v := range points {
		title := "analytic centre"
		if tau := float64(v.Tau); !math.IsInf(tau, 1) {
			title = "τ = " + display.Number(tau, digits)
		}
		t.Columns = append(t.Columns, display.Numbers(title)...)
		for i, value := range part(v) {
			t.Rows[i] = append(t.Rows[i], display.Number(value, digits))
		}
	}
	return t.String()
}
