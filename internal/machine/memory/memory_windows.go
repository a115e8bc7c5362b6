package memory

import (
	"math"
	"unsafe"

	"golang.org/x/sys/windows"
)

func physicalMemory() int64 {
	// The layout of MEMORYSTATUSEX.
	var status struct {
		length, _ uint32
		total     uint64
		_         [6]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return math.MaxInt
	}
	return int64(status.total)
}
