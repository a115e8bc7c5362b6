package report

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/classic"
)

// The size of a figure that is half a row wide, in points.
const pictureWidth, pictureHeight = 320, 270

func (f *flat) analyticCentre(ctx context.Context) (centre point, exists bool) {
	x, err := classic.AnalyticCentre(ctx, f.given)
	if err != nil {
		return centre, false
	}
	return point{x[0], x[1]}, true
}

// reach returns the points of a bounded convex region that lie farthest along each axis.
func (f *flat) reach(ctx context.Context) (points []point) {
	for _, cost := range [][]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
		p := *f.given
		p.Cost, p.Q, p.Nonlinear = cost, nil, rowsAlone{p.Nonlinear}
		if s, err := dikin.Solve(ctx, &p, dikin.WithTolerance(1e-4)); err == nil && s.Status == dikin.Optimal {
			points = append(points, point{s.Values[0], s.Values[1]})
		}
	}
	return points
}

// rowsAlone has the rows of a nonlinear problem, without its objective.
type rowsAlone struct{ dikin.Nonlinear }

func (rowsAlone) Objective([]float64) float64    { return 0 }
func (rowsAlone) Gradient(_, gradient []float64) { clear(gradient) }

// centralPath returns its points for a falling τ, as far as they can be found. The
// objective varies by about spread over the picture.
func (f *flat) centralPath(ctx context.Context, spread float64) (path []point) {
	const first, last, factor = 1e2, 1e-5, 0.8
	for tau := first * spread; tau > last*spread; tau *= factor {
		x, _, err := classic.CentralPoint(ctx, f.given, tau)
		if err != nil {
			break
		}
		path = append(path, point{x[0], x[1]})
	}
	return path
}

// barrierFigures takes the analytic centre, if there is one.
func (s *scene) barrierFigures(view box, centres ...point) (figures []figure) {
	heights := levels(s.samples.barrier)
	if len(heights) < 2 { // there is no interior, or nothing bounds it
		return nil
	}
	g := s.newPlane(view)
	// The highest curve lies closer to the boundary than the samples resolve.
	g.drawContours(s.samples.barrier, heights[:len(heights)-1], colour(2), "equal barrier")
	g.drawConstraints(false)
	g.drawCentralPath()
	for _, centre := range centres {
		g.drawCentre(centre)
		figures = s.ellipseFigure(centre)
	}
	return slices.Insert(figures, 0, figure{Title: "The barrier's level curves", SVG: svg(g.Plot, pictureWidth, pictureHeight), Legend: g.legend,
		Caption: "The barrier −Σ ln(slack) is least at the analytic centre, and rises without end towards the boundary. " +
			"The central path meets each curve where that touches a curve of equal objective."})
}

func (g *plane) drawCentre(centre point) {
	g.Add(mark(centre, draw.CircleGlyph{}, 3))
	g.legend = append(g.legend, key{"analytic centre", css(ink), "dot"})
}

// ellipseFigure is for linear constraints alone.
func (s *scene) ellipseFigure(centre point) []figure {
	inner := s.sides.dikinEllipse(centre)
	if s.problem.Nonlinear != nil || inner == nil {
		return nil
	}
	m := len(s.sides)
	var outer []point
	for _, v := range inner {
		outer = append(outer, centre.plus(float64(m), v.plus(-1, centre)))
	}
	g := s.newPlane(boxAround(outer).grown(0.05))
	stroke(g.Plot, draw.LineStyle{Color: grey, Width: 1}, append(slices.Clip(g.region), g.region[:min(1, len(g.region))]...))
	stroke(g.Plot, draw.LineStyle{Color: colour(1), Width: 1.2}, inner)
	stroke(g.Plot, draw.LineStyle{Color: colour(1), Width: 1.2, Dashes: []vg.Length{4, 3}}, outer)
	g.legend = append(g.legend, key{"Dikin ellipse", css(colour(1)), "line"}, key{fmt.Sprintf("the same, %d times as large", m), css(colour(1)), "dashed"})
	g.drawCentre(centre)
	return []figure{{Title: "The Dikin ellipse and its scaled twin", SVG: svg(g.Plot, pictureWidth, pictureHeight), Legend: g.legend,
		Caption: fmt.Sprintf("At the analytic centre the ellipse lies within the region. Scaled by the number of inequalities, %d, it holds the region.", m)}}
}
