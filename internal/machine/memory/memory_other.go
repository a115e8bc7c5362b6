//go:build !linux && !darwin && !windows

package memory

import (
	"math"
	"runtime"
)

// physicalMemory knows only the address space here.
func physicalMemory() int64 {
	if runtime.GOARCH == "wasm" {
		return 1 << 32
	}
	return math.MaxInt
}
