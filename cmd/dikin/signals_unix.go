//go:build unix

package main

import (
	"os"
	"syscall"
)

var brokenPipe, hangUp os.Signal = syscall.SIGPIPE, syscall.SIGHUP
