//go:build !purego

package bytefilter

import "unsafe"

// endsInPage reports whether a kernel that reads so many bytes from a text's start stays in the
// memory page of its last byte, where reading cannot fault.
func endsInPage(text []byte, read int) bool {
	const page = 4096 // or a multiple of it
	start := uintptr(unsafe.Pointer(unsafe.SliceData(text)))
	return len(text) > 0 && (start+uintptr(len(text)-1))/page == (start+uintptr(read-1))/page
}
