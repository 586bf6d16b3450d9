package mapping

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// revoke unmaps the file and reserves its addresses. That takes two steps here,
// and something else may be mapped between them. A reader's result is then
// garbage, so it must check afterwards that it was not closed.
func (r *region) revoke() error {
	address, size := uintptr(unsafe.Pointer(&r.data[0])), uintptr(len(r.data))
	if err := r.unmap(); err != nil {
		return err
	}
	r.reserved, _ = windows.VirtualAlloc(address, size, windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	return nil
}

// release drops its errors: nobody is left to tell.
func (r *region) release() {
	if len(r.data) > 0 {
		_ = r.unmap()
	} else if r.reserved != 0 {
		_ = windows.VirtualFree(r.reserved, 0, windows.MEM_RELEASE)
	}
}

// remap declines: here closed regions only wait for a collection.
func (*region) remap(*os.File) bool { return false }

func roomFor(size int) int { return size }
