package scan

import (
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/chars"
)

const (
	// maxRawWindow is the most whole blocks that a span can hold.
	maxRawWindow = reach - bytefilter.Block
	// leastSketch is the shortest sketch that repays handing the text to and fro.
	leastSketch = 512
	// handOver is how far the other engines go past a character that ends a sketch.
	handOver = 32
)

// byteEngine scans raw text without decoding it: the byte filter gives a few starts, and each
// is walked by itself.
type byteEngine struct {
	marks, kept [maxRawWindow / bytefilter.Block]uint64
	unfiltered  uint  // windows that other engines have taken
	resume      int64 // the other engines take the text up to this offset
}

// scan declines if the filter is absent, is resting or lets too much through.
func (e *byteEngine) scan(f *finder, w *window, b *Batch) bool {
	p := f.plan
	filter := p.byteFilter()
	switch {
	case filter == nil || f.kernel == Go && p.SymbolFilter && !filter.IsLong() && !filter.Sketches(): // which plain Go runs as fast
		e.passOver(p, min(w.limit-w.start, p.Window))
		return false
	case f.at < e.resume:
		w.most = min(w.most, int(e.resume-w.origin)+handOver)
		return false
	}
	var count, end int
	var ok bool
	for {
		if !filter.Sketches() {
			count, end, ok = e.listRaw(f, filter, w)
		} else if count, end, ok = e.listSketched(f, filter, w); ok && end <= w.seen {
			return false // too little is left for a sketch, which is no fault of the filter
		}
		if count > 0 || !ok || w.limit-end < 2*maxRawWindow || f.at < e.resume {
			break
		}
		// Nothing starts here. Going straight on saves a tenth of what such a window costs.
		p.lazy.record(true)
		w.origin += int64(end - w.start)
		w.start, w.seen, f.at, f.from = end, end, w.origin, w.origin
	}
	size := end - w.start
	next := size
	if ok && count > 0 {
		var walker walker
		walker.init(p, f.table, f.opts.edges, f.opts.Longest, w.text, w.start, end, w.final && end == w.limit)
		ok = walker.walk(f.hits[:MaxWindow], f.starts()[:count])
		count, next = walker.count, walker.next
	}
	ok = ok && f.gainsGround(size, next)
	if p.lazy.record(ok); ok {
		f.pass(b, f.hits[:count], w.origin, size, next)
	}
	return ok
}

// listRaw puts the places where a word may start in work.starts, and returns how many there are
// and where the window ends. It fails if they are too many.
func (e *byteEngine) listRaw(f *finder, filter *bytefilter.Filter, w *window) (count, end int, ok bool) {
	text, most := w.text[w.start:], min(2*f.plan.Window, maxRawWindow)
	judged := min(most, w.limit-w.start)
	if !w.final { // the filter cannot judge starts whose bytes are yet to come
		judged = min(judged, max(0, len(text)-bytefilter.Reach))
	}
	count, ok = e.list(f, filter, text, judged)
	if end = f.cut(w, most); judged < end-w.start { // only now is the end in the cache
		count += copy(f.starts()[count:], identity[judged:end-w.start])
	}
	return count, end, ok
}

// listSketched is listRaw for a filter that reads a sketch. Unless the text ends there, the
// window ends before the sketch does, since what follows may go on with a word or change a letter.
func (e *byteEngine) listSketched(f *finder, filter *bytefilter.Filter, w *window) (count, end int, ok bool) {
	text := w.text[w.start:min(w.limit, w.start+2*f.plan.Window+bytefilter.Reach, w.start+maxRawWindow)]
	if len(text) == 0 {
		return 0, w.start, true
	}
	kept := e.kept[:bytefilter.Blocks(len(text))]
	used, _ := filter.Look(f.kernel.bytes, kept, text)
	sketch, size, copied := filter.Sketch(f.kernel.bytes, f.sketch()[:], kept, used, text)
	if size < len(text) {
		if size < min(leastSketch, f.plan.Window) {
			return 0, 0, false
		}
		e.resume = w.origin + int64(size) + 1
	}
	judged, last := len(sketch), w.final && w.start+size == w.limit
	if !last {
		if judged -= bytefilter.Reach; judged <= 0 {
			return 0, w.start, true
		}
	}
	count, ok = e.list(f, filter, sketch, judged)
	places := append(f.starts()[:count], uint16(judged))[:count+bit(!last)]
	if copied {
		bytefilter.Restore(places, kept)
	}
	if last {
		return count, w.limit, ok
	}
	return count, w.start + chars.Finished(text[:places[count]]), ok
}

// list puts the first bytes of text at which a word may start in work.starts, unless that would not pay.
func (e *byteEngine) list(f *finder, filter *bytefilter.Filter, text []byte, size int) (count int, ok bool) {
	if size == 0 {
		return 0, true
	}
	marks := e.marks[:bytefilter.Blocks(size)]
	used := filter.Mark(f.kernel.bytes, marks, text)
	if used == 0 {
		return 0, true
	}
	count, marked, ok := filter.List(f.starts()[:size/markCost+2*bytefilter.Block], marks, used, text, size)
	return count, ok && f.plan.pays(filter, count, marked, size+8*walkCost)
}
