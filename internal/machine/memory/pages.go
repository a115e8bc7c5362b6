package memory

import (
	"runtime"
	"unsafe"
)

// A large page takes one fault where small ones take 512, and one entry of the processor's table of pages.
const largePage = 2 << 20

// Floats is make, on large pages where the system gives them for the asking.
func Floats(n int) []float64 {
	v := make([]float64, n)
	if size := n * int(unsafe.Sizeof(v[0])); size >= 2*largePage {
		adviseLargePages(unsafe.Slice((*byte)(unsafe.Pointer(&v[0])), size))
	}
	return v
}

// PrepareHeap puts the next bytes of the heap on large pages. Faults are a sixth of
// a small solve in a new process. It is for a program's main function, not for a library.
func PrepareHeap(bytes int) {
	if adviseLargePages(make([]byte, bytes)) {
		runtime.GC()
	}
}
