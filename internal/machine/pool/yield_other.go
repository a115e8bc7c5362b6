//go:build !linux

package pool

func yieldProcessor() {}
