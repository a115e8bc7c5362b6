package source

// The limits on a file, which docs/formats.md states. Each is far above what a
// real model needs.
const (
	// MaxLine is the longest line in bytes, or the longest word where lines may be cut.
	MaxLine = 1 << 20
	// MaxName is the longest name, in bytes.
	MaxName = 1 << 14
	// MaxNames is the most rows, and the most columns.
	MaxNames = 500_000_000
	// MaxIdle is the longest run of blank lines and comments, in bytes.
	MaxIdle = 32 << 20

	maxNesting       = 3         // layers of compression
	maxExpansion     = 1000      // bytes out for each byte in
	maxGzipExpansion = 250       // the same for gzip, which can hardly reach 1000 at all
	freeOutput       = 16 << 20  // bytes that may come out at any expansion
	maxWindow        = 128 << 20 // bytes of history that a zstd frame may ask for
)
