// Package memory refuses what would not fit, before it is allocated.
package memory

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
)

// Check returns a *Error if the bytes needed exceed the limit,
// or what the machine has.
func Check(needed, limit int64) error {
	const fitsAnywhere = 64 << 20
	if limit == 0 {
		limit = math.MaxInt
	}
	if needed > fitsAnywhere {
		limit = min(limit, physicalMemory(), containerMemory())
	}
	if needed > limit {
		return &Error{Needed: needed, Limit: limit}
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

// Error refuses a factor before it is allocated.
type Error struct{ Needed, Limit int64 }

func (e *Error) Error() string {
	return fmt.Sprintf("the factorisation needs %s of memory, but the limit is %s", Bytes(e.Needed), Bytes(e.Limit))
}

// Bytes formats a size in decimal units.
func Bytes(size int64) string {
	value, unit := float64(size), "B"
	for _, larger := range []string{"kB", "MB", "GB", "TB", "PB"} {
		if value < 999.5 {
			break
		}
		value, unit = value/1000, larger
	}
	return fmt.Sprintf("%.3g %s", value, unit)
}
