package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
)

// Place is where a path leads.
type Place struct {
	// Path has no links, and need not exist.
	Path string
	// IsStream says that it cannot be replaced: it is a device, a pipe, or a
	// descriptor that the process was given, such as /dev/stdout, whatever is behind that.
	IsStream bool

	standard *os.File // stdout or stderr, if it is one
}

// Locate follows the links of path, also one that leads to no file yet.
func Locate(path string) Place {
	const mostLinks = 40 // as in Linux; past that, opening the path reports the loop
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil || name == "" {
			break
		}
		if path = filepath.Join(folder, name); holdsDescriptors(folder) {
			return Place{path, true, map[string]*os.File{"1": os.Stdout, "2": os.Stderr}[name]}
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	info, err := os.Stat(path)
	return Place{Path: path, IsStream: err == nil && !info.IsDir() && !info.Mode().IsRegular()}
}

func holdsDescriptors(folder string) bool {
	return folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && strings.HasSuffix(folder, "/fd")
}
