package scan

import "github.com/datdict/datdict/internal/scan/bytefilter"

// maxRawWindow is the most whole blocks that a span can hold.
const maxRawWindow = reach - bytefilter.Block

// byteEngine scans raw text without decoding it: the byte filter gives a few starts, and each
// is walked by itself.
type byteEngine struct {
	marks      [maxRawWindow / bytefilter.Block]uint64
	unfiltered uint // windows that other engines have taken
}

// scan declines if the filter is absent, is resting or lets too much through.
func (e *byteEngine) scan(f *finder, w *window, b *Batch) bool {
	p, text := f.plan, w.text[w.start:]
	filter := p.byteFilter()
	if filter == nil || f.kernel == Go && p.SymbolFilter && !filter.IsLong() { // which plain Go runs as fast
		e.passOver(p, min(w.limit-w.start, p.Window))
		return false
	}
	most := min(2*p.Window, maxRawWindow)
	judged := min(most, w.limit-w.start)
	if !w.final { // the filter cannot judge starts whose bytes are yet to come
		judged = min(judged, max(0, len(text)-bytefilter.Reach))
	}
	marks, used := e.marks[:(judged+bytefilter.Block-1)/bytefilter.Block], uint64(0)
	if judged > 0 {
		used = filter.Mark(f.kernel.bytes, marks, text)
	}
	end := f.cut(w, most) // only now is the end in the cache
	size, starts, count, ok := end-w.start, f.starts(), 0, true
	if judged = min(judged, size); used != 0 {
		var marked int
		count, marked, ok = filter.List(starts[:judged/markCost+2*bytefilter.Block], marks, used, text, judged)
		ok = ok && p.pays(filter, count, marked, judged+8*walkCost)
	}
	count += copy(starts[count:], identity[judged:size])

	next := size
	if ok && count > 0 {
		walker := walker{p.array, f.table, f.opts.Words, f.opts.Longest, w.text, w.start, end, w.final && end == w.limit}
		count, next, ok = walker.walk(f.hits[:MaxWindow], starts[:count], 2*size+maxLayers)
	}
	ok = ok && f.gainsGround(size, next)
	if p.lazy.record(ok); ok {
		f.pass(b, f.hits[:count], w.origin, size, next)
	}
	return ok
}
