package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/result"
)

var wideColour, narrowColour = rgb(0xfbeed5), rgb(0xbfe3d4)

// productPlane draws the n products xⱼsⱼ by two: one of them, u, and the mean v of the others.
// With more than two, u is the least, and the plane is a projection that keeps the central path.
type productPlane struct {
	n            int
	theta, gamma float64
	names        []string
	iterates     [][]point // by solve
}

// neighbourhoods draws the textbook methods whose products were kept.
func neighbourhoods(results []*result.Result) section {
	g := productPlane{theta: parameter(results, "theta", 0.4), gamma: parameter(results, "gamma", 0.1)}
	var distances []series
	for _, r := range results {
		var points []point
		for _, it := range thinned(r.Solution.History) {
			if len(it.Products) >= 2 && it.Phase == "" && floats.Min(it.Products) > 0 {
				g.n, points = len(it.Products), append(points, projectProducts(it.Products))
			}
		}
		g.names, g.iterates = append(g.names, seriesName(r, results)), append(g.iterates, points)
		distances = append(distances, series{seriesName(r, results), r.Solution.History, distance})
	}
	if g.n == 0 {
		return section{}
	}
	longest := slices.MaxFunc(distances, func(a, b series) int { return len(a.history) - len(b.history) }).history
	ends := []dikin.Iteration{longest[0], longest[len(longest)-1]}
	distances = append(distances, series{fmt.Sprintf("θ = %g", g.theta), ends, func(dikin.Iteration) float64 { return g.theta }})
	s := section{Title: "The neighbourhoods of the central path",
		Text:    "On the path all the products xⱼsⱼ equal their mean μ. N₂(θ) asks for ‖XSe − μe‖ ≤ θμ, and N₋∞(γ) for each product to be γμ or more.",
		Figures: []figure{g.figure(false), g.figure(true), lineChart("Distance from the path", "‖XSe − μe‖/μ", true, distances...)}}
	if g.n > 2 {
		s.Text += fmt.Sprintf(" The %d products are drawn by two. That shows exactly who is in N₋∞, but only the shadow of N₂; the distance decides that.", g.n)
	}
	return s
}

func distance(it dikin.Iteration) float64 {
	if d, has := it.Measures[core.Distance]; has {
		return d
	}
	return math.NaN()
}

// parameter returns the first value that a solve was given for key.
func parameter(results []*result.Result, key string, byDefault float64) float64 {
	for _, r := range results {
		for _, setting := range slices.Backward(r.Parameters) {
			name, text, _ := strings.Cut(setting, "=")
			if v, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && strings.TrimSpace(name) == key {
				return v
			}
		}
	}
	return byDefault
}

func projectProducts(products []float64) point {
	u := products[0]
	if len(products) > 2 {
		u = floats.Min(products)
	}
	// The others are not all lost in the rounding of a far larger u.
	return point{u, max(floats.Sum(products)-u, floats.Min(products)) / float64(len(products)-1)}
}

// slope returns v/u where u = share·μ.
func (g productPlane) slope(share float64) float64 {
	n := float64(g.n)
	return (n - share) / ((n - 1) * share)
}

// edges returns the least and the greatest v/u of each neighbourhood.
func (g productPlane) edges() (narrow, wide [2]float64) {
	n := float64(g.n)
	reach := g.theta * math.Sqrt((n-1)/n) // of one product from μ, when the others are equal
	return [2]float64{g.slope(1 + reach), g.slope(1 - reach)}, [2]float64{g.slope(n - (n-1)*g.gamma), g.slope(g.gamma)}
}

// figure has linear axes, as the textbooks do, or logarithmic ones, which have room for more iterates.
func (g productPlane) figure(logarithmic bool) figure {
	const decades, nearZero = 7, 1e-12
	p := newPlot("x₁s₁", "x₂s₂")
	if g.n > 2 {
		p = newPlot("the least product", "the mean of the other products")
	}
	top := 0.0
	for _, v := range slices.Concat(g.iterates...) {
		top = max(top, 1.15*v.x, 1.15*v.y)
	}
	f := figure{Title: "The plane of the products"}
	place, low := func(v point) point { return v }, 0.0
	if logarithmic {
		f.Title, top = "The same, on logarithmic axes", 2*top
		place, low = func(v point) point { return point{math.Log10(v.x), math.Log10(v.y)} }, top/math.Pow10(decades)
		p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{least: 1, powers: true}, roundTicks{least: 1, powers: true}
	}
	from, to := place(point{low, low}), place(point{top, top})
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = from.x, to.x, from.y, to.y
	wedge := func(slopes [2]float64) []point {
		at := func(size, slope float64) point { return place(point{size * min(1, 1/slope), size * min(1, slope)}) }
		near := nearZero * top
		return []point{at(near, slopes[0]), at(top, slopes[0]), to, at(top, slopes[1]), at(near, slopes[1])}
	}
	narrow, wide := g.edges()
	fill(p, wideColour, wedge(wide))
	fill(p, narrowColour, wedge(narrow))
	stroke(p, draw.LineStyle{Color: ink, Width: 1, Dashes: []vg.Length{4, 3}}, []point{from, to})
	f.Legend = []key{{fmt.Sprintf("N₋∞(%g)", g.gamma), css(wideColour), "area"}, {fmt.Sprintf("N₂(%g)", g.theta), css(narrowColour), "area"},
		{"central path", css(ink), "dashed"}}
	for k, iterates := range g.iterates {
		var points []point
		for _, v := range iterates {
			points = append(points, place(v))
		}
		if points != nil {
			p.Add(curve(points, colour(k)))
			f.Legend = append(f.Legend, key{g.names[k], css(colour(k)), "line"})
		}
	}
	f.SVG = svg(p, chartWidth, pictureHeight)
	return f
}
