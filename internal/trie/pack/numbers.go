package pack

import (
	"math"
	"math/bits"
)

const (
	// group is how many numbers share a base and a width. More would save on those,
	// and lose on each large number. The format fixes it.
	group = 16

	// The head: the count and the least number in 64 bits each, then the widths of
	// a group's start and base in 8 each.
	headBits = 2*64 + 2*8
)

// Numbers is an array in which each number takes as few bits as its distance from
// its neighbours needs. It suits small numbers, and rising ones.
type Numbers struct {
	// Len is how many numbers there are.
	Len uint64

	bits                Bits
	least               uint64
	startBits, baseBits uint64
	data                uint64 // where the differences start
}

// Numbers returns the next part as an array of at most so many numbers.
func (p *Parts) Numbers(most uint64) Numbers {
	b := Bits(p.Bytes())
	n := Numbers{Len: b.wide(0, 64), bits: b, least: b.wide(64, 64), startBits: b.Field(128, 8), baseBits: b.Field(136, 8)}
	groups := (n.Len + group - 1) / group
	n.data = headBits + groups*(n.startBits+n.baseBits) + n.startBits
	if n.Len > most || n.Len > 8*group*uint64(len(b)) || n.startBits-1 >= 48 || n.baseBits > 64 ||
		uint64(len(b)) != (n.data+group*b.Field(n.data-n.startBits, n.startBits)+7)/8+8 {
		p.damaged = true
		return Numbers{}
	}
	return n
}

// Checked is Numbers for an array that is read whole at once, and so may as well be
// checked whole.
func (p *Parts) Checked(most uint64) Numbers {
	n := p.Numbers(most)
	p.damaged = p.damaged || !n.Sound()
	return n
}

// Sound reports whether each group has a possible width.
func (n *Numbers) Sound() bool {
	row := n.startBits + n.baseBits
	for at := uint64(headBits); at+n.startBits < n.data; at += row {
		if n.bits.Field(at+row, n.startBits)-n.bits.Field(at, n.startBits) > 64 {
			return false
		}
	}
	return true
}

// At returns number i, which is below Len.
func (n *Numbers) At(i uint64) uint64 {
	row := n.startBits + n.baseBits
	at := headBits + i/group*row
	start := n.bits.Field(at, n.startBits)
	width := min(n.bits.Field(at+row, n.startBits)-start, 64)
	return n.least + n.bits.wide(at+n.startBits, n.baseBits) + n.bits.wide(n.data+group*start+i%group*width, width)
}

// Span returns numbers i-1 and i of an array of ends, with 0 before the first.
func (n *Numbers) Span(i uint64) (start, end uint64) {
	if i > 0 {
		start = n.At(i - 1)
	}
	return start, n.At(i)
}

// Numbers appends a part that holds count numbers. It asks for each a few times.
func (w *Writer) Numbers(count int, at func(i int) uint64) {
	shape := func(first int) (base, width uint64) {
		low, high := uint64(math.MaxUint64), uint64(0)
		for i := first; i < min(first+group, count); i++ {
			number := at(i)
			low, high = min(low, number), max(high, number)
		}
		return low, Width(high - low)
	}
	least, most, total := uint64(math.MaxUint64), uint64(0), uint64(0)
	for first := 0; first < count; first += group {
		base, width := shape(first)
		least, most, total = min(least, base), max(most, base), total+width
	}
	least = min(least, most)
	startBits, baseBits := max(1, Width(total)), Width(most-least)

	w.BitsPart(func() {
		w.Put(uint64(count), 64)
		w.Put(least, 64)
		w.Put(startBits|baseBits<<8, 16)
		start := uint64(0)
		for first := 0; first < count; first += group {
			base, width := shape(first)
			w.Put(start, startBits)
			w.Put(base-least, baseBits)
			start += width
		}
		w.Put(start, startBits)
		for first := 0; first < count; first += group {
			base, width := shape(first)
			for i := first; i < first+group; i++ {
				if i < count {
					w.Put(at(i)-base, width)
				} else {
					w.Put(0, width)
				}
			}
		}
	})
}

// List appends a part that holds the numbers of a slice.
func List[T ~int32 | ~uint32 | ~uint64](w *Writer, numbers []T) {
	w.Numbers(len(numbers), func(i int) uint64 { return uint64(numbers[i]) })
}

// Width returns how many binary digits a number has.
func Width(number uint64) uint64 { return uint64(bits.Len64(number)) }
