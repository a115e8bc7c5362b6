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

// plane is a picture of a problem in two variables.
type plane struct {
	*plot.Plot
	*scene
	view   box
	region []point // of the linear constraints
	legend []key
}

// scene is what the pictures of one problem share.
type scene struct {
	problem *flat
	sides   polyhedron
	samples *field
	path    []point // central
}

func (s *scene) newPlane(view box) *plane {
	p := s.problem
	g := &plane{Plot: newPlot(display.Name(p.VariableName(0)), display.Name(p.VariableName(1))), scene: s, view: view, region: s.sides.within(view)}
	g.X.Min, g.X.Max, g.Y.Min, g.Y.Max = view.low.x, view.high.x, view.low.y, view.high.y
	g.drawRegion()
	return g
}

// planeFigures returns the pictures of a problem that lies in a plane, and nothing for any other.
func planeFigures(ctx context.Context, lead *result.Result, results []*result.Result) (way, barrier []figure) {
	p := flatten(lead.Problem)
	if p == nil {
		return nil, nil
	}
	answer, _ := p.place(lead.Solution.Values)
	s := &scene{problem: p, sides: sidesOf(p.Problem)}
	view := viewOf(s.sides, answer, p.iterates(lead.Solution))
	centre, hasCentre := p.analyticCentre(ctx)
	if p.Nonlinear != nil { // the bounds alone say little of where its region is
		landmarks := append(p.iterates(lead.Solution), answer)
		if hasCentre {
			landmarks = append(landmarks, p.reach(ctx)...)
		}
		view = boxAround(landmarks).grown(0.3)
	}
	if s.samples = sample(ctx, p.Problem, view); s.samples == nil || !view.size().isFinite() {
		return nil, nil
	}
	s.path = p.centralPath(ctx, s.samples.spread())
	if len(results) == 1 && hasCentre {
		barrier = s.barrierFigures(view, centre)
	} else if len(results) == 1 {
		barrier = s.barrierFigures(view)
	}
	return []figure{s.newPlane(view).way(lead, results)}, barrier
}

func (g *plane) way(lead *result.Result, results []*result.Result) figure {
	p := g.problem
	g.drawContours(g.samples.objective, levels(g.samples.objective), levelColour, "equal objective")
	g.drawConstraints(true)
	g.drawCentralPath()
	caption := ""
	if p.cut {
		caption = "The equations leave two degrees of freedom, so the other variables follow from these. " +
			"An iterate that does not yet meet the equations is drawn by these two alone. "
	}
	if p.Nonlinear == nil && len(results) == 1 && g.drawEllipses(append(p.iterates(lead.Solution), g.path[:min(1, len(g.path))]...)) {
		caption += "A Dikin ellipse is the unit ball of the barrier's curvature, here where the central path begins " +
			"and at the iterates inside the region. It never crosses a constraint, and flattens as one comes near."
	}
	for k, r := range results {
		g.Add(curve(p.iterates(r.Solution), colour(k)))
		g.legend = append(g.legend, key{seriesName(r, results), css(colour(k)), "line"})
	}
	if answer, drawable := p.place(lead.Solution.Values); drawable && lead.Solution.Status == dikin.Optimal {
		g.Add(mark(answer, draw.RingGlyph{}, 5))
		g.legend = append(g.legend, key{"optimum", css(ink), "ring"})
	}
	return figure{Title: "The way to the answer", SVG: svg(g.Plot, 520, 380), Legend: g.legend, Caption: caption, Large: true}
}

func seriesName(r *result.Result, results []*result.Result) string {
	if len(results) == 1 {
		return "iterates"
	}
	return r.MethodName()
}

func (g *plane) drawRegion() {
	parts := g.samples.strips()
	if g.problem.Nonlinear == nil && len(g.region) > 0 {
		// A polygon of thousands of edges looks the same with a few hundred.
		var corners []point
		for chunk := range slices.Chunk(g.region, 1+len(g.region)/mostSegments) {
			corners = append(corners, chunk[0])
		}
		parts = [][]point{corners}
	}
	if len(parts) > 0 {
		fill(g.Plot, regionColour, parts...)
		g.legend = append(g.legend, key{"feasible region", css(regionColour), "area"})
	}
}

func (g *plane) drawContours(values, levels []float64, tint color.NRGBA, name string) {
	for _, level := range levels {
		stroke(g.Plot, draw.LineStyle{Color: tint, Width: 0.6}, g.samples.contour(values, level)...)
	}
	g.legend = append(g.legend, key{name, css(tint), "line"})
}

func (g *plane) drawConstraints(labelled bool) {
	style := draw.LineStyle{Color: grey, Width: 1}
	for k, side := range g.sides[:min(len(g.sides), mostLines)] {
		if _, line := side.cut(g.view.corners()); len(line) == 2 {
			closesEquation := k > 0 && g.sides[k-1].name == side.name && g.sides[k-1].limit == -side.limit
			if stroke(g.Plot, style, line); labelled && !closesEquation {
				g.label(side, line)
			}
		}
	}
	for i, values := range g.samples.rows {
		for _, bound := range slices.Compact([]float64{g.problem.RowLower[i], g.problem.RowUpper[i]}) {
			stroke(g.Plot, style, g.samples.contour(values, bound)...)
		}
	}
	g.legend = append(g.legend, key{"constraints", css(grey), "line"})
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

func (g *plane) drawCentralPath() {
	if len(g.path) > 1 {
		stroke(g.Plot, draw.LineStyle{Color: ink, Width: 1.2, Dashes: []vg.Length{4, 3}}, g.path)
		g.legend = append(g.legend, key{"central path", css(ink), "dashed"})
	}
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
	stroke(g.Plot, draw.LineStyle{Color: colour(1), Width: 1}, ellipses...)
	g.legend = append(g.legend, key{"Dikin ellipses", css(colour(1)), "line"})
	return true
}
