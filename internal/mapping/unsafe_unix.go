//go:build unix

package mapping

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// revoke replaces the file, in one step, by pages that cannot be read.
func (r *region) revoke() error {
	_, err := unix.MmapPtr(-1, 0, unsafe.Pointer(&r.data[0]), uintptr(len(r.data)),
		unix.PROT_NONE, unix.MAP_FIXED|unix.MAP_PRIVATE|unix.MAP_ANON)
	return os.NewSyscallError("mmap", err)
}

func (r *region) release() { _ = r.unmap() } // nobody is left to tell
