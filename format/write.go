package format

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/dikin-solver/dikin/internal/format/conic"
	"github.com/dikin-solver/dikin/internal/format/lp"
	"github.com/dikin-solver/dikin/internal/format/mps"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
)

// Write writes the problem in f so that it reads back the same. A name that the
// format cannot hold is changed, and a comment in the file says so. Another warns
// of a bound of 1e20 or more, which is infinite in a file. MPS and LP hold quadratic
// rows, NL any nonlinear part from a model or a file, and CBF and SDPA cones. Those three have no names.
// If f cannot be written, nothing is.
func Write(w io.Writer, f *File, kind Kind) error {
	switch kind {
	case MPS:
		return mps.Write(w, (*source.File)(f))
	case LP:
		return lp.Write(w, (*source.File)(f))
	case NL:
		return writeNL(w, f)
	case CBF:
		return conic.WriteCBF(w, (*source.File)(f))
	case SDPA:
		return conic.WriteSDPA(w, (*source.File)(f))
	}
	return fmt.Errorf("%q is not a format that can be written: those are %q, %q, %q, %q and %q", kind, MPS, LP, NL, CBF, SDPA)
}

// WriteFile is [Write] to a file, whose name ends in .mps, .qps, .lp, .nl, .cbf or .dat-s, and then
// in .gz, .xz or .zst to compress it. The file is replaced only once the whole
// of it is written. An .nl file gets its names in .row and .col files beside it. An error is an [*Error].
func WriteFile(path string, f *File) error {
	rest, compression := splitCompression(path)
	kind := map[string]Kind{".mps": MPS, ".qps": MPS, ".lp": LP, ".nl": NL, ".cbf": CBF, ".dat-s": SDPA}[strings.ToLower(filepath.Ext(rest))]
	if kind == "" {
		return located(path, errors.New("the name must end in .mps, .qps, .lp, .nl, .cbf or .dat-s, and may add .gz, .xz or .zst"))
	}
	err := atomicfile.Write(path, func(w io.Writer) error {
		if compression == "" {
			return Write(w, f, kind)
		}
		packed, err := compressor(w, compression)
		if err != nil {
			return err
		}
		err = Write(packed, f, kind)
		if closing := packed.Close(); err == nil {
			err = closing
		}
		return err
	})
	if err == nil && kind == NL {
		return writeNames(strings.TrimSuffix(rest, filepath.Ext(rest)), f)
	}
	if cause := errors.Unwrap(err); cause != nil && strings.HasPrefix(err.Error(), path+": ") {
		err = fmt.Errorf("cannot be written: %w", cause) // without the name a second time
	}
	if err != nil {
		return located(path, err)
	}
	return nil
}

func compressor(w io.Writer, extension string) (io.WriteCloser, error) {
	switch extension {
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".xz":
		return xz.NewWriter(w)
	case ".zst":
		return zstd.NewWriter(w)
	}
	return nil, errors.New("bzip2 is read but not written; use .gz, .xz or .zst")
}
