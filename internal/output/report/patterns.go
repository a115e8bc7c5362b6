package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/output/result"
)

func patterns(ctx context.Context, p *core.Problem, r *result.Result) section {
	s := section{Title: "Sparsity"}
	a, q, err := inspect.Patterns(ctx, p)
	if err != nil {
		return s
	}
	titles := [2]string{"The constraint matrix A", "The quadratic costs Q"}
	if p.Nonlinear != nil {
		titles = [2]string{"The Jacobian", "The Hessian"}
	}
	for k, matrix := range []*core.Matrix{a, q} {
		if matrix.Nonzeros() > 0 {
			s.Figures = append(s.Figures, matrixFigure(titles[k], matrix))
		}
	}
	if r.Method == "" && r.Solution.Status != dikin.MemoryLimit {
		s.Figures = append(s.Figures, factorFigure(ctx, p, Options(r.Problem))...)
	}
	return s
}

func matrixFigure(title string, a *core.Matrix) figure {
	dots := newRaster(a.Rows, a.Columns)
	for j := range a.Columns {
		rows, _ := a.Column(j)
		dots.add(j, rows)
	}
	caption := fmt.Sprintf("%s × %s, %s.", display.Integer(a.Rows), display.Integer(a.Columns), display.Count(a.Nonzeros(), "nonzero"))
	return figure{Title: title, Caption: caption, Image: dots.png()}
}

// factorFigure repeats the analysis, which a solution does not keep. There is no
// figure if nothing is left to factor, if the system is factored by blocks, or if ctx ends first.
func factorFigure(ctx context.Context, p *core.Problem, options []dikin.Option) []figure {
	settings, err := core.Gather(options)
	if err != nil {
		return nil
	}
	forecast, err := inspect.Predict(ctx, p, settings)
	if err != nil || forecast.System == nil || forecast.System.Plan == nil || forecast.System.Schur {
		return nil
	}
	analysis, err := forecast.System.Plan.Analyse(ctx)
	if err != nil {
		return nil
	}
	dots := newRaster(forecast.System.Order, forecast.System.Order)
	analysis.Pattern(dots.add)
	caption := "Of " + forecast.System.String() + "."
	if forecast.Presolve != nil {
		caption = "After presolve, of " + forecast.System.String() + "."
	}
	return []figure{{Title: "The factor L", Caption: caption, Image: dots.png()}}
}

// raster counts a matrix's entries in a grid of cells.
type raster struct {
	rows, columns int // of the matrix
	height, width int // in cells
	counts        []int64
}

const (
	mostCells   = 240 // along a side
	mostPixels  = 3 * mostCells
	largestCell = 32 // in pixels
	shades      = 16
)

func newRaster(rows, columns int) *raster {
	r := &raster{rows: rows, columns: columns, height: min(rows, mostCells), width: min(columns, mostCells)}
	r.counts = make([]int64, r.height*r.width)
	return r
}

func (r *raster) add(column int, rows []int32) {
	cells, scale := r.counts[int64(column)*int64(r.width)/int64(r.columns)*int64(r.height):], float64(r.height)/float64(r.rows)
	for _, i := range rows {
		cells[int((float64(i)+0.5)*scale)]++
	}
}

func (r *raster) addRow(row int, columns []int32) {
	cell, scale := int(int64(row)*int64(r.height)/int64(r.rows)), float64(r.width)/float64(r.columns)
	for _, j := range columns {
		r.counts[int((float64(j)+0.5)*scale)*r.height+cell]++
	}
}

// shading returns white, and then ever stronger tints.
func shading() color.Palette {
	palette, full := color.Palette{color.White}, colour(0)
	for k := range shades {
		const faintest = 0.35
		strength := faintest + (1-faintest)*float64(k)/(shades-1)
		mix := func(v uint8) uint8 { return uint8(255 - strength*float64(255-v)) }
		palette = append(palette, color.NRGBA{mix(full.R), mix(full.G), mix(full.B), 0xff})
	}
	return palette
}

// cellSize returns a cell's pixels: the matrix's own shape, but not too flat or thin to see.
func (r *raster) cellSize() (width, height int) {
	longest := max(r.rows, r.columns)
	pixels := func(length, cells int) int {
		share := max(float64(length)/float64(longest), 1.0/3)
		return min(max(int(share*mostPixels)/cells, 1), largestCell)
	}
	return pixels(r.columns, r.width), pixels(r.rows, r.height)
}

// png returns a data URL. A cell darkens with the logarithm of its count, and one entry is enough to see.
func (r *raster) png() template.URL {
	width, height := r.cellSize()
	gap := min(width, height) / 12 // large cells stand apart
	picture := image.NewPaletted(image.Rect(0, 0, r.width*width+gap, r.height*height+gap), shading())
	most := math.Log1p(float64(slices.Max(r.counts)))
	for cell, count := range r.counts {
		if count == 0 {
			continue
		}
		shade := 1 + uint8((shades-1)*math.Log1p(float64(count))/most)
		for y := gap; y < height; y++ {
			for x := gap; x < width; x++ {
				picture.SetColorIndex(cell/r.height*width+x, cell%r.height*height+y, shade)
			}
		}
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // a Buffer does not fail
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes()))
}
