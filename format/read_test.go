package format

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/dikin-solver/dikin/internal/format/source"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func compressed(extension string, text []byte) []byte {
	var packed bytes.Buffer
	w := must(compressor(&packed, extension))
	must(w.Write(text))
	must(0, w.Close())
	return packed.Bytes()
}

// ways are how people save files.
func ways() map[string]func([]byte) []byte {
	replacing := func(from, to string) func([]byte) []byte {
		return func(text []byte) []byte { return bytes.ReplaceAll(text, []byte(from), []byte(to)) }
	}
	in := func(e encoding.Encoding) func([]byte) []byte {
		return func(text []byte) []byte { return must(e.NewEncoder().Bytes(text)) }
	}
	utf16 := in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	return map[string]func([]byte) []byte{
		"CRLF": replacing("\n", "\r\n"), "CR": replacing("\n", "\r"), "tabs": replacing(" ", "\t"),
		"no-break spaces": replacing(" ", "\u00a0"), "minus signs": replacing("-", "\u2212"),
		"BOM": in(unicode.UTF8BOM), "Latin-1": in(charmap.ISO8859_1), "UTF-16": utf16,
		"UTF-16 BE": in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)), "UTF-32": in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-16 without BOM": in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"gzip":               func(text []byte) []byte { return compressed(".gz", text) },
		"xz":                 func(text []byte) []byte { return compressed(".xz", text) },
		"zstd":               func(text []byte) []byte { return compressed(".zst", text) },
		"UTF-16 in two gzip": func(text []byte) []byte { return compressed(".gz", compressed(".gz", utf16(text))) },
	}
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	const want = "min -2café; für[3,] +1café; café[0,]"
	for _, text := range []string{
		"\n\nname t\nrows\n n z\n g für\n\ncolumns\n café z -2 für 1\nrhs\n b für 3\nendata\n",
		"\n\nMINIMIZE\n z: -2 café\nSUBJECT TO\n\n für: café\n >= 3\n\n\nEND",
	} {
		for name, save := range ways() {
			f, err := Read(iotest.OneByteReader(bytes.NewReader(save([]byte(text)))), name)
			if err != nil {
				t.Error(err)
			} else if got := describe(t, f); got != want || len(f.Warnings) > 0 {
				t.Errorf("%s: got %s, warnings %q", name, got, f.Warnings)
			}
			_, err = Read(bytes.NewReader(save([]byte(strings.Replace(text, " 3", " 3,5", 1)))), name)
			if at, ok := errors.AsType[*Error](err); !ok || at.Line != 1+strings.Count(text[:strings.Index(text, " 3")], "\n") {
				t.Errorf("%s: the error %v is not on the faulty line", name, err)
			}
		}
	}
}

func TestBzip2(t *testing.T) {
	packed := must(base64.StdEncoding.DecodeString("QlpoOTFBWSZTWateJjYAAARZgAAQQAAQAAYjAEAgADEGTEFMPUeo2hIwpwu5IpwoSFWvExsA"))
	if got := describe(t, must(Read(bytes.NewReader(packed), "f"))); got != "min +2x; x[0,]" {
		t.Error(got)
	}
}

