package report

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/inspect"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// WriteInspection writes a page with the patterns of AAᵀ and its factor under each ordering, and the inspection's tables.
func WriteInspection(ctx context.Context, w io.Writer, p *dikin.Problem, in *inspect.Inspection, file, version string) error {
	// A factor is drawn entry by entry, at about 300 million a second.
	const mostEntries = 2e9
	axes := "Rows run down and columns across, in the order of elimination; a darker cell holds more entries."
	matrices := section{Title: "AAᵀ under each ordering", Text: axes}
	factors := section{Title: "Its Cholesky factor L", Text: "What L has beyond the lower triangle of AAᵀ is fill."}
	for _, o := range in.Orderings {
		if o.Order() == 0 {
			continue
		}
		picture := func(pattern func(visit func(row int, columns []int32) bool), nonzeros int64) figure {
			dots := newRaster(o.Order(), o.Order())
			pattern(func(row int, columns []int32) bool {
				dots.addRow(row, columns)
				return ctx.Err() == nil
			})
			return figure{Title: o.Name, Image: dots.png(), Narrow: true,
				Caption: fmt.Sprintf("%[1]s × %[1]s, %[2]s.", display.Integer(o.Order()), display.Count(nonzeros, "nonzero"))}
		}
		matrices.Figures = append(matrices.Figures, picture(o.MatrixRows, o.MatrixNonzeros()))
		if o.FactorNonzeros <= mostEntries {
			factors.Figures = append(factors.Figures, picture(o.FactorRows, o.FactorNonzeros))
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	content := page{Title: display.Name(filepath.Base(file)), Model: result.Describe(p), Version: version, Status: "plain", Headline: "The model, before a solve"}
	if matrices.Figures != nil {
		content.Sections = []section{matrices, factors}
	}
	content.Sections = append(content.Sections, section{Tables: in.Tables()})
	return content.write(w)
}
