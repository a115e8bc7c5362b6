// Package tune reads trial values of constants from the environment.
package tune

import (
	"os"
	"strconv"
)

// F returns the trial value of a constant.
func F(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return value
}

// Debug turns on traces.
var Debug = F("DEBUG", 0)
