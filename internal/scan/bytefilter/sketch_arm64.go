//go:build !purego

package bytefilter

import "bytes"

func (k Kernel) leads(s *sketcher, blocks []uint64, text []byte) uint64 {
	if k == NEON {
		return leadsNEON(s, blocks, text)
	}
	return leadsGo(s, blocks, text)
}

func (k Kernel) squeeze(s *sketcher, out []byte, kept []uint64, text []byte) int {
	if k == NEON {
		return squeezeNEON(s, out, kept, text)
	}
	return squeezeGo(s, out, kept, text)
}

func leadsNEON(s *sketcher, blocks []uint64, text []byte) (used uint64) {
	whole := len(text) / Block
	if whole > 0 {
		used = leadsBlocksNEON(s, blocks[:whole], text)
	}
	return used | leadsGo(s, blocks[whole:], text[whole*Block:])<<whole
}

// skips pads a text's last block with what no sketch keeps.
var skips = [Block]byte(bytes.Repeat([]byte{skip}, Block))

func squeezeNEON(s *sketcher, out []byte, kept []uint64, text []byte) (n int) {
	whole := len(text) / Block
	if whole > 0 {
		n = squeezeBlocksNEON(s, out, kept[:whole], text)
	}
	if rest := text[whole*Block:]; len(rest) > 0 {
		last := skips
		copy(last[:], rest)
		n += squeezeBlocksNEON(s, out[n:n+Block], kept[whole:whole+1], last[:])
	}
	return n
}

//go:noescape
func leadsBlocksNEON(s *sketcher, marks []uint64, text []byte) (used uint64)

//go:noescape
func squeezeBlocksNEON(s *sketcher, out []byte, kept []uint64, text []byte) (n int)
