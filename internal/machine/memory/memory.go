// Package memory refuses what would not fit, before it is allocated.
//
// A stage predicts its bytes from counts, and asks the solve's [Budget] for them. Nothing
// is measured, so a solve ends the same way whatever else its process holds.
package memory

import (
	"fmt"
	"math"
	"runtime"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// fitsAnywhere is the size up to which the machine is not asked for its own.
const fitsAnywhere = 64 << 20

// Check returns a *Error if a factorisation's bytes exceed the limit, which may be 0,
// or what the machine has.
func Check(needed, limit int64) error {
	if limit == 0 {
		limit = math.MaxInt
	}
	if needed > fitsAnywhere {
		limit = min(limit, Machine())
	}
	if needed > limit {
		return &Error{Needed: needed, Limit: limit}
	}
	return nil
}

// Machine returns the least of the machine's memory and the limits of the control groups around the process.
func Machine() int64 {
	least := uint64(math.MaxInt)
	if runtime.GOARCH == "wasm" {
		least = min(least, 1<<32)
	}
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if limit, err := source(); err == nil {
			least = min(least, limit)
		}
	}
	return int64(least)
}

// Error refuses memory before it is allocated.
type Error struct {
	Needed, Limit int64
	// Stage is what would take the whole solve past its limit, or empty for a factorisation past its own.
	Stage string
}

func (e *Error) Error() string {
	if e.Stage != "" {
		return fmt.Sprintf("with %s the solve needs at least %s of memory, but the limit is %s", e.Stage, Bytes(e.Needed), Bytes(e.Limit))
	}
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
