package compact

import (
	"math/bits"

	"github.com/datdict/datdict/internal/trie/pack"
)

// An arc starts with a token of the head code: these flags, above them the class
// of its symbol. An arc that is neither nested nor shared leads to a leaf.
const (
	isLast   = 1 << iota // of its state
	isWord               // its target is a word
	isNested             // its target's arcs follow it
	isShared             // its target is listed in the shared table
	flagBits = iota

	// These two are no arcs: they start a state of their kind.
	directoryToken = 0
	tableToken     = isLast
)

// The codes of a file. An arc that is not the last of its state tells how many words
// lie below its target, so that a reader can count past it. A nested one also tells
// its size in bits, and a shared one its place in the table, from 1.
const (
	headCode   = iota
	nestedCode // a count and a size
	sharedCode // a count and a place
	lastCode   // a place
	codes

	// maxCodeBits is the longest code. One table decodes it.
	maxCodeBits = 12
	// maxToken is above every token.
	maxToken = 1 << 12
)

// tailCode returns the code of the token after a head, or headCode if none follows.
func tailCode(flags uint32) int {
	switch flags &^ isWord {
	case isNested:
		return nestedCode
	case isShared:
		return sharedCode
	case isShared | isLast:
		return lastCode
	}
	return headCode
}

// A symbol's class is its top four bits and how many follow them.
func symbolClass(symbol uint32) (class uint32, extra uint64) {
	shift := uint32(max(0, bits.Len32(symbol)-4))
	return shift*8 + symbol>>shift, uint64(shift)
}

// A tail token is the widths of a count and of a number, each less its top bit. The
// last code has no count.
const numberWidths = 64

func tailToken(count uint32, number uint64) uint32 {
	return uint32(max(bits.Len32(count), 1)-1)*numberWidths + uint32(bits.Len64(number)-1)
}

// head is a decoded head token, in the form in which a reader needs it. From the lowest
// bit: its size with the symbol's extra bits (5), the flags (4), the code's length
// (4), the symbol's top bits (4), the tail's code (2), a spare, and that code's mask.
type head uint32

func (h head) size() uint64    { return uint64(h & 31) }
func (h head) has(f head) bool { return h&(f<<5) != 0 }
func (h head) isArc() bool     { return h.has(isWord | isNested | isShared) }

func (h head) isTable() bool { return h>>5&15 == tableToken }

// words is 1 if the target is a word. nested and last are all ones if the flag is set.
func (h head) words() uint64  { return uint64(h >> 6 & 1) }
func (h head) nested() uint64 { return uint64(int64(h) << 56 >> 63) }
func (h head) last() uint64   { return uint64(int64(h) << 58 >> 63) }

// symbol returns the arc's symbol, given the bits that start with its code.
func (h head) symbol(x uint64) uint32 {
	return uint32((uint64(h>>13&15)<<h.size() | x&(1<<h.size()-1)) >> (h >> 9 & 15))
}

// tail is a decoded tail token: a byte each for the length of its code, of its count and
// of its number, and a 1. The zero tail is none.
type tail uint32

func (t tail) code() uint64       { return uint64(uint8(t)) }
func (t tail) countBits() uint64  { return uint64(t>>8) & 63 }
func (t tail) numberBits() uint64 { return uint64(t>>16) & 63 }

// count and number put the top bit above the bits given.
func (t tail) count(x uint64) uint64 {
	top := uint64(t>>24) << t.countBits()
	return top | x&(1<<t.countBits()-1)
}

func (t tail) number(x uint64) uint64 {
	top := uint64(t>>24) << t.numberBits()
	return top | x&(1<<t.numberBits()-1)
}

func (t *tables) head(x uint64) head { return t.heads[x&t.headMask%(1<<maxCodeBits)] }

// tail returns the token after a head, given the bits that start with the head.
func (t *tables) tail(h head, x uint64) tail {
	return t.tails[uint64(h)>>17&3<<maxCodeBits|x>>h.size()&uint64(h>>20)]
}

// tables decode each code from the next bits of the stream.
type tables struct {
	headMask uint64
	heads    [1 << maxCodeBits]head
	tails    [codes << maxCodeBits]tail // by code, above the bits
}

// read fills the tables from the lists of each code's tokens and their lengths.
func (t *tables) read(parts *pack.Parts) (sound bool) {
	var lists [codes]pack.Numbers
	var masks [codes]uint64
	for code := range lists {
		lists[code] = parts.Checked(maxToken)
		if list := &lists[code]; list.Len > 0 {
			masks[code] = 1<<min(list.At(list.Len-1)/maxToken, maxCodeBits) - 1
		}
	}
	t.headMask = masks[headCode]
	for i := range t.heads[:t.headMask+1] {
		t.heads[i] = (isLast | isWord) << 5 // no code: a last leaf of symbol 0
	}
	for code, list := range lists {
		next, before := uint64(0), uint64(0)
		for i := range list.Len {
			entry := list.At(i)
			length, token := entry/maxToken, uint32(entry%maxToken)
			if entry <= before || length-1 >= pack.Width(masks[code]) || next >= 1<<maxCodeBits {
				return false
			}
			h, tl, ok := decodeToken(code, token, length, &masks)
			if !ok {
				return false
			}
			for at := reversed(next); at <= masks[code]; at += 1 << length {
				if code == headCode {
					t.heads[at] = h
				} else {
					t.tails[uint64(code)<<maxCodeBits+at] = tl
				}
			}
			next, before = next+1<<(maxCodeBits-length), entry
		}
	}
	return true
}

// reversed turns a code at the top of maxCodeBits into the stream's order.
func reversed(code uint64) uint64 { return bits.Reverse64(code) >> (64 - maxCodeBits) }

// maxNumberBits keeps a tail's fields within one read each.
const maxNumberBits = 48

func decodeToken(code int, token uint32, length uint64, masks *[codes]uint64) (head, tail, bool) {
	if code != headCode {
		countBits, numberBits := token/numberWidths, token%numberWidths
		return 0, tail(uint32(length) | countBits<<8 | numberBits<<16 | 1<<24), countBits < 31 && numberBits < maxNumberBits && (code != lastCode || countBits == 0)
	}
	flags, class := token&(1<<flagBits-1), token>>flagBits
	extra := max(class/8, 1) - 1
	h := head(uint32(length) + extra | flags<<5 | uint32(length)<<9 | (class-8*extra)<<13)
	if next := tailCode(flags); next != headCode {
		h |= head(next)<<17 | head(masks[next])<<20
	}
	return h, 0, token == directoryToken || token == tableToken || h.isArc() && flags&(isNested|isShared) != isNested|isShared && class > 0 && extra <= 17
}
