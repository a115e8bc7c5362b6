package nlp

import (
	"os"
	"strconv"
)

func knob(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("N_"+name), 64); err == nil {
		return v
	}
	return value
}

var trace = knob("TRACE", 0) > 0
