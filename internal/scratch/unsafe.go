package scratch

import "unsafe"

// Element is what a buffer can be viewed as: integers in the machine's byte order.
type Element interface {
	~uint32 | ~uint64 | ~int64 | ~[2]uint32
}

// View returns a buffer's content as elements.
func View[T Element](b *Buffer) []T {
	var element T
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(b.Bytes))), len(b.Bytes)/int(unsafe.Sizeof(element)))
}

// Lengthen extends a buffer to at least n elements and returns them all.
func Lengthen[T Element](b *Buffer, n int64) ([]T, error) {
	var element T
	if more := n*int64(unsafe.Sizeof(element)) - int64(len(b.Bytes)); more > 0 {
		if _, err := b.Extend(more); err != nil {
			return nil, err
		}
	}
	return View[T](b), nil
}