func TestDamagedCompressionIsRefused(t *testing.T) {
	for _, r := range []reading{mpsReadings[0], lpReadings[0]} {
		text := []byte(r.file() + strings.Repeat("\n", 2*source.PeekSize))
		for _, extension := range []string{".gz", ".xz", ".zst"} {
			packed := compressed(extension, text)
			flipped := bytes.Clone(packed)
			flipped[len(packed)-3]++
			for _, damaged := range [][]byte{packed[:len(packed)/2], packed[:len(packed)-1], flipped} {
				if _, err := Read(bytes.NewReader(damaged), "f"); err == nil || !strings.Contains(err.Error(), " data ") {
					t.Errorf("%s: %v", extension, err)
				}
			}
		}
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	checkReadings(t, []reading{
		{"empty", " |\t|", "f: the file is empty", ""},
		{"only a comment", "* note", "f:1: the file ends without ENDATA", ""},
		{"web page", "|<!DOCTYPE html>", "f:2: an MPS file begins with NAME", ""},
		{"zip", "PK\x03\x04", "f: the file is a zip archive", ""},
		{"binary", "\x7fELF\x02\x01\x01\x00", "f: the file is binary", ""},
		{"LFS", "version https://git-lfs.example/spec", "f: the file is a Git LFS pointer", ""},
	})
	if _, err := ReadFile("missing.mps"); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "missing.mps") != 1 {
		t.Error(err)
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestLimits(t *testing.T) {
	forEver := func(head, text string) io.Reader {
		return io.MultiReader(strings.NewReader(head), &endless{text: strings.Repeat(text, 1+4096/len(text))})
	}
	nested := []byte("min x\nend")
	for range 4 {
		nested = compressed(".gz", nested)
	}
	bomb := compressed(".gz", compressed(".gz", slices.Concat([]byte("NAME\n"), bytes.Repeat([]byte("NAME"+strings.Repeat(" ", 999)+"\n"), 20_000))))
	for cause, in := range map[string]io.Reader{
		"f:2: a line is longer than 1 MiB": forEver("NAME\n", "a b "),
		"f:1: a word is longer than 1 MiB": forEver("", "a"),
		"f:2: a word is longer than 1 MiB": forEver("min\n", "a"),
		"longer than 16384 bytes":          strings.NewReader("min " + strings.Repeat("a", source.MaxName+1) + "\nend"),
		"MiB of the file in a row":         forEver("", strings.Repeat(" ", 200)+"\n"),
		"hold no data":                     forEver("min x\n\\", " comment"),
		"compressed more than 3 times":     bytes.NewReader(nested),
		"expands more than 250 times":      bytes.NewReader(bomb),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(in, "f")
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, cause)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 48<<20 {
			t.Errorf("%s: the refusal allocated %d bytes", cause, used)
		}
	}
}

func TestLPLinesHaveNoLimit(t *testing.T) {
	for _, term := range []string{" + 25e-2 x", "+25e-2x"} {
		count := 3 * source.MaxLine / len(term)
		text := "min " + strings.Repeat(term, count) + " \\" + strings.Repeat(" + y", source.MaxLine) + "\nbounds\n x <= y\nend"
		if _, err := Read(strings.NewReader(text), "f"); err == nil || !strings.HasPrefix(err.Error(), "f:3: ") {
			t.Errorf("the error is %v", err)
		}
		f := must(Read(strings.NewReader(strings.Replace(text, "<= y", "<= 1", 1)), "f"))
		if cost := f.Problem.Cost; !slices.Equal(cost, []float64{float64(count) / 4}) {
			t.Errorf("the costs are %v, from %d terms", cost, count)
		}
	}
}

func TestNLTakesItsNamesFromBeside(t *testing.T) {
	const model = "g3 1 1 0\n 1 1 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 1 1\n 0 0\n 0 0 0 0 0\n" +
		"C0\nn0\nO0 0\nn0\nr\n2 3\nb\n2 0\nk0\nJ0 1\n0 1\nG0 1\n0 2\n"
	folder := t.TempDir()
	for name, content := range map[string][]byte{
		"m.nl.gz": compressed(".gz", []byte(model)), "m.row": []byte("need\ncost\n"), "m.col.gz": compressed(".gz", []byte("x\n")),
	} {
		must(0, os.WriteFile(filepath.Join(folder, name), content, 0o600))
	}
	if got := describe(t, must(ReadFile(filepath.Join(folder, "m.nl.gz")))); got != "min +2x; need[3,] +1x; x[0,]" {
		t.Error(got)
	}
	_, err := Read(strings.NewReader(strings.Replace(model, "2 3", "2 three", 1)), "f")
	if err == nil || !strings.HasPrefix(err.Error(), "f:16: ") {
		t.Error(err)
	}
}
