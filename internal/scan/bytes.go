package scan

import (
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/trie/keys"
)

// maxRawWindow is the most whole blocks that a span can hold.
const maxRawWindow = reach - bytefilter.Block

// scanRaw is scanWindow for the text from start on, without decoding it: the byte filter
// gives a few starts, and each is walked by itself. It fails, having moved nothing, if the
// filter is absent, is resting or lets too much through.
func (s *Scanner) scanRaw(text []byte, base int64, start, limit int, final bool) ([]Hit, bool) {
	e := s.engine
	f := e.byteFilter()
	if f == nil || s.kernel == Go && e.Filter && !f.IsLong() { // which plain Go runs as fast
		s.withoutFilter(e, min(limit-start, e.Window))
		return nil, false
	}
	end := min(limit, start+min(2*e.Window, maxRawWindow))
	judged := end - start // the filter cannot judge starts whose bytes are yet to come
	if !final {
		judged = min(judged, max(0, len(text)-start-bytefilter.Reach))
	}
	marks, used := s.marks[:(judged+bytefilter.Block-1)/bytefilter.Block], uint64(0)
	if judged > 0 {
		used = f.Mark(s.kernel.bytes, marks, text[start:])
	}
	if end < limit && e.symbols.Kind == keys.Text { // only now is the end in the cache
		end = start + whole(text[start:end])
	}
	size, starts, count, ok := end-start, s.starts(), 0, true
	if judged = min(judged, size); used != 0 {
		var marked int
		count, marked, ok = f.List(starts[:judged/markCost+2*bytefilter.Block], marks, used, text[start:], judged)
		ok = ok && e.pays(f, count, marked, judged+8*walkCost)
	}
	count += copy(starts[count:], identity[judged:size])

	w := walker{e, s.symbolTable, s.opts, text, start, end, final && end == limit}
	hits, next := s.hits[:0], size
	if ok && count > 0 {
		count, next, ok = w.walk(s.hits[:MaxWindow], starts[:count], 2*size+maxLayers)
		hits = s.hits[:count]
	}
	// The next window starts where the oldest unfinished walk did. It must gain ground.
	ok = ok && size-next <= e.Window/2
	if e.lazy.record(ok); !ok {
		return nil, false
	}
	origin := base + int64(start)
	hits = s.unreported(hits, int(s.at-origin))
	s.at, s.from = origin+int64(size), origin+int64(next)
	return hits, true
}
