package bytefilter

const (
	prefixSize = 8
	multiplier = 0x9E3779B97F4A7C15
)

// prefixes has bit n-1 set at the hash of each spelling of n bytes; longer ones count as
// their first eight. The low bytes of a product depend only on the low bytes of its
// factors, so one multiplication hashes a text's prefixes of every length.
type prefixes [1 << 16]uint8

func newPrefixes(all []spelling, blind uint64) *prefixes {
	p := new(prefixes)
	for _, one := range all {
		size := min(one.size, prefixSize)
		product := (le.Uint64(one.bytes[:]) | blind) * multiplier
		p[product<<(64-8*size)>>48] |= 1 << (size - 1)
	}
	return p
}

// keep packs the starts at which text has some spelling's hash, and returns how many.
func (p *prefixes) keep(starts []uint16, text []byte, blind uint64) (kept int) {
	for _, at := range starts {
		var x uint64
		if int(at)+8 <= len(text) {
			x = le.Uint64(text[at:])
		} else {
			x = eight(text, int(at))
		}
		x = (x | blind) * multiplier
		sizes := p[uint16(x<<8)]&1 | p[uint16(x)]&2 | p[uint16(x>>8)]&4 | p[uint16(x>>16)]&8 |
			p[uint16(x>>24)]&16 | p[uint16(x>>32)]&32 | p[uint16(x>>40)]&64 | p[x>>48]&128
		starts[kept] = at
		kept += (int(sizes) + 0xFF) >> 8
	}
	return kept
}
