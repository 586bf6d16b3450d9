package scan

import (
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/boundary"
)

const (
	// maxShort is the longest text that [Engine.MarkShort] takes.
	maxShort = 8 * bytefilter.Block
	// shortHits is the most matches that [Engine.WalkShort] finds.
	shortHits = 16
)

// Short is all that the scan of a short text needs if there is a byte filter. It is small
// enough for a stack, and so has little fixed cost.
type Short struct {
	Hits  [shortHits]Hit
	marks [maxShort / bytefilter.Block]uint64
}

// ShortFilter returns the filter for [Engine.MarkShort], or nil if a text needs a Scanner.
func (e *Engine) ShortFilter(text []byte) *bytefilter.Filter {
	if len(text) > maxShort {
		return nil
	}
	return e.byteFilter()
}

// MarkShort returns 0 if a text has no match, and otherwise what [Engine.WalkShort] needs.
func (e *Engine) MarkShort(f *bytefilter.Filter, room *Short, text []byte) (used uint64) {
	if len(text) < e.shortest {
		return 0
	}
	return f.Mark(e.Kernel.bytes, room.marks[:uint(len(text)+bytefilter.Block-1)/bytefilter.Block], text)
}

// WalkShort returns how many hits it has put in room, or fails if the text needs a Scanner
// after all.
func (e *Engine) WalkShort(f *bytefilter.Filter, room *Short, used uint64, text []byte, opts Options) (count int, ok bool) {
	var starts [4 * shortHits]uint16
	count, marked, ok := f.List(starts[:], room.marks[:], used, text, len(text))
	ok = ok && e.pays(f, count, marked, len(text)+2*walkCost)
	if e.lazy.record(ok); !ok || count == 0 {
		return 0, ok
	}
	if opts.Words {
		boundary.Prepare()
	}
	w := walker{e, e.symbols, opts, text, 0, len(text), true}
	count, _, ok = w.walk(room.Hits[:], starts[:count], 2*maxShort)
	return count, ok
}

// TakesWhole reports whether [Scanner.Whole] can scan a text.
func (e *Engine) TakesWhole(text []byte) bool { return e.plain && len(text) <= e.Window }

// Whole scans a text that is one window, with none of the bookkeeping between windows. It
// fails if the text needs a scan from Reset on after all.
func (s *Scanner) Whole(e *Engine, text []byte, opts Options) ([]Hit, bool) {
	if opts.Words {
		boundary.Prepare()
	}
	if e.Bytes {
		s.withoutFilter(e, len(text))
	}
	s.engine, s.kernel, s.opts, s.symbolTable, s.at, s.trials = e, e.Kernel, opts, e.symbols, 0, trials{}
	w := window{text: text, end: len(text), last: true}
	w.n, w.ends = s.decode(text), &s.offsets
	w.mapped = w.n != len(text)
	hits, ok := s.scanWindow(&w)
	s.engine, s.symbolTable = nil, nil
	return hits, ok
}
