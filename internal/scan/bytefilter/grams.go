package bytefilter

import "math/bits"

const (
	gramSize  = 4
	maxStride = 4
	// inRow is how many probes in a row can decide a start. Each has a byte of the cell.
	inRow = 4

	gramMultiplier = 0x9E3779B1
)

// grams hashes four bytes at the end of each stride of a text. A start is marked if the
// probes that follow it all allow one bucket. A bucket holds the words that start at one
// place in a stride and span equally many probes; it lets any later probe pass.
type grams struct {
	// For the vector kernels: which byte of text goes to each byte of a probe, which probe
	// decides each start, and the buckets of each start.
	pick, spread, buckets [64]uint8

	starts [256]uint8 // by buckets: their starts within a stride
	cells  []uint32
	stride int
	shift  uint32
	blind  uint32
	passes uint32 // what every cell allows
}

func (g *grams) takes(one spelling) bool { return one.size >= gramSize+g.stride-1 }

// spanned returns how many probes lie within a spelling that starts at a place in a stride.
func (g *grams) spanned(one spelling, place int) int {
	return min(inRow, (one.size-gramSize-(g.stride-1-place))/g.stride+1)
}

func newGrams(all []spelling, stride int, blind uint64) *grams {
	// More cells mark less, but miss the caches more.
	size := min(max(bits.Len(uint(len(all)))+4, 12), 16)
	g := &grams{cells: make([]uint32, 1<<size), stride: stride, shift: uint32(32 - size), blind: uint32(blind)}
	for place := range stride {
		fewest := inRow
		for _, one := range all {
			if g.takes(one) {
				fewest = min(fewest, g.spanned(one, place))
			}
		}
		for _, one := range all {
			if !g.takes(one) {
				continue
			}
			probes := min(g.spanned(one, place), fewest+8/stride-1)
			bucket := uint32(1) << ((probes-fewest)*stride + place)
			for i := range inRow {
				if i < probes {
					g.cells[g.hash(one.bytes[stride-1-place+i*stride:])] |= bucket << (8 * i)
				} else {
					g.passes |= bucket << (8 * i)
				}
			}
		}
	}
	for i := range g.cells {
		g.cells[i] |= g.passes
	}
	for i := range g.pick {
		g.pick[i] = uint8(i/gramSize*stride + i%gramSize)
		if i < 16*stride {
			g.spread[i], g.buckets[i] = uint8(i/stride*4), uint8(0xFF/(1<<stride-1)<<(i%stride))
		}
	}
	for set := range g.starts {
		for bucket := range 8 {
			g.starts[set] |= uint8(set >> bucket & 1 << (bucket % stride))
		}
	}
	return g
}

func (g *grams) hash(gram []byte) uint32 {
	return (le.Uint32(gram) | g.blind) * gramMultiplier >> (g.shift & 31)
}

// gramsGo adds to marks, and returns which it added to.
func gramsGo(g *grams, marks []uint64, text []byte) (used uint64) {
	stride, cells, state := g.stride, g.cells, uint32(0)
	probe := func(gram []byte) { state = (state>>8 | 0xFF<<24) & cells[g.hash(gram)] }
	for i := inRow - 1; i > 0; i-- {
		probe(text[len(marks)*Block+i*stride-1:])
	}
	for i := len(marks) - 1; i >= 0; i-- {
		block, set := (*[Block + gramSize]byte)(text[i*Block:]), uint64(0)
		for at := Block - 1; at >= 0; at -= stride {
			probe(block[at&(Block-1):][:gramSize])
			set = set<<(stride&7) | uint64(g.starts[uint8(state)])
		}
		marks[i] |= set
		used = used<<1 | min(set, 1)
	}
	return used
}
