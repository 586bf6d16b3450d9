package scan

import (
	"github.com/datdict/datdict/internal/boundary"
	"github.com/datdict/datdict/internal/bytefilter"
)

const (
	// MaxShort is the longest text that [Engine.Short] takes.
	MaxShort = 8 * bytefilter.Block
	// ShortHits is the most matches that it finds.
	ShortHits = 16
)

// Short scans a whole text with no Scanner, and so with little fixed cost. It returns how
// many hits there are, or -1 if the text needs a Scanner after all.
func (e *Engine) Short(hits *[ShortHits]Hit, text []byte, opts Options) int {
	f := e.byteFilter()
	if f == nil || uint(len(text)-1) >= MaxShort {
		return -1
	}
	if len(text) < e.shortest {
		return 0
	}
	var room [MaxShort / bytefilter.Block]uint64
	marks := room[:(len(text)+bytefilter.Block-1)/bytefilter.Block]
	used := f.Mark(e.Kernel.bytes, marks, text)
	if used == 0 {
		return 0
	}
	var starts [4 * ShortHits]uint16
	count, ok := f.List(starts[:], marks, used, text, len(text))
	if ok && count > 0 {
		if opts.Words {
			boundary.Prepare()
		}
		w := walker{e, e.symbols, opts, text, 0, len(text), true}
		count, _, ok = w.walk(hits[:], starts[:count], 2*MaxShort)
	}
	if !ok {
		return -1
	}
	return count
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
		e.earnFilter(len(text))
	}
	s.engine, s.kernel, s.opts, s.symbolTable, s.at, s.trials = e, e.Kernel, opts, e.symbols, 0, trials{}
	w := window{text: text, end: len(text), last: true}
	w.n, w.ends = s.decode(text), &s.offsets
	w.mapped = w.n != len(text)
	hits, ok := s.scanWindow(&w)
	s.engine, s.symbolTable = nil, nil
	return hits, ok
}
