//go:build !windows && (!unix || aix || solaris)

package filelock

import "sync"

// held has the paths that are locked. These systems lack flock, so only goroutines take turns.
var held sync.Map

func try(path string) (unlock func(), _ error) {
	if _, busy := held.LoadOrStore(path, true); busy {
		return nil, errBusy
	}
	return func() { held.Delete(path) }, nil
}
