package scan

import (
	"encoding/binary"

	"github.com/datdict/datdict/internal/symbols"
)

// decode fills symbols and offsets from text, and returns how many there are.
// One more offset marks the end.
func (s *Scanner) decode(text []byte) int {
	at, n := 0, 0
	for at < len(text) {
		stop := len(text)
		if s.engine.Kernel != Go && !s.engine.File.Binary {
			// A vector decoder stops at what is rare: a four-byte character, or
			// bytes that are not UTF-8.
			at, n = s.decodeVector(text, at, n)
			stop = min(stop, at+64)
		}
		at, n = decodeGo(&s.work, &s.engine.Symbols, text, at, stop, n)
	}
	s.offsets[n] = uint16(len(text))
	return n
}

// decodeGo decodes the characters that start in text[at:stop] into symbols from
// n on, and returns where both then stand.
func decodeGo(w *work, t *symbols.Table, text []byte, at, stop, n int) (int, int) {
	for at < stop {
		if at+8 <= len(text) && binary.LittleEndian.Uint64(text[at:])&0x8080808080808080 == 0 {
			in, out, offsets := (*[8]byte)(text[at:]), (*[8]uint32)(w.symbols[n&(ends-1):]), (*[8]uint16)(w.offsets[n&(ends-1):])
			out[0], out[1], out[2], out[3] = t.Direct[in[0]], t.Direct[in[1]], t.Direct[in[2]], t.Direct[in[3]]
			out[4], out[5], out[6], out[7] = t.Direct[in[4]], t.Direct[in[5]], t.Direct[in[6]], t.Direct[in[7]]
			*offsets = *(*[8]uint16)(identity[at&(ends-1):])
			at, n = at+8, n+8
			continue
		}
		for ; at < len(text) && uint(text[at]) < t.Limit; at, n = at+1, n+1 {
			w.symbols[n&(ends-1)], w.offsets[n&(ends-1)] = t.Direct[text[at]], uint16(at)
		}
		for ; at < stop && uint(text[at]) >= t.Limit; n++ {
			w.offsets[n&(ends-1)] = uint16(at)
			if at+2 < len(text) {
				if char, ok := symbols.Triple(text[at], text[at+1], text[at+2]); ok {
					w.symbols[n&(ends-1)] = t.Basic(char)
					at += 3
					continue
				}
				if char, ok := symbols.Pair(text[at], text[at+1]); ok {
					w.symbols[n&(ends-1)] = t.Basic(char)
					at += 2
					continue
				}
			}
			symbol, size := t.Next(symbols.String(text[at:]))
			w.symbols[n&(ends-1)] = symbol
			at += size
		}
	}
	return at, n
}

// identity holds its own indexes.
var identity = func() (table [ends + 8]uint16) {
	for i := range table {
		table[i] = uint16(i)
	}
	return table
}()

// toBytes turns spans of symbols into spans of bytes.
func (w *work) toBytes(hits []Hit) {
	for i, h := range hits {
		end := int(w.offsets[h.End()])
		hits[i] = newHit(end, end-int(w.offsets[h.start()]), h.ID())
	}
}
