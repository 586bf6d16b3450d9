package compact

import (
	"math/bits"

	"github.com/datdict/datdict/internal/pack"
)

// An arc starts with a token of the head code: these flags, above them the class
// of its symbol. An arc that is neither nested nor shared leads to a leaf.
const (
	isLast   = 1 << iota // of its state
	isWord               // its target is a word
	isNested             // its target's arcs follow it
	isShared             // its target is listed in the shared table
	flagBits = iota

	// directoryToken stands before the arcs of a state that has a directory.
	directoryToken = 0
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

// head is a decoded head token, in the form in which a reader needs it.
type head uint32

func (h head) size() uint64      { return uint64(h & 31) } // with the symbol's extra bits
func (h head) has(f head) bool   { return h&(f<<5) != 0 }
func (h head) isArc() bool       { return h.has(isWord | isNested | isShared) }
func (h head) tailTable() uint64 { return uint64(h) >> 17 & 3 << maxCodeBits }
func (h head) tailMask() uint64  { return uint64(h >> 20) }

// symbol returns the arc's symbol, given the bits that start with its code.
func (h head) symbol(x uint64) uint32 {
	code := uint64(h >> 9 & 15)
	return uint32(h>>13&15)<<((h.size()-code)&31) | uint32(x&(1<<h.size()-1)>>code)
}

// tail is a decoded tail token. The zero tail is none.
type tail struct {
	code, countBits, numberBits uint8
	top                         uint8 // 1 if there is a token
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
		lists[code] = parts.Numbers(maxToken)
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
		return 0, tail{uint8(length), uint8(countBits), uint8(numberBits), 1}, countBits < 31 && numberBits < maxNumberBits && (code != lastCode || countBits == 0)
	}
	flags, class := token&(1<<flagBits-1), token>>flagBits
	extra := max(class/8, 1) - 1
	h := head(uint32(length) + extra | flags<<5 | uint32(length)<<9 | (class-8*extra)<<13)
	if next := tailCode(flags); next != headCode {
		h |= head(next)<<17 | head(masks[next])<<20
	}
	return h, tail{}, token == directoryToken || h.isArc() && flags&(isNested|isShared) != isNested|isShared && class > 0 && extra <= 17
}
