package format

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dikin-solver/dikin/internal/format/source"
)

// lookalikes are what people hand in by mistake, known by the bytes at an offset.
var lookalikes = [...]struct {
	offset      int
	magic, what string
}{
	{0, "PK\x03\x04", "a zip archive or a spreadsheet; unpack the model from it"},
	{0, "7z\xbc\xaf", "a 7z archive; unpack the model from it"},
	{257, "ustar\x00", "a tar archive; unpack the model from it"},
	{257, "ustar  \x00", "a tar archive; unpack the model from it"},
	{0, "\x1f\x9d", "packed by compress (.Z); unpack it with gunzip"},
	{0, "%PDF", "a PDF document"},
	{0, "{\\rtf", "rich text (RTF); save it as plain text"},
	{0, "version https://git-lfs", "a Git LFS pointer; fetch the model with git lfs pull"},
}

// foreign explains a file that begins as something else does.
func foreign(head []byte) error {
	for _, l := range lookalikes {
		if len(head) > l.offset && bytes.HasPrefix(head[l.offset:], []byte(l.magic)) {
			return errors.New("the file is " + l.what)
		}
	}
	if bytes.IndexByte(head[:min(len(head), 16)], 0) >= 0 {
		return errors.New("the file is binary, and no MPS, LP or .nl model")
	}
	return nil
}

func unknownStart(line int, word []byte) error {
	hint := source.Suggest(word, []string{"NAME", "ROWS", "Minimize", "Maximize"})
	switch {
	case word[0] == '<':
		hint = "; it looks like a web page or XML"
	case bytes.HasPrefix(word, []byte("/*")), bytes.HasPrefix(word, []byte("//")):
		hint = "; lp_solve's own LP format is not read"
	}
	return &source.Error{Line: line, Cause: fmt.Errorf(
		"an MPS file begins with NAME or ROWS, and an LP file with Minimize or Maximize, but this one begins with %s%s", source.Quote(word), hint)}
}
