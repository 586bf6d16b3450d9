package scratch

import "unsafe"

// View returns a buffer's content as elements in the machine's byte order. T must
// hold no pointers, which no constraint can say.
func View[T any](b *Buffer) []T {
	var element T
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(b.Bytes))), len(b.Bytes)/int(unsafe.Sizeof(element)))
}

// Lengthen extends a buffer to at least n elements and returns them all.
func Lengthen[T any](b *Buffer, n int64) ([]T, error) {
	var element T
	if more := n*int64(unsafe.Sizeof(element)) - int64(len(b.Bytes)); more > 0 {
		if _, err := b.Extend(more); err != nil {
			return nil, err
		}
	}
	return View[T](b), nil
}

// Push appends an element to a buffer.
func Push[T any](b *Buffer, element T) error {
	room, err := b.Extend(int64(unsafe.Sizeof(element)))
	if err == nil {
		*(*T)(unsafe.Pointer(&room[0])) = element
	}
	return err
}
