package report

import (
	"context"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/internal/vector"
)

// What one picture has room for.
const (
	mostLines    = 24
	mostEllipses = 12
	longestLabel = 24
)

var regionColour, levelColour = rgb(0xe2eef7), rgb(0xc9d1da)

// plane is the picture of a problem in two variables.
type plane struct {
	*plot.Plot
	problem *core.Problem
	sides   polyhedron
	view    box
	region  []point // of the linear constraints
	legend  []key
}

// isDrawn leaves out what would take long to draw, and show nothing.
func isDrawn(variables, rows, cones int) bool {
	const mostRows = 2000
	return variables == 2 && rows <= mostRows && cones == 0
}

// planeFigure returns the picture of a problem in two variables, and nothing for any other.
func planeFigure(ctx context.Context, p *core.Problem, lead *result.Result, results []*result.Result) []figure {
	if !isDrawn(len(p.Cost), len(p.RowLower), len(p.Cones)) {
		return nil
	}
	answer, _ := asPoint(lead.Solution.Values)
	sides := sidesOf(p)
	view := viewOf(sides, answer, iteratesOf(lead.Solution))
	if p.Nonlinear != nil { // the bounds alone say little of where its region is
		view = boxAround(append(iteratesOf(lead.Solution), answer)).grown(0.5)
	}
	samples := sample(ctx, p, view)
	if samples == nil || !view.size().isFinite() {
		return nil
	}
	g := &plane{Plot: newPlot(display.Name(p.VariableName(0)), display.Name(p.VariableName(1))),
		problem: p, sides: sides, view: view, region: sides.within(view)}
	g.X.Min, g.X.Max, g.Y.Min, g.Y.Max = view.low.x, view.high.x, view.low.y, view.high.y
	g.drawRegion(samples)
	g.drawLevels(samples)
	g.drawConstraints(samples)
	caption := ""
	if p.Nonlinear == nil && len(g.region) > 0 {
		path := g.drawCentralPath(samples)
		if len(results) == 1 && g.drawEllipses(append(iteratesOf(lead.Solution), path[:min(1, len(path))]...)) {
			caption = "A Dikin ellipse is the unit ball of the barrier's curvature, here where the central path begins " +
				"and at the iterates inside the region. It never crosses a constraint, and flattens as one comes near."
		}
	}
	for k, r := range results {
		name := r.MethodName()
		if len(results) == 1 {
			name = "iterates"
		}
		g.Add(curve(iteratesOf(r.Solution), colour(k)))
		g.legend = append(g.legend, key{name, css(colour(k)), "line"})
	}
	if lead.Solution.Status == dikin.Optimal {
		g.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
			c.DrawGlyph(draw.GlyphStyle{Color: ink, Radius: 5, Shape: draw.RingGlyph{}}, at(answer))
		}))
	}
	return []figure{{Title: "The way to the answer", SVG: svg(g.Plot, 520, 380), Legend: g.legend, Caption: caption, Large: true}}
}

// asPoint returns the origin for values that cannot be drawn.
func asPoint(values []float64) (v point, drawable bool) {
	if len(values) == 2 && math.Abs(values[0])+math.Abs(values[1]) < core.Infinity {
		return point{values[0], values[1]}, true
	}
	return point{}, false
}

func iteratesOf(s *dikin.Solution) (points []point) {
	for _, it := range thinned(s.History) {
		if v, drawable := asPoint(it.Values); drawable {
			points = append(points, v)
		}
	}
	return points
}

// outline returns the lines as one path, which takes fewer bytes than a path for each.
func outline(lines [][]vg.Point) (path vg.Path) {
	for _, line := range lines {
		for k, v := range line {
			if k == 0 {
				path.Move(v)
			} else {
				path.Line(v)
			}
		}
	}
	return path
}

func (g *plane) stroke(style draw.LineStyle, lines ...[]point) {
	g.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
		var visible [][]vg.Point
		for _, line := range lines {
			visible = append(visible, c.ClipLinesXY(mapped(at, line))...)
		}
		c.SetLineStyle(style)
		c.Stroke(outline(visible))
	}))
}

func (g *plane) fill(tint color.Color, polygons ...[]point) {
	g.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
		var visible [][]vg.Point
		for _, polygon := range polygons {
			visible = append(visible, c.ClipPolygonXY(mapped(at, polygon)))
		}
		c.SetColor(tint)
		c.Fill(outline(visible))
	}))
}

