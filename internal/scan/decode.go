package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie/keys"
)

// fewBytes is a text that plain Go has decoded before a vector kernel's first results arrive.
const fewBytes = 24

// decode fills symbols and offsets from text, and returns how many there are.
// One more offset marks the end.
func (f *finder) decode(text []byte) int {
	t, at, n := f.table, 0, 0
	if t.Kind != keys.Text {
		for i, b := range text {
			f.symbols[i] = t.Direct[b]
		}
		return copy(f.offsets[:len(text)+1], identity[:]) - 1
	}
	fast := f.kernel.decode
	if len(text) <= fewBytes {
		fast = decodeGo
	}
	for at < len(text) {
		// A fast decoder stops at what is rare: bytes that are not UTF-8, perhaps a
		// four-byte character, perhaps the last few bytes.
		at, n = fast(&f.work, t, text, at, n)
		for stop := min(len(text), at+64); at < stop; n++ {
			symbol, size := t.Direct[text[at]], 1
			if symbol >= symbols.Outside {
				symbol, size = t.Next(symbols.String(text[at:]))
			}
			f.symbols[n], f.offsets[n], at = symbol, uint16(at), at+size
		}
	}
	f.offsets[n] = uint16(len(text))
	return n
}

const highBits = 0x8080808080808080

// decodeGo decodes text from at into symbols from n, as far as it can, and
// returns where both then stand. It calls nothing, to keep its registers.
func decodeGo(w *work, t *symbols.Table, text []byte, at, n int) (int, int) {
	_, _ = w.symbols[0], t.Direct[0] // the nil checks, once
	for end := len(text) - 8; at <= end; {
		x := binary.LittleEndian.Uint64(text[at : at+8])
		n = wrap(n)
		w.offsets[n] = uint16(at)
		switch {
		case x&0x80 == 0: // all eight are stored, and those before the first that is not ASCII count
			out := (*[8]uint32)(w.symbols[n:])
			out[0], out[1], out[2], out[3] = t.Direct[uint8(x)], t.Direct[uint8(x>>8)], t.Direct[uint8(x>>16)], t.Direct[uint8(x>>24)]
			out[4], out[5], out[6], out[7] = t.Direct[uint8(x>>32)], t.Direct[uint8(x>>40)], t.Direct[uint8(x>>48)], t.Direct[x>>56]
			*(*[8]uint16)(w.offsets[n:]) = *(*[8]uint16)(identity[wrap(at):])
			if at, n = at+8, n+8; x&highBits != 0 {
				back := 8 - bits.TrailingZeros64(x&highBits)/8
				at, n = at-back, n-back
			}
		case x&0xC0C0F0C0C0F0 == 0x8080E08080E0: // two characters of three bytes
			w.symbols[n], w.symbols[n+1], w.offsets[n+1] = t.OfThree(uint32(x)), t.OfThree(uint32(x>>24)), uint16(at+3)
			at, n = at+6, n+2
		case x&0xC0C0F0 == 0x8080E0:
			w.symbols[n] = t.OfThree(uint32(x))
			at, n = at+3, n+1
		case x&0xC0E0 == 0x80C0 && x&0x1E != 0: // two bytes, not overlong
			w.symbols[n] = t.Basic(uint32(x&0x1F<<6 | x>>8&0x3F))
			at, n = at+2, n+1
		default:
			return at, n
		}
	}
	return at, n
}

// identity holds its own indexes.
var identity = func() (table [reach + slack]uint16) {
	for i := range table {
		table[i] = uint16(i)
	}
	return table
}()

// toBytes turns spans of symbols into spans of bytes.
func (w *work) toBytes(hits []Hit, ends *[cover]uint16) {
	_, _ = w.offsets[0], ends[0] // the nil checks, once
	for i, h := range hits {
		hits[i] = Hit(ends[h.End()])<<(32+endShift) | Hit(w.offsets[h.Start()])<<32 | Hit(h.ID())
	}
}
