//go:build !purego

package scan

import (
	"math/bits"

	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/symbols"
)

// vectorKernels asks the processor nothing, since Go itself needs NEON on arm64. NEON has no
// gather, so the loops that mostly fetch from the trie stay in Go.
func vectorKernels() []*Kernel {
	neon := *Go
	neon.Name, neon.bytes = "neon", bytefilter.NEON
	neon.decode, neon.narrow = decodeNEON, narrowNEON
	neon.nextSpecial, neon.squeeze = nextSpecialNEON, squeezeNEON
	return []*Kernel{&neon}
}

const (
	// chunkReach is how many bytes the decoder reads to take 16: the last may start a character of three.
	chunkReach = 16 + 2
	// leastChunked is the shortest text that repays loading the decoder's tables.
	leastChunked = 3*16 + chunkReach
)

func decodeNEON(w *work, t *symbols.Table, text []byte, at, n int) (int, int) {
	// The assembly reads some ASCII from the pages, which a table by line does not change.
	if len(text)-at >= leastChunked && t.Direct['\n'] == t.Basic('\n') {
		at, n = decodeChunksNEON(w, &t.ASCII, &t.Pages, &t.Cells[0], text, at, n)
	}
	return decodeGo(w, t, text, at, n)
}

// leastSecond holds, for each lead byte from 0xC0 on, the least byte that the decoder takes after
// it. That keeps out overlong forms and characters of four bytes.
var leastSecond = func() (table [64]uint8) { //nolint:unused // read by the assembly
	for i := range table {
		if lead := 0xC0 + i; lead < 0xC2 || lead >= 0xF0 {
			table[i] = 0xFF
		}
	}
	table[0xE0-0xC0] = 0xA0
	return table
}()

// classify does what classifyGo does.
func (k *Kernel) classify(out []block, text []byte, c *classifier) {
	if k.bytes != bytefilter.NEON {
		classifyGo(out, text, c)
		return
	}
	whole := len(text) / 64
	classifyBlocksNEON(out[:whole], text, c)
	if rest := text[64*whole:]; len(rest) > 0 {
		var last [64]byte
		copy(last[:], rest)
		classifyBlocksNEON(out[whole:whole+1], last[:], c)
	}
}

func (*Kernel) absent(s *firstWords, text []byte, offset int, starts, stops, nextStops uint64) uint64 {
	return absentGo(s, text, offset, starts, stops, nextStops)
}

// packing holds, for each set of eight bits, the lookup that packs those of eight 16-bit lanes to
// the front, and how many they are. NEON has no instruction for either.
var packing, packed = func() (lookups [256][16]uint8, counts [256]uint8) { //nolint:unused // read by the assembly
	for set := range lookups {
		for rest := uint8(set); rest != 0; rest &= rest - 1 {
			from, to := 2*uint8(bits.TrailingZeros8(rest)), 2*counts[set]
			lookups[set][to], lookups[set][to+1] = from, from+1
			counts[set]++
		}
	}
	return lookups, counts
}()

// reserved is for the assembly, which sees only this package's constants.
const reserved = symbols.Reserved //nolint:unused // read through go_asm.h

//go:noescape
func decodeChunksNEON(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)

//go:noescape
func narrowNEON(w *work, n int)

//go:noescape
func nextSpecialNEON(list []uint32, most uint32) (i int)

//go:noescape
func squeezeNEON(w *work, f *folding, i, end int, space uint32) (last int)

//go:noescape
func classifyBlocksNEON(out []block, text []byte, c *classifier)
