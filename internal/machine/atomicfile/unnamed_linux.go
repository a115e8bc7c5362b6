package atomicfile

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

const descriptors = "/proc/self/fd/"

// createUnnamed reports false where the file system has no such files, or /proc is not there to name one.
func createUnnamed(folder string) (*os.File, bool) {
	if _, err := os.Stat(descriptors); err != nil {
		return nil, false
	}
	file, err := os.OpenFile(folder, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	return file, err == nil
}

func giveName(file *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, descriptors+strconv.Itoa(int(file.Fd())), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}
