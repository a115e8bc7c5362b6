package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// PeekSize is how much of a file can be looked at before it is read.
const PeekSize = 32 << 10

// Open returns what r holds: decompressed, without a byte order mark, and with
// UTF-16 and UTF-32 turned into UTF-8. All is told from the content. asSaved says
// that there was nothing to decompress or turn.
func Open(r io.Reader) (text *bufio.Reader, asSaved bool, err error) {
	saved := &counter{Reader: r}
	in := bufio.NewReaderSize(saved, PeekSize)
	for depth := 0; ; depth++ {
		head, err := in.Peek(8)
		if err != nil && err != io.EOF {
			return nil, false, err
		}
		codec := codecOf(head)
		if codec == nil {
			text, err = decode(in, head)
			return text, depth == 0 && text == in, err
		}
		if depth == maxNesting {
			return nil, false, fmt.Errorf("the file is compressed more than %d times over, which is the limit", maxNesting)
		}
		plain, err := codec.open(in)
		if err != nil {
			return nil, false, codec.damaged(err)
		}
		in = bufio.NewReaderSize(&expansion{plain: plain, codec: codec, saved: saved}, PeekSize)
	}
}

type codec struct {
	name, magic  string
	maxExpansion int64
	open         func(io.Reader) (io.Reader, error)
}

var codecs = [...]codec{
	{"gzip", "\x1f\x8b", maxGzipExpansion, func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
	{"bzip2", "BZh", maxExpansion, func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{"xz", "\xfd7zXZ\x00", maxExpansion, func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) }},
	{"zstd", "\x28\xb5\x2f\xfd", maxExpansion, openZstd},
	{"zstd", "\x50\x2a\x4d\x18", maxExpansion, openZstd}, // the skippable frame that pzstd begins with
}

// openZstd starts no goroutine, so the decoder needs no closing.
func openZstd(r io.Reader) (io.Reader, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

func codecOf(head []byte) *codec {
	for i := range codecs {
		if bytes.HasPrefix(head, []byte(codecs[i].magic)) {
			return &codecs[i]
		}
	}
	return nil
}

func (c *codec) damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF {
		return fmt.Errorf("the %s data is truncated", c.name)
	}
	return fmt.Errorf("the %s data cannot be read: %w", c.name, err)
}

type counter struct {
	io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	return n, err
}

// expansion passes on a decompressor's output, up to maxExpansion times the saved
// bytes. Its first error stays, so that one met while peeking is not lost.
type expansion struct {
	plain io.Reader
	codec *codec
	saved *counter
	bytes int64
	err   error
}

func (e *expansion) Read(p []byte) (n int, err error) {
	if e.err != nil {
		return 0, e.err
	}
	n, e.err = e.plain.Read(p)
	e.bytes += int64(n)
	switch {
	case e.bytes > freeOutput && e.bytes > e.codec.maxExpansion*e.saved.bytes:
		e.err = fmt.Errorf("the %s data expands more than %d times, which is the limit; if it is a model, decompress it first", e.codec.name, e.codec.maxExpansion)
	case e.err != nil && e.err != io.EOF:
		e.err = e.codec.damaged(e.err)
	}
	return n, e.err
}

// decode tells the encoding from the byte order mark, or else from where the
// zero bytes of the first characters stand.
func decode(in *bufio.Reader, head []byte) (*bufio.Reader, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeros := func(at int) bool {
		return len(head) >= 4 && head[at] == 0 && head[at+2] == 0 && head[1-at] != 0 && head[3-at] != 0
	}
	var wide encoding.Encoding
	switch {
	case starts("\xef\xbb\xbf"):
		_, err := in.Discard(3)
		return in, err
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeros(1):
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeros(0):
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return in, nil
	}
	return bufio.NewReaderSize(wide.NewDecoder().Reader(in), PeekSize), nil
}
