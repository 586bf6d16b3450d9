package format

import "unsafe"

// cells views data as byte arrays, which need no alignment and cost one bounds
// check an element.
func cells[T [2]byte | [4]byte | [8]byte](data []byte) []T {
	var cell T
	if len(data) < len(cell) {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/len(cell))
}