func (g *plane) drawRegion(samples *field) {
	parts := samples.strips()
	if g.problem.Nonlinear == nil && len(g.region) > 0 {
		// A polygon of thousands of edges looks the same with a few hundred.
		var corners []point
		for chunk := range slices.Chunk(g.region, 1+len(g.region)/mostSegments) {
			corners = append(corners, chunk[0])
		}
		parts = [][]point{corners}
	}
	if len(parts) > 0 {
		g.fill(regionColour, parts...)
		g.legend = append(g.legend, key{"feasible region", css(regionColour), "area"})
	}
}

func (g *plane) drawLevels(samples *field) {
	for _, level := range samples.levels() {
		g.stroke(draw.LineStyle{Color: levelColour, Width: 0.6}, samples.contour(samples.objective, level)...)
	}
	g.legend = append(g.legend, key{"equal objective", css(levelColour), "line"})
}

func (g *plane) drawConstraints(samples *field) {
	style := draw.LineStyle{Color: grey, Width: 1}
	for _, side := range g.sides[:min(len(g.sides), mostLines)] {
		if _, line := side.cut(g.view.corners()); len(line) == 2 {
			g.stroke(style, line)
			g.label(side, line)
		}
	}
	for i, values := range samples.rows {
		for _, bound := range slices.Compact([]float64{g.problem.RowLower[i], g.problem.RowUpper[i]}) {
			g.stroke(style, samples.contour(values, bound)...)
		}
	}
}

// label writes a row's name along its edge of the region, or else its line, on the side that it forbids.
func (g *plane) label(side halfPlane, line []point) {
	const hair = 1e-6
	size := g.view.size()
	inward := side
	inward.limit -= hair * (math.Abs(side.normal.x)*size.x + math.Abs(side.normal.y)*size.y)
	middle := line[0].plus(0.7, line[1].plus(-1, line[0]))
	if _, edge := inward.cut(g.region); len(edge) == 2 {
		middle = edge[0].plus(0.5, edge[1].plus(-1, edge[0]))
	}
	g.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
		along := at(line[1]).Sub(at(line[0]))
		style := lettering()
		style.XAlign, style.YAlign, style.Rotation = text.XCenter, text.YCenter, math.Atan(float64(along.Y/along.X))
		sin, cos := math.Sincos(style.Rotation)
		const gap = 8
		away := vg.Point{X: vg.Length(-gap * sin), Y: vg.Length(gap * cos)}
		if side.normal.dot(point{-sin * size.x / float64(c.Size().X), cos * size.y / float64(c.Size().Y)}) < 0 {
			away = away.Scale(-1)
		}
		if side.name != "" && vector.IsFinite(style.Rotation) {
			c.FillText(style, at(middle).Add(away), display.Shortened(side.name, longestLabel))
		}
	}))
}

func (g *plane) drawCentralPath(samples *field) []point {
	p, start := g.problem, point{}
	for _, v := range g.region {
		start = start.plus(1/float64(len(g.region)), v)
	}
	q := symmetric{p.Q.Diagonal(0), p.Q.Dot(0, []float64{0, 1}), p.Q.Diagonal(1)}
	spread := slices.Max(samples.objective) - slices.Min(samples.objective)
	path := g.sides.centralPath(point{p.Cost[0], p.Cost[1]}, q, start, spread)
	if len(path) > 1 {
		g.stroke(draw.LineStyle{Color: ink, Width: 1.2, Dashes: []vg.Length{4, 3}}, path)
		g.legend = append(g.legend, key{"central path", css(ink), "dashed"})
	}
	return path
}

// drawEllipses skips a centre too close to an earlier one, and reports whether it drew any.
func (g *plane) drawEllipses(centres []point) bool {
	const apart = 0.04 // of the picture
	var ellipses [][]point
	var drawn []point
	size := g.view.size()
	for _, v := range centres {
		crowded := slices.ContainsFunc(drawn, func(w point) bool { return math.Hypot((v.x-w.x)/size.x, (v.y-w.y)/size.y) < apart })
		if ellipse := g.sides.dikinEllipse(v); ellipse != nil && !crowded && len(drawn) < mostEllipses {
			ellipses, drawn = append(ellipses, ellipse), append(drawn, v)
		}
	}
	if len(ellipses) == 0 {
		return false
	}
	g.stroke(draw.LineStyle{Color: colour(1), Width: 1}, ellipses...)
	g.legend = append(g.legend, key{"Dikin ellipses", css(colour(1)), "line"})
	return true
}
