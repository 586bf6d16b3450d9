//go:build !purego

package bytefilter

// The AVX2 routines take whole blocks, and leave the rest to plain Go.

func (k Kernel) leads(s *sketcher, blocks []uint64, text []byte) (used uint64) {
	if k == AVX512 {
		return leadsAVX512(s, blocks, text)
	}
	whole := 0
	if k == AVX2 && len(text) >= Block {
		whole = len(text) / Block
		used = leadsAVX2(s, blocks[:whole], text)
	}
	return used | leadsGo(s, blocks[whole:], text[whole*Block:])<<whole
}

func (k Kernel) squeeze(s *sketcher, out []byte, kept []uint64, text []byte) (n int) {
	if k == AVX512 {
		return squeezeAVX512(s, out, kept, text)
	}
	whole := 0
	if k == AVX2 && len(text) >= Block {
		whole = len(text) / Block
		n = squeezeAVX2(s, out, kept, text[:whole*Block])
	}
	return n + squeezeGo(s, out[n:], kept[whole:], text[whole*Block:])
}

//go:noescape
func leadsAVX512(s *sketcher, marks []uint64, text []byte) (used uint64)

//go:noescape
func leadsAVX2(s *sketcher, marks []uint64, text []byte) (used uint64)

//go:noescape
func squeezeAVX512(s *sketcher, out []byte, kept []uint64, text []byte) (n int)

//go:noescape
func squeezeAVX2(s *sketcher, out []byte, kept []uint64, text []byte) (n int)
