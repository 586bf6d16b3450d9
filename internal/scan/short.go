package scan

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/boundary"
)

const (
	// maxShort is the longest text that [Plan.MarkShort] takes.
	maxShort = 8 * bytefilter.Block
	// shortHits is the most matches that [Plan.WalkShort] finds.
	shortHits = 16
)

// Short is all that the scan of a short text needs if there is a byte filter. It is small
// enough for a stack, and so has little fixed cost.
type Short struct {
	Hits  [shortHits]Hit
	marks [maxShort / bytefilter.Block]uint64
}

// WordsShort returns how many whole words of a short text it has put in room. The scan must be
// one for [Plan.HasWordEngine]. It fails if that engine declines the text.
func (p *Plan) WordsShort(room *Short, text []byte, longest bool) (count int, ok bool) {
	set := p.firstWords(len(text))
	if n := len(text); set == nil || n > maxShort || n > 0 && text[n/2]&text[n/4] >= utf8.RuneSelf { // which is likely to be of another script
		return 0, false
	}
	var blocks [maxShort/64 + 1]block
	var w walker
	w.init(p, p.symbols, bothEdges, longest, text, 0, len(text), true)
	ok = w.walkWords(p, set, blocks[:], room.Hits[:])
	return w.count, ok
}

// ShortFilter returns the filter for [Plan.MarkShort], or nil if a text needs a Scanner.
func (p *Plan) ShortFilter(text []byte) *bytefilter.Filter {
	if len(text) > maxShort {
		return nil
	}
	return p.byteFilter()
}

// MarkShort returns 0 if a text has no match, and otherwise what [Plan.WalkShort] needs. It is
// for a filter that reads no sketch, and small enough to be inlined.
func (p *Plan) MarkShort(f *bytefilter.Filter, room *Short, text []byte) (used uint64) {
	if len(text) < p.shortest {
		return 0
	}
	return f.Mark(p.Kernel.bytes, room.marks[:uint(len(text)+bytefilter.Block-1)/bytefilter.Block], text)
}

// WalkShort returns how many hits it has put in room, or fails if the text needs a Scanner
// after all.
func (p *Plan) WalkShort(f *bytefilter.Filter, room *Short, used uint64, text []byte, words, longest bool) (count int, ok bool) {
	return p.walkShort(f, room, used, text, nil, text, words, longest)
}

// walkShort takes the marks of what the filter has read. kept is nil unless that is a copy.
func (p *Plan) walkShort(f *bytefilter.Filter, room *Short, used uint64, read []byte, kept []uint64, text []byte, words, longest bool) (count int, ok bool) {
	var starts [4 * shortHits]uint16
	count, marked, ok := f.List(starts[:], room.marks[:], used, read, len(read))
	ok = ok && p.pays(f, count, marked, len(read)+2*walkCost)
	if p.lazy.record(ok); !ok || count == 0 {
		return 0, ok
	}
	if kept != nil {
		bytefilter.Restore(starts[:count], kept)
	}
	var w walker
	if w.init(p, p.symbols, p.edges(words), longest, text, 0, len(text), true); w.edges != (edges{}) {
		boundary.Prepare()
	}
	ok = w.walk(room.Hits[:], starts[:count])
	return w.count, ok
}

// SketchShort is both MarkShort and WalkShort, for a filter that reads a sketch.
func (p *Plan) SketchShort(f *bytefilter.Filter, room *Short, text []byte, words, longest bool) (count int, ok bool) {
	if len(text) == 0 {
		return 0, true
	}
	var blocks [len(room.marks)]uint64
	sketch, kept := text, []uint64(nil)
	if used, same := f.Look(p.Kernel.bytes, blocks[:bytefilter.Blocks(len(text))], text); !same {
		var sketched [maxShort + bytefilter.Slack]byte
		size, copied := 0, false
		if sketch, size, copied = f.Sketch(p.Kernel.bytes, sketched[:], blocks[:], used, text); size < len(text) {
			p.lazy.record(false)
			return 0, false
		} else if copied {
			kept = blocks[:]
		}
	}
	used := p.MarkShort(f, room, sketch)
	if used == 0 {
		p.lazy.record(true)
		return 0, true
	}
	return p.walkShort(f, room, used, sketch, kept, text, words, longest)
}

// TakesWhole reports whether [Scanner.Whole] can scan a text.
func (p *Plan) TakesWhole(text []byte) bool { return p.plain && len(text) <= p.Window }

// Whole scans a text that is one window, with no stages and none of the bookkeeping between
// windows. It fails if the text needs a scan from Reset on after all.
func (s *Scanner) Whole(p *Plan, text []byte, words, longest bool, b *Batch) bool {
	s.bytes.passOver(p, len(text))
	s.reset(p, words)
	if s.opts.Longest, s.at = longest, 0; s.folding != nil {
		s.folding.forget()
	}
	var w window
	w.text, w.final, w.limit, w.most = text, true, len(text), len(text)
	ok := s.load(&w) && w.last && s.scanDecoded(&w, b)
	s.plan, s.table = nil, nil
	return ok
}
