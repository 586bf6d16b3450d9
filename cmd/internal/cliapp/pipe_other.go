//go:build !unix

package cliapp

import (
	"errors"
	"runtime"
	"syscall"
)

// What Windows reports for a write to a closed pipe.
const (
	errorBrokenPipe = syscall.Errno(109)
	errorNoData     = syscall.Errno(232)
)

// ignoreClosedPipes has nothing to do where there is no SIGPIPE.
func ignoreClosedPipes() {}

func isClosedPipe(err error) bool {
	if runtime.GOOS == "windows" {
		return errors.Is(err, errorBrokenPipe) || errors.Is(err, errorNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}
