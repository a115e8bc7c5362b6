package pool

import "golang.org/x/sys/unix"

// yieldProcessor lets the system run another thread here. On a busy machine that
// may be the very one that is being waited for.
func yieldProcessor() { unix.RawSyscallNoError(unix.SYS_SCHED_YIELD, 0, 0, 0) }
