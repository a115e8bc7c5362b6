package family

import "strings"

const (
	separators       = "_.- "
	openers, closers = "[({", "])}"
	ellipsis         = "…"
)

// appendShape appends name without its indices. Where there are brackets they hold
// the indices, and a number outside belongs to the name, but for a serial one after #.
// Elsewhere each number is an index.
func appendShape(shape []byte, name string) []byte {
	bracketed, depth := strings.ContainsAny(name, openers), 0
	for i := 0; i < len(name); i++ {
		switch c := name[i]; {
		case bracketed && strings.IndexByte(openers, c) >= 0:
			if depth++; depth == 1 {
				shape = append(append(shape, c), ellipsis...)
			}
		case depth > 0:
			if strings.IndexByte(closers, c) >= 0 {
				if depth--; depth == 0 {
					shape = append(shape, c)
				}
			}
		case isDigit(c) && (!bracketed || i > 0 && name[i-1] == '#'):
			for i+1 < len(name) && isDigit(name[i+1]) {
				i++
			}
			shape = append(shape, '*')
		default:
			shape = append(shape, c)
		}
	}
	return shape
}

func isBracketed(shape string) bool { return strings.ContainsAny(shape, openers) }

// stem is a shape's first word, and the number of separators after it.
type stem struct {
	word    string
	indices int
}

// stemOf also reports whether a number follows the first word.
func stemOf(shape string) (s stem, numbered bool) {
	skip := 0
	for _, prefix := range []string{"c_e_", "c_l_", "c_u_", "r_l_", "r_u_"} { // Pyomo's mark of a row's sense
		if strings.HasPrefix(shape, prefix) {
			skip = len(prefix)
		}
	}
	end := strings.IndexAny(shape[skip:], separators)
	if end <= 0 || isBracketed(shape) {
		return stem{}, false
	}
	s.word = shape[:skip+end]
	rest := shape[skip+end:]
	for i := range len(rest) {
		if isSeparator(rest[i]) {
			s.indices++
		}
	}
	return s, strings.HasPrefix(rest[1:], "*")
}

// mostNamesakes is how many declarations may begin with one word, as max_power_1 and
// max_ramp_1 do. More shapes than that are one declaration, as in ship_Bonn_Köln.
const mostNamesakes = 8

// joinWordIndices returns the family of each shape, and the first shape of each family.
// Shapes of one stem are joined if they are many, or if a word in one stands where
// another has a number, as in up_all_7 and up_3_7.
func joinWordIndices(shapes []string) (familyOf []int, firstShapes []string) {
	namesakes, numbered := map[stem]int{}, map[stem]bool{}
	for _, shape := range shapes {
		if s, hasNumber := stemOf(shape); s.word != "" {
			namesakes[s]++
			numbered[s] = numbered[s] || hasNumber
		}
	}
	familyOf = make([]int, len(shapes))
	joined := map[stem]int{}
	for k, shape := range shapes {
		familyOf[k] = len(firstShapes)
		s, _ := stemOf(shape)
		if namesakes[s] > mostNamesakes || numbered[s] && strings.Contains(shape, "*") {
			if family, known := joined[s]; known {
				familyOf[k] = family
				continue
			}
			joined[s] = familyOf[k]
		}
		firstShapes = append(firstShapes, shape)
	}
	return familyOf, firstShapes
}
