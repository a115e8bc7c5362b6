package source

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/dikin-solver/dikin/internal/core"
)

// exactPowers are the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// Number parses a decimal number, correctly rounded. The exponent may be marked
// by Fortran's D, and "inf", "infinity" and C's hexadecimal floats are numbers.
// NaN is not.
func Number(word []byte) (float64, bool) {
	sign := 1.0
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		if word[0] == '-' {
			sign = -1
		}
		word = word[1:]
	}
	var mantissa uint64
	i, exponent := 0, 0
	for ; i < len(word) && word[i]-'0' <= 9; i++ {
		mantissa = 10*mantissa + uint64(word[i]-'0')
	}
	digits := i
	if i < len(word) && word[i] == '.' {
		for i++; i < len(word) && word[i]-'0' <= 9; i++ {
			mantissa = 10*mantissa + uint64(word[i]-'0')
			exponent--
		}
		digits -= exponent
	}
	if digits == 0 {
		return sign * math.Inf(1), Is(word, "inf") || Is(word, "infinity")
	}
	if i == 1 && len(word) > 2 && word[0] == '0' && word[1]|' ' == 'x' {
		v, ok := hexadecimal(word)
		return sign * v, ok
	}
	if i < len(word) {
		written, ok := exponentOf(word[i+1:])
		if mark := word[i] | ' '; !ok || mark != 'e' && mark != 'd' {
			return 0, false
		}
		exponent += written
	}
	// Two exact numbers have a correctly rounded product and quotient (Clinger 1990).
	if digits <= 19 && mantissa <= 1<<53 && max(exponent, -exponent) < len(exactPowers) {
		if exponent < 0 {
			return sign * float64(mantissa) / exactPowers[-exponent], true
		}
		return sign * float64(mantissa) * exactPowers[exponent], true
	}
	if i < len(word) && word[i]|' ' == 'd' {
		word = bytes.Clone(word)
		word[i] = 'e'
	}
	v, _ := strconv.ParseFloat(string(word), 64) // the syntax is sound, and overflow gives infinity
	return sign * v, true
}

// hexadecimal parses C's exact notation, such as 0x1.8p+1 for 3, which a program
// can write much faster than decimals.
func hexadecimal(word []byte) (float64, bool) {
	const mantissaEnd = len("0x1.0000000000000")
	if len(word) > mantissaEnd && string(word[2:4]) == "1." && word[mantissaEnd] == 'p' {
		var fraction uint64
		var all byte
		for _, c := range word[4:mantissaEnd] {
			fraction, all = fraction<<4|uint64(hexDigits[c]), all|hexDigits[c]
		}
		const bias = 1023
		if exponent, ok := exponentOf(word[mantissaEnd+1:]); ok && all < 16 && -bias < exponent && exponent <= bias {
			return math.Float64frombits(uint64(exponent+bias)<<52 | fraction), true
		}
	}
	v, err := strconv.ParseFloat(string(word), 64)
	return v, err == nil
}

// hexDigits has the value of each digit, and 255 for other bytes.
var hexDigits = func() (values [256]byte) {
	for c := range values {
		values[c] = byte(bytes.IndexByte([]byte("0123456789abcdef"), byte(c)))
	}
	return values
}()

func exponentOf(digits []byte) (int, bool) {
	if len(digits) == 0 {
		return 0, false
	}
	sign := 1
	switch digits[0] {
	case '-':
		sign, digits = -1, digits[1:]
	case '+':
		digits = digits[1:]
	}
	exponent := 0
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		exponent = min(10*exponent+int(c-'0'), 100*MaxLine)
	}
	return sign * exponent, len(digits) > 0
}

// NotANumber explains why Number refused word.
func NotANumber(word []byte) error {
	if _, ok := Number(bytes.Replace(word, []byte(","), []byte("."), 1)); ok {
		return fmt.Errorf("%s is not a number; write decimals with a point, and no separator for thousands", Quote(word))
	}
	return fmt.Errorf("%s is not a number", Quote(word))
}

// AsBound returns v, or infinity if v is so large that it stands for that.
func AsBound(v float64) float64 {
	if math.Abs(v) >= core.Infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}

// AppendNumber appends the shortest text that reads back as v, with 1e+30 for infinity.
func AppendNumber(text []byte, v float64) []byte {
	switch {
	case math.IsInf(v, 0):
		v = math.Copysign(core.Infinity, v)
	case v == math.Trunc(v) && math.Abs(v) < 1e9:
		return strconv.AppendInt(text, int64(v), 10)
	}
	return strconv.AppendFloat(text, v, 'g', -1, 64)
}
