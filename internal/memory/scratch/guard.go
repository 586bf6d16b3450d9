package scratch

import (
	"fmt"
	"runtime/debug"
)

// Guard runs work, and returns a fault on a mapped file as an error. Reserving
// space does not prevent one on a copy-on-write file system or a failing disk.
func Guard(work func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = fmt.Errorf("a temporary file failed at address %#x; check that its disk has space", cause.Addr())
		default:
			panic(cause) // not ours to handle: a caller's callback, or a bug
		}
	}()
	return work()
}
