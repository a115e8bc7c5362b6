package memory

import "golang.org/x/sys/unix"

// adviseLargePages reports whether the system took the advice.
func adviseLargePages(b []byte) bool { return unix.Madvise(b, unix.MADV_HUGEPAGE) == nil }
