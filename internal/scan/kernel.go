package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Kernel is the table of inner loops for one kind of processor. Each does what its
// twin in [Go] does, but may write past the end of what it fills, within the array.
type Kernel struct {
	Name string

	decode     func(w *work, t *symbols.Table, text []byte, at, n int) (atAfter, nAfter int)
	narrow     func(w *work, n int)
	seed       func(w *work, n int, base uint32, at *places) (walks int)
	step       func(w *work, t *darray.Array, walks, hits int) (live, hitsAfter int)
	sortByEnd  func(w *work, hits []Hit, n int)
	markStarts func(w *work, hits []Hit)
	runCursors func(w *work, t *format.Table, n int) (part, done int)

	// nextSpecial may read 16 symbols past the list. Of a run of spaces, squeeze may give
	// the end of the first.
	nextSpecial func(list []uint32, most uint32) (i int)
	squeeze     func(w *work, f *folding, i, end int, space uint32) (last int)

	extract func(x, mask uint64) uint64

	place func(out []Match, hits []Hit, startOrigin, endOrigin, limit int64, far bool) (n int)
	// bytes also chooses how to classify and sift. Those routines are called directly, since a call through
	// this table would move a short text's blocks from the stack to the heap.
	bytes bytefilter.Kernel
}

// Go is the kernel that runs everywhere.
var Go = &Kernel{
	Name: "go", decode: decodeGo, narrow: narrowGo, seed: seedGo, step: stepGo,
	sortByEnd: sortByEndGo, markStarts: markStartsGo, runCursors: runCursorsGo,
	nextSpecial: nextSpecialGo, squeeze: squeezeGo, extract: extractGo,
	place: placeGo, bytes: bytefilter.Go,
}

// Kernels are those that this machine runs, the fastest first.
var Kernels = append(vectorKernels(), Go)
