//go:build unix

package mapping

import (
	"math/bits"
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

// remap puts a file on a closed region, and reports whether it could.
func (r *region) remap(file *os.File) bool {
	_, err := unix.MmapPtr(int(file.Fd()), 0, unsafe.Pointer(&r.data[0]), uintptr(len(r.data)), unix.PROT_READ, unix.MAP_FIXED|unix.MAP_SHARED)
	if err != nil {
		_ = r.revoke() // a failure may have left a hole
	}
	return err == nil
}

// roomFor rounds a size up by at most an eighth, so that the region also fits the
// file's next editions. What lies past the file is never read.
func roomFor(size int) int {
	step := 1 << max(16, bits.Len(uint(size))-4)
	return max(size, (size+step-1)&^(step-1))
}
