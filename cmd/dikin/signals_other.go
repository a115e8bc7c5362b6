//go:build !unix

package main

import "os"

var brokenPipe, hangUp os.Signal
