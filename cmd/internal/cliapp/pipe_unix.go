//go:build unix

package cliapp

import (
	"errors"
	"os/signal"
	"syscall"
)

// ignoreClosedPipes makes a write to a closed pipe fail instead of killing the
// process, so that deferred clean-up runs.
func ignoreClosedPipes() { signal.Ignore(syscall.SIGPIPE) }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
