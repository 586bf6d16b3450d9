//go:build !purego

package scan

import (
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/datdict/datdict/format"
)

// BestKernel returns the fastest kernel that this machine runs.
func BestKernel() Kernel {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Go
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2:
		return AVX512
	}
	return AVX2
}

// Try looks a word up as far as the kernel can. A result below -1 is for [Engine.Finish].
func (e *Engine) Try(word string) int {
	if e.Kernel == Go {
		return undecided
	}
	return findBMI(&e.trie, word)
}

func (s *Scanner) decodeFast(text []byte, at, n int) (int, int) {
	switch t := &s.engine.Symbols; s.engine.Kernel {
	case AVX512:
		return decodeAVX512(&s.work, &t.ASCII, &t.Pages, &t.Cells[0], text, at, n)
	case AVX2:
		return decodeAVX2(&s.work, &t.ASCII, &t.Pages, &t.Cells[0], text, at, n)
	default:
		return decodeGo(&s.work, t, text, at, n)
	}
}

func (s *Scanner) narrowSymbols(n int) {
	switch s.engine.Kernel {
	case AVX512:
		narrowAVX512(&s.work, n)
	case AVX2:
		narrowAVX2(&s.work, n)
	default:
		narrowGo(&s.work, n)
	}
}

func (s *Scanner) sortByEnd(hits []Hit, n int) {
	if s.engine.Kernel == Go {
		sortByEndGo(&s.work, hits, n)
		return
	}
	clear(s.counts[:n])
	countEndsBMI(&s.work, hits)
	sumCountsAVX2(&s.work, n)
	placeHitsBMI(&s.work, hits)
}

func (s *Scanner) markStarts(hits []Hit) {
	if s.engine.Kernel == Go {
		markStartsGo(&s.work, hits)
	} else {
		markStartsBMI(&s.work, hits)
	}
}

// eighth is the part of a full window that each cursor in assembly takes.
const eighth = MaxWindow / 8

func (s *Scanner) runCursors(t *format.Table, n int) (part, done int) {
	if s.engine.Kernel == Go || n < MaxWindow/2 {
		return runCursorsGo(&s.work, t, n)
	}
	runCursorsBMI(&s.work, t.Cells, t.Shift)
	return eighth, n
}

func (s *Scanner) seed(n int, base uint32) int {
	switch s.engine.Kernel {
	case AVX512:
		return seedAVX512(&s.work, n, base)
	case AVX2:
		return seedAVX2(&s.work, n, base)
	}
	return seedGo(&s.work, n, base)
}

func (s *Scanner) step(walks, hits int) (int, int) {
	switch {
	case walks <= s.engine.FewWalks || s.engine.Kernel == Go:
		return stepGo(&s.work, &s.engine.trie, walks, hits)
	case s.engine.Kernel == AVX512:
		return stepAVX512(&s.work, &s.engine.trie, walks, hits)
	}
	return stepAVX2(&s.work, &s.engine.trie, walks, hits)
}

// root is for the assembly, which sees only this package's constants.
const root = format.Root //nolint:unused // read through go_asm.h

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

// Each function below does what its twin in Go does, but may write past the end
// of what it fills, within the array.

//go:noescape
func decodeAVX512(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)

//go:noescape
func decodeAVX2(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)

//go:noescape
func findBMI(t *trie, word string) (id int)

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
func seedAVX512(w *work, n int, base uint32) (walks int)

//go:noescape
func seedAVX2(w *work, n int, base uint32) (walks int)

//go:noescape
func stepAVX512(w *work, t *trie, walks, hits int) (live, hitsAfter int)

//go:noescape
func stepAVX2(w *work, t *trie, walks, hits int) (live, hitsAfter int)
