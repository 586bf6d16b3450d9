// Package filelock lets processes take turns at a short task. The system holds the lock, so
// it ends with its process, even a killed one. The lock's file exists only during a turn, or
// from a kill until the next turn.
package filelock

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// patience is how long to wait for a holder, which may have been suspended. Tests lower it.
var patience = time.Minute

// pause is the time between two tries. A call that waited instead could not be cancelled.
const pause = 5 * time.Millisecond

var errBusy = errors.New("another process holds it")

// Lock waits for the lock at path, and returns the function that releases it. On a file
// system that has no locks, it returns at once.
func Lock(ctx context.Context, path string) (unlock func(), err error) {
	for deadline := time.Now().Add(patience); ; {
		if unlock, err = try(path); !errors.Is(err, errBusy) {
			return unlock, err
		}
		if time.Now().After(deadline) {
			return nil, fmt.Errorf("waited %v for the lock %s: %w; end that process, or remove the file if there is none", patience, path, err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}
