package report

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// series is one figure of each iteration of one solve.
type series struct {
	name    string
	history []dikin.Iteration
	value   func(dikin.Iteration) float64
}

func gap(it dikin.Iteration) float64 {
	return math.Abs(it.PrimalObjective-it.DualObjective) / (1 + max(math.Abs(it.PrimalObjective), math.Abs(it.DualObjective)))
}
func mu(it dikin.Iteration) float64             { return it.Mu }
func primalResidual(it dikin.Iteration) float64 { return it.PrimalResidual }
func dualResidual(it dikin.Iteration) float64   { return it.DualResidual }
func primalStep(it dikin.Iteration) float64     { return step(it, it.PrimalStep) }
func dualStep(it dikin.Iteration) float64       { return step(it, it.DualStep) }

func step(it dikin.Iteration, length float64) float64 {
	if it.Number == 0 {
		return math.NaN()
	}
	return length
}

// progress plots the iterations: a pair of figures in each plot for one solve, and a line for each of several.
func progress(results []*result.Result) section {
	s := section{Title: "The iterations"}
	if len(results) > 1 {
		each := func(value func(dikin.Iteration) float64) (lines []series) {
			for _, r := range results {
				lines = append(lines, series{r.MethodName(), r.Solution.History, value})
			}
			return lines
		}
		s.Figures = []figure{
			lineChart("Relative gap", "gap", true, each(gap)...),
			lineChart("Primal residual", "residual", true, each(primalResidual)...),
			lineChart("Dual residual", "residual", true, each(dualResidual)...),
		}
	} else if h := results[0].Solution.History; len(h) > 1 {
		s.Figures = []figure{
			lineChart("Gap", "gap and μ", true, series{"relative gap", h, gap}, series{"μ", h, mu}),
			lineChart("Residuals", "residual", true, series{"primal", h, primalResidual}, series{"dual", h, dualResidual}),
			lineChart("Step lengths", "step length", false, series{"primal", h, primalStep}, series{"dual", h, dualStep}),
		}
	}
	return s
}

// mostPoints is the number of iterations that a line is thinned to.
const mostPoints = 200

// thinned keeps the first iterations, the last one, and ever fewer between them.
func thinned(history []dikin.Iteration) (kept []dikin.Iteration) {
	if len(history) <= mostPoints {
		return history
	}
	growth := math.Pow(float64(len(history)), 1.0/mostPoints)
	for k := 0; k < len(history)-1; k = max(k+1, int(float64(k)*growth)) {
		kept = append(kept, history[k])
	}
	return append(kept, history[len(history)-1])
}

// roundingLevel is where a logarithmic axis draws an exact zero.
const roundingLevel = 1e-17

func lineChart(title, axis string, logarithmic bool, lines ...series) figure {
	f, p := figure{Title: title}, newPlot("iteration", axis)
	addGrid(p, false, true)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1, 0, 1.05
	p.X.Tick.Marker = roundTicks{least: 1}
	place := func(iteration int) float64 { return float64(iteration) }
	if differInLength(lines) {
		place = func(iteration int) float64 { return math.Log10(float64(1 + iteration)) }
		p.X.Label.Text, p.X.Tick.Marker = "iteration + 1", roundTicks{least: 1, powers: true}
	}
	if logarithmic {
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -1, 0, roundTicks{least: 1, powers: true}
	}
	for k, line := range lines {
		var points []point
		for _, it := range thinned(line.history) {
			v := point{place(it.Number), line.value(it)}
			if logarithmic {
				v.y = math.Log10(max(v.y, roundingLevel))
			}
			if v.isFinite() {
				points = append(points, v)
				p.X.Max, p.Y.Min, p.Y.Max = max(p.X.Max, v.x), min(p.Y.Min, math.Floor(v.y)), max(p.Y.Max, v.y)
			}
		}
		p.Add(curve(points, colour(k)))
		f.Legend = append(f.Legend, key{line.name, css(colour(k)), "line"})
	}
	if starts := phaseStarts(lines); starts != nil {
		for _, number := range starts {
			x := place(number) - 0.5*(place(number)-place(number-1))
			p.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
				c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.75, Dashes: []vg.Length{3, 3}}, []vg.Point{at(point{x, p.Y.Min}), at(point{x, p.Y.Max})})
			}))
		}
		f.Legend = append(f.Legend, key{"another phase begins", css(ink), "dashed"})
	}
	f.SVG = svg(p, chartWidth, chartHeight)
	return f
}

// phaseStarts returns the first few iterations at which the first solve turns to an auxiliary problem, or back.
func phaseStarts(lines []series) (numbers []int) {
	const few = 20
	history := lines[0].history
	for k := 1; k < len(history) && len(numbers) < few; k++ {
		if history[k].Phase != history[k-1].Phase {
			numbers = append(numbers, history[k].Number)
		}
	}
	return numbers
}

// differInLength reports whether the longest line would squeeze the first one out of sight.
func differInLength(lines []series) bool {
	const ratio = 5
	for _, line := range lines {
		if len(line.history) > ratio*(len(lines[0].history)+1) {
			return true
		}
	}
	return false
}

// times plots the stages of one solve, or the totals of several.
func times(lead *result.Result, results []*result.Result) section {
	s, stages := section{Title: "Time by stage", Text: lead.Effort()}, lead.Solution.Stages
	if len(results) > 1 {
		s, stages = section{Title: "Time by method"}, nil
		for _, r := range results {
			stages = append(stages, dikin.Stage{Name: r.MethodName(), Duration: r.SolveTime})
		}
	}
	if len(stages) == 0 {
		stages = []dikin.Stage{{Name: "solve", Duration: lead.SolveTime}}
	}
	t := display.Table{Columns: append(display.Words(""), display.Numbers("time")...)}
	longest := 1e-6
	for _, stage := range stages {
		longest = max(longest, stage.Duration.Seconds())
		t.Add(stage.Name, display.Duration(stage.Duration))
	}
	unit, perSecond := "seconds", 1.0
	if longest < 1 {
		unit, perSecond = "milliseconds", 1000
	}
	var bars []bar
	for _, stage := range stages {
		bars = append(bars, bar{stage.Name, 0, perSecond * stage.Duration.Seconds()})
	}
	s.Figures, s.Tables = []figure{{SVG: barChart(bars, unit, 0, perSecond*longest, roundTicks{})}}, []display.Table{t}
	return s
}

func magnitudes(p *core.Problem) section {
	ranges := inspect.Ranges(p)
	if len(ranges) == 0 {
		return section{}
	}
	var bars []bar
	low, high := 0.0, 1.0
	for _, r := range ranges {
		b := bar{r.Part, math.Log10(r.Smallest.Value), math.Log10(r.Largest.Value)}
		bars, low, high = append(bars, b), min(low, math.Floor(b.from)), max(high, math.Ceil(b.to))
	}
	t := inspect.RangeTable(ranges)
	t.Title = ""
	return section{
		Title:   "Coefficient ranges",
		Figures: []figure{{SVG: barChart(bars, "magnitude", low, high, roundTicks{least: 1, powers: true})}},
		Tables:  []display.Table{t},
	}
}
