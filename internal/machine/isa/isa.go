// Package isa says which kernels the processor can run. The environment variable
// DIKIN_KERNEL (avx2 or go) asks for a lower instruction set.
package isa

import (
	"os"
	"runtime"

	"golang.org/x/sys/cpu"
)

// Set names a family of kernels; each includes those before it.
type Set int

// The sets.
const (
	Portable Set = iota
	Vector       // AVX2 with FMA, or NEON
	Wide         // AVX-512
)

// InUse is the best that the processor has and the environment allows.
var InUse = min(supported(), requested())

func supported() Set {
	switch {
	case runtime.GOARCH == "arm64":
		return Vector
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Portable
	case cpu.X86.HasAVX512F:
		return Wide
	}
	return Vector
}

func requested() Set {
	switch os.Getenv("DIKIN_KERNEL") {
	case "go":
		return Portable
	case "avx2":
		return Vector
	}
	return Wide
}
