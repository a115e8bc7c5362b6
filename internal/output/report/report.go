// Package report draws a solve as one HTML page that needs no network. The page's
// size does not grow with the model's: tables are cut short, long histories are
// thinned, and patterns are drawn at a fixed resolution.
package report

import (
	"context"
	_ "embed"
	"errors"
	"html/template"
	"io"
	"path/filepath"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/output/result"
)

//go:embed page.html
var pageTemplate string

const (
	tableRows      = 20
	mostWarnings   = 20
	longestWarning = 500
)

// page is what the template shows.
type page struct {
	Title, Model, Version string
	Status                dikin.Status
	Headline              string
	Proof, Warnings       []string
	Sections              []section
}

type section struct {
	Title, Text string
	Figures     []figure
	Tables      []display.Table
}

// figure is an SVG plot or a PNG image.
type figure struct {
	Title, Caption string
	SVG            template.HTML
	Image          template.URL
	Legend         []key
	Large          bool
	Narrow         bool // four to a row
}

// key is an entry of a legend.
type key struct {
	Name   string
	Colour string
	Mark   string // a class of the style sheet: line, dashed, area, ring or dot
}

// Options returns what a solve of p needs so that its report is complete. For a small
// problem that is the iterates, and in a plane no presolve, which would leave none to draw.
func Options(p *dikin.Problem) []dikin.Option {
	const small = 200 // variables and rows
	switch {
	case flatten(p) != nil:
		return []dikin.Option{dikin.WithIterates(), dikin.WithoutPresolve()}
	case len(p.Cost)+max(len(p.RowLower), len(p.RowUpper)) <= small:
		return []dikin.Option{dikin.WithIterates()}
	}
	return nil
}

// Write writes the page for one or more solves of the same problem. The first
// verdict leads, and the plots overlay them all. Once ctx ends, the figures that
// need more computation are left out.
func Write(ctx context.Context, w io.Writer, results ...*result.Result) error {
	if len(results) == 0 {
		return errors.New("there is no solve to report")
	}
	lead := result.Leading(results)
	p, err := inspect.Prepare(lead.Problem)
	if err != nil {
		return err
	}
	// A figure is not worth much more time than the solve had.
	ctx, cancel := context.WithTimeout(ctx, 2*lead.SolveTime+5*time.Second)
	defer cancel()

	content := page{
		Title: display.Name(filepath.Base(lead.File)), Model: result.Describe(lead.Problem), Version: lead.Version,
		Status: lead.Solution.Status, Headline: lead.Headline(), Proof: lead.Proof(), Warnings: shortened(lead.Warnings()),
	}
	way, barrier := planeFigures(ctx, lead, results)
	for _, s := range []section{
		comparison(results),
		{Tables: lead.Tables(tableRows), Figures: way},
		{Title: "The barrier", Figures: barrier},
		neighbourhoods(results),
		progress(results),
		times(lead, results),
		magnitudes(p),
		patterns(ctx, p, lead),
	} {
		if len(s.Figures)+len(s.Tables) > 0 {
			content.Sections = append(content.Sections, s)
		}
	}
	return content.write(w)
}

func (content page) write(w io.Writer) error {
	layout, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return layout.Execute(w, content)
}

func shortened(warnings []string) (lines []string) {
	for k, warning := range warnings {
		if k == mostWarnings {
			return append(lines, "and "+display.Integer(len(warnings)-k)+" more")
		}
		lines = append(lines, display.Shortened(warning, longestWarning))
	}
	return lines
}

func comparison(results []*result.Result) section {
	if len(results) == 1 {
		return section{}
	}
	t := display.Table{
		Title:   "The methods",
		Columns: append(display.Words("method", "status"), display.Numbers("objective", "iterations", "time", "worst error")...),
	}
	for _, r := range results {
		s := r.Solution
		t.Add(r.MethodName(), string(s.Status), r.Objective(), display.Integer(s.Iterations),
			display.Duration(r.SolveTime), display.Number(core.Accuracy(s.Accuracy).Worst(), 2))
	}
	return section{Tables: []display.Table{t}}
}
