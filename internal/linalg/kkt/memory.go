package kkt

import (
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
)

// CheckMemory returns a *core.MemoryError if the bytes needed exceed the limit,
// or what the machine has.
func CheckMemory(needed, limit int64) error {
	const fitsAnywhere = 64 << 20
	if limit == 0 {
		limit = math.MaxInt
	}
	if needed > fitsAnywhere {
		limit = min(limit, physicalMemory(), containerMemory())
	}
	if needed > limit {
		return &core.MemoryError{Needed: needed, Limit: limit}
	}
	return nil
}

// containerMemory returns the limit of a Linux control group.
func containerMemory() int64 {
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if text, err := os.ReadFile(path); err == nil {
			if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
				return limit
			}
		}
	}
	return math.MaxInt
}
