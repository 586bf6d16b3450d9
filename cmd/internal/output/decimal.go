package output

import (
	"encoding/binary"
	"slices"
	"strconv"
)

// Decimal formats numbers that tend to be close to the one before, such as
// offsets, by remembering all digits but the last four. The zero value is
// ready to use.
type Decimal struct {
	base   int64 // a multiple of 10,000, spelled by the first count digits
	count  int
	digits [16]byte
}

// Append appends n in base 10.
func (d *Decimal) Append(dst []byte, n int64) []byte {
	if n < 10000 {
		return strconv.AppendInt(dst, n, 10)
	}
	if uint64(n-d.base) >= 10000 {
		d.base = n - n%10000
		d.count = len(strconv.AppendInt(d.digits[:0], n/10000, 10))
	}
	// Stores of a fixed size need no call to memmove.
	end := len(dst)
	dst = slices.Grow(dst, len(d.digits)+4)
	room := dst[end : end+len(d.digits)+4]
	*(*[16]byte)(room) = d.digits
	low := uint32(n - d.base)
	pairs := low/100 | low%100<<16
	tens := pairs * 103 >> 10 & 0x000f000f // x*103>>10 is x/10 for x below 100
	binary.LittleEndian.PutUint32(room[d.count:], tens|(pairs-10*tens)<<8|0x30303030)
	return dst[:end+d.count+4]
}
