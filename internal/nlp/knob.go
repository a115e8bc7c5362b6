package nlp

import (
	"os"
	"strconv"

"github.com/dikin-solver/dikin/internal/smooth"
)

func knob(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("N_"+name), 64); err == nil {
		return v
	}
	return value
}

func init() { smooth.Depth = int(knob("DEPTH", 2)) }

var trace = knob("TRACE", 0) > 0
