package display

import (
	"fmt"
	"math"
	"strconv"
	"time"
)

// Number returns v to the given significant digits, without an exponent where that is short.
func Number(v float64, digits int) string {
	switch size := math.Abs(v); {
	case v == 0:
		return "0"
	case math.IsNaN(v):
		return "unknown"
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	case size >= math.Pow10(digits) && size < 1e12:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// AppendExact appends the shortest decimal that reads back as v, or absent if v is not finite.
func AppendExact(b []byte, v float64, absent string) []byte {
	switch size := math.Abs(v); {
	case v == 0:
		return append(b, '0')
	case size >= 1e-4 && size < 1e15:
		return strconv.AppendFloat(b, v, 'f', -1, 64)
	case size <= math.MaxFloat64:
		return strconv.AppendFloat(b, v, 'e', -1, 64)
	}
	return append(b, absent...)
}

// Float is a number that encoding/json writes as null when it is not finite.
type Float float64

// MarshalJSON implements json.Marshaler.
func (f Float) MarshalJSON() ([]byte, error) { return AppendExact(nil, float64(f), "null"), nil }

// Integer returns a count with commas between its thousands.
func Integer[N int | int64](n N) string {
	s := strconv.FormatInt(int64(n), 10)
	for at := len(s) - 3; at > 0; at -= 3 {
		s = s[:at] + "," + s[at:]
	}
	return s
}

// Count returns "1 row" or "2,000 rows".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Integer(n) + " " + noun
}

// Duration returns d to about three digits.
func Duration(d time.Duration) string {
	switch s := d.Seconds(); {
	case s < 0.001:
		return fmt.Sprintf("%.2f ms", 1000*s)
	case s < 0.9995:
		return fmt.Sprintf("%.3g ms", 1000*s)
	case s < 100:
		return fmt.Sprintf("%.3g s", s)
	default:
		return fmt.Sprintf("%.0f s", s)
	}
}
