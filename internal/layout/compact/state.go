package compact

import (
	"math/bits"

	"github.com/datdict/datdict/internal/trie/pack"
)

// A state is stored in one of three ways. Most are a run of coded arcs. One with many
// arcs has a directory before them, which lists every few. One that many lookups pass
// is a table of fixed-width rows instead, which is larger and needs no decoding.

const (
	// widthsBits holds the widths of a directory's counts, in 5 bits, and offsets, in 6.
	widthsBits = 11
	// maxRun is the most arcs from one that a directory lists, or a first, to the next. The
	// format fixes it.
	maxRun = 32
)

// directory is where the parts of one lie.
type directory struct {
	entries            uint64
	chars, rows, arcs  uint64
	countBits, rowBits uint64
}

// readDirectory takes where one starts after its token, and the bits from there.
func (t *Trie) readDirectory(at, x uint64) (d directory) {
	d.countBits = x & 31
	d.rowBits = d.countBits + x>>5&63
	d.entries = x >> widthsBits & t.entriesMask
	d.chars = at + t.directoryBits
	d.rows = d.chars + d.entries*t.charBits
	d.arcs = d.rows + d.entries*d.rowBits
	return d
}

// entry returns the arc of the last of so many entries, or the first arc if there are
// none, and the words before it.
func (d *directory) entry(arcs pack.Bits, entries uint64) (arc, count uint64) {
	at, some := d.rows+(entries-1)*d.rowBits, uint64(int64(-entries)>>63)
	return d.arcs + arcs.Field(at+d.countBits, d.rowBits-d.countBits)&some, arcs.Field(at, d.countBits) & some
}

// search returns how many of n rising numbers, a stride apart, are at most key. It reads
// three at once, which takes half the time of bisecting.
func search(arcs pack.Bits, at, stride, width, n, key uint64) (below uint64) {
	mask := uint64(1)<<(width&63) - 1
	reaches := func(at uint64) uint64 { return (arcs.Peek(at)&mask - key - 1) >> 63 }
	for at -= stride; n > 3; {
		part := (n + 1) / 4
		step := part * stride
		passed := reaches(at+step) + reaches(at+2*step) + reaches(at+3*step)
		below, at, n = below+passed*part, at+passed*step, n-3*part
	}
	return below + reaches(at+stride)&((n+3)/4) + reaches(at+2*stride)&(n/2) + reaches(at+3*stride)&((n+1)/4)
}

// shape is the head of a table: its arcs less one in 6 bits, then the widths of a symbol
// in 4, of a count in 5 and of a number in 5. The symbols follow, then the rows, then
// the nested states.
type shape uint64

const (
	shapeBits    = 20
	maxTableArcs = 64
)

// A row is the words before its arc, these flags, and a number: where a nested target
// starts, or the place of a shared one, or 0 for a leaf.
const (
	rowIsWord = 1 << iota
	rowIsNested
	rowFlagBits = iota
)

func (s shape) arcs() uint64       { return uint64(s&63) + 1 }
func (s shape) symbolBits() uint64 { return uint64(s >> 6 & 15) }
func (s shape) countBits() uint64  { return uint64(s >> 10 & 31) }
func (s shape) numberBits() uint64 { return uint64(s >> 15 & 31) }
func (s shape) rowBits() uint64    { return s.countBits() + rowFlagBits + s.numberBits() }

// split takes a row apart.
func (s shape) split(row uint64) (count, flags, number uint64) {
	rest := row >> s.countBits()
	return row & (1<<s.countBits() - 1), rest & (1<<rowFlagBits - 1), rest >> rowFlagBits & (1<<s.numberBits() - 1)
}

// lanes describes, for each width, the symbols that one read holds.
var lanes = func() (all [16]struct{ lowest, highest, count, inverse uint64 }) {
	for width := range uint64(len(all)) {
		l, width := &all[width], max(width, 1)
		l.count, l.inverse = pack.MaxPeek/width, (1<<16+width-1)/width
		for i := range l.count {
			l.lowest |= 1 << (i * width)
		}
		l.highest = l.lowest << (width - 1)
	}
	return all
}()

// find returns the index of a symbol among those at a position, or at least the number
// of arcs. It compares all that one read holds at once.
func (s shape) find(arcs pack.Bits, at, symbol uint64) (i uint64) {
	l := &lanes[s.symbolBits()]
	if symbol>>s.symbolBits() != 0 {
		return maxTableArcs
	}
	for wanted := symbol * l.lowest; i < s.arcs(); i += l.count {
		x := arcs.Peek(at+i*s.symbolBits()) ^ wanted
		if zeros := (x - l.lowest) &^ x & l.highest; zeros != 0 {
			return i + uint64(bits.TrailingZeros64(zeros))*l.inverse>>16
		}
	}
	return i
}
