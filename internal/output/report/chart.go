package report

import (
	"fmt"
	"html/template"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/dikin-solver/dikin/internal/output/display"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

func css(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

var ink, grey, rule = rgb(0x1c2530), rgb(0x8793a1), rgb(0xe9edf1)

// colour returns the k-th of a series. The first six are Okabe and Ito's, which the colour-blind can tell apart.
func colour(k int) color.NRGBA {
	palette := [...]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x5e3c99, 0x8c510a, 0x1c2530, 0x99a800, 0xb2182b}
	return rgb(palette[k%len(palette)])
}

// The size of a small figure, in points.
const chartWidth, chartHeight = 290, 190

func lettering() text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}, Handler: plot.DefaultTextHandler}
}

func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = lettering().Font, lettering().Font
		axis.Label.TextStyle.Color, axis.Tick.Label.Color = ink, ink
		axis.Color, axis.Tick.Color, axis.Tick.Length = grey, grey, 4
		axis.Label.Padding, axis.Padding = 4, 0
		axis.Tick.Marker = roundTicks{}
	}
	return p
}

func addGrid(p *plot.Plot, vertical, horizontal bool) {
	grid := &plotter.Grid{}
	if vertical {
		grid.Vertical = draw.LineStyle{Color: rule, Width: 0.6}
	}
	if horizontal {
		grid.Horizontal = draw.LineStyle{Color: rule, Width: 0.6}
	}
	p.Add(grid)
}

// svg returns the plot as an element. vgsvg escapes the text in it.
func svg(p *plot.Plot, width, height vg.Length) template.HTML {
	canvas := vgsvg.New(width, height)
	const margin = 4
	p.Draw(draw.Crop(draw.New(canvas), margin, -margin, margin, -margin))
	var b strings.Builder
	_, _ = canvas.WriteTo(&b) // a Builder does not fail
	_, element, _ := strings.Cut(b.String(), "<svg")
	return template.HTML(`<svg role="img"` + element)
}

// roundTicks marks about five multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct {
	least  float64 // step
	powers bool    // the axis holds logarithms
}

func (r roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 6
	unit := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	step := 10 * unit
	for _, multiple := range []float64{5, 2, 1} {
		if (high-low)/(multiple*unit) <= most {
			step = multiple * unit
		}
	}
	step = max(step, r.least)
	first := math.Ceil(low / step)
	for k := range most + 1 {
		v := (first + float64(k)) * step
		if !(v <= high) {
			break
		}
		label := display.Number(v, 10)
		if r.powers {
			label = power(int(math.Round(v)))
		}
		ticks = append(ticks, plot.Tick{Value: v, Label: label})
	}
	return ticks
}

func power(exponent int) string {
	if exponent >= 0 && exponent <= 2 {
		return "1" + strings.Repeat("0", exponent)
	}
	return "1e" + strconv.Itoa(exponent)
}

// painter is a plot.Plotter written as a function; at maps data to the canvas.
type painter func(c draw.Canvas, at func(point) vg.Point)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	paint(c, func(v point) vg.Point { return vg.Point{X: x(v.x), Y: y(v.y)} })
}

func mapped(at func(point) vg.Point, points []point) []vg.Point {
	line := make([]vg.Point, len(points))
	for k, v := range points {
		line[k] = at(v)
	}
	return line
}

// curve joins points, and marks each if they are few enough to tell apart.
func curve(points []point, c color.Color) painter {
	const mostMarked = 40
	return func(canvas draw.Canvas, at func(point) vg.Point) {
		line := mapped(at, points)
		canvas.StrokeLines(draw.LineStyle{Color: c, Width: 1.4}, canvas.ClipLinesXY(line)...)
		if len(line) <= mostMarked {
			for _, v := range line {
				canvas.DrawGlyph(draw.GlyphStyle{Color: c, Radius: 2.2, Shape: draw.CircleGlyph{}}, v)
			}
		}
	}
}

// bar is a named interval.
type bar struct {
	name     string
	from, to float64
}

// barChart draws the bars from the top down, on an axis from low to high.
func barChart(bars []bar, label string, low, high float64, ticks roundTicks) template.HTML {
	p := newPlot(label, "")
	addGrid(p, true, false)
	var names plot.ConstantTicks
	for k, b := range bars {
		y := -float64(k)
		names = append(names, plot.Tick{Value: y, Label: b.name})
		p.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
			from, to := at(point{b.from, y}), at(point{b.to, y})
			c.StrokeLine2(draw.LineStyle{Color: colour(0), Width: 10}, from.X, from.Y, max(to.X, from.X+1), to.Y)
		}))
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker = low, high, ticks
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.4-float64(len(bars)), 0.6, names
	return svg(p, 1.25*chartWidth, vg.Length(48+18*len(bars)))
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

func stroke(p *plot.Plot, style draw.LineStyle, lines ...[]point) {
	p.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
		var visible [][]vg.Point
		for _, line := range lines {
			visible = append(visible, c.ClipLinesXY(mapped(at, line))...)
		}
		c.SetLineStyle(style)
		c.Stroke(outline(visible))
	}))
}

func fill(p *plot.Plot, tint color.Color, polygons ...[]point) {
	p.Add(painter(func(c draw.Canvas, at func(point) vg.Point) {
		var visible [][]vg.Point
		for _, polygon := range polygons {
			visible = append(visible, c.ClipPolygonXY(mapped(at, polygon)))
		}
		c.SetColor(tint)
		c.Fill(outline(visible))
	}))
}

func mark(v point, shape draw.GlyphDrawer, radius vg.Length) painter {
	return func(c draw.Canvas, at func(point) vg.Point) {
		c.DrawGlyph(draw.GlyphStyle{Color: ink, Radius: radius, Shape: shape}, at(v))
	}
}
