//go:build !purego

package scan

import (
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/symbols"
)

func vectorKernels() (kernels []*Kernel) {
	x := &cpu.X86
	if !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT {
		return nil
	}
	if x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2 {
		kernels = append(kernels, &avx512)
	}
	return append(kernels, &avx2)
}

var avx512 = Kernel{
	Name: "avx512",
	decode: func(w *work, t *symbols.Table, text []byte, at, n int) (int, int) {
		return decodeAVX512(w, &t.ASCII, &t.Pages, &t.Cells[0], text, at, n)
	},
	narrow: narrowAVX512, seed: seedAVX512, step: stepAVX512,
	sortByEnd: sortByEndAVX2, markStarts: markStartsBMI, runCursors: runEightCursors,
	nextSpecial: nextSpecialAVX2, squeeze: squeezeAVX512, extract: extractBMI,
	place: placeAVX512, bytes: bytefilter.AVX512,
}

var avx2 = Kernel{
	Name: "avx2",
	decode: func(w *work, t *symbols.Table, text []byte, at, n int) (int, int) {
		if t.Direct['\n'] != t.Basic('\n') { // by line; this decoder reads some ASCII from the pages
			return decodeGo(w, t, text, at, n)
		}
		return decodeAVX2(w, &t.ASCII, &t.Pages, &t.Cells[0], text, at, n)
	},
	narrow: narrowAVX2, seed: seedAVX2, step: stepAVX2,
	sortByEnd: sortByEndAVX2, markStarts: markStartsBMI, runCursors: runEightCursors,
	nextSpecial: nextSpecialAVX2, squeeze: squeezeGo, extract: extractBMI,
	place: placeGo, bytes: bytefilter.AVX2,
}

func sortByEndAVX2(w *work, hits []Hit, n int) {
	clear(w.halves[:n]) // work_endCounts
	countEndsBMI(w, hits)
	sumCountsAVX2(w, n)
	placeHitsBMI(w, hits)
}

func placeAVX512(out []Match, hits []Hit, startOrigin, endOrigin, limit int64, far bool) (n int) {
	// Stores that pass the caches by need not read what they replace. They take whole lines.
	if far = far && len(hits) >= 64; far {
		if n = placesToLine(out); placeGo(out, hits[:n], startOrigin, endOrigin, limit, false) < n {
			n, far = 0, false
		}
	}
	return n + placeLinesAVX512(out[n:], hits[n:], startOrigin, endOrigin, limit, far)
}

// classify does what classifyGo does.
func (k *Kernel) classify(out []block, text []byte, c *classifier) {
	switch out = out[:blocksOf(len(text))]; {
	case len(out) == 0:
	case k.bytes == bytefilter.AVX512:
		classifyAVX512(&out[0], text, c)
	case k.bytes == bytefilter.AVX2:
		whole := len(text) / 64
		if whole > 0 {
			classifyBlocksAVX2(&out[0], text, c)
		}
		if whole < len(out) {
			var last [64]byte
			copy(last[:], text[64*whole:])
			classifyBlocksAVX2(&out[whole], last[:], c)
		}
	default:
		classifyGo(out, text, c)
	}
}

// absent does what absentGo does.
func (k *Kernel) absent(s *firstWords, text []byte, offset int, starts, stops, nextStops uint64) uint64 {
	if k.bytes == bytefilter.Go {
		return absentGo(s, text, offset, starts, stops, nextStops)
	}
	return absentBMI(s, text, offset, starts, stops, nextStops)
}

// eighth is the part of a full window that each cursor in assembly takes.
const eighth = MaxWindow / 8

func runEightCursors(w *work, t *format.Table, n int) (part, done int) {
	if n < MaxWindow/2 {
		return runCursorsGo(w, t, n)
	}
	runCursorsBMI(w, t.Cells, t.Shift)
	return eighth, n
}

// packing lists, for each set of eight bits, which they are. AVX2 has no
// instruction that packs lanes.
var packing = func() (table [256][8]uint8) { //nolint:unused // read by the assembly
	for set := range table {
		for i, rest := 0, uint8(set); rest != 0; i, rest = i+1, rest&(rest-1) {
			table[set][i] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

//go:noescape
func decodeAVX512(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)

//go:noescape
func decodeAVX2(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)

//go:noescape
func narrowAVX512(w *work, n int)

//go:noescape
func narrowAVX2(w *work, n int)

//go:noescape
func runCursorsBMI(w *work, cells [][2]byte, shift uint)

//go:noescape
func countEndsBMI(w *work, hits []Hit)

//go:noescape
func placeHitsBMI(w *work, hits []Hit)

//go:noescape
func markStartsBMI(w *work, hits []Hit)

//go:noescape
func sumCountsAVX2(w *work, n int)

//go:noescape
func seedAVX512(w *work, n int, base uint32, at *places) (walks int)

//go:noescape
func seedAVX2(w *work, n int, base uint32, at *places) (walks int)

//go:noescape
func stepAVX512(w *work, t *darray.Array, walks, hits int) (live, hitsAfter int)

//go:noescape
func stepAVX2(w *work, t *darray.Array, walks, hits int) (live, hitsAfter int)

//go:noescape
func nextSpecialAVX2(list []uint32, most uint32) (i int)

//go:noescape
func squeezeAVX512(w *work, f *folding, i, end int, space uint32) (last int)

//go:noescape
func classifyAVX512(out *block, text []byte, c *classifier)

//go:noescape
func classifyBlocksAVX2(out *block, text []byte, c *classifier)

//go:noescape
func placeLinesAVX512(out []Match, hits []Hit, startOrigin, endOrigin, limit int64, streams bool) (n int)

//go:noescape
func absentBMI(s *firstWords, text []byte, offset int, starts, stops, nextStops uint64) (absent uint64)

func extractBMI(x, mask uint64) uint64
