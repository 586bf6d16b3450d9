package scan

import (
	"sync/atomic"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/boundary"
	"github.com/datdict/datdict/internal/bytefilter"
	"github.com/datdict/datdict/internal/keys"
	"github.com/datdict/datdict/internal/symbols"
)

const (
	// bytesPerWord is about how much text the other engines scan while the byte filter
	// takes in a word. Up to freeWords, it is made at the first scan.
	bytesPerWord, freeWords = 64, 256
	// maxRawWindow is the most whole blocks that a span can hold.
	maxRawWindow = reach - bytefilter.Block
)

// lazyFilter is a byte filter that is made once scans have cost about what making it does.
// So opening stays instant, and those who only look words up pay nothing.
type lazyFilter struct {
	ready   atomic.Pointer[bytefilter.Filter]
	claimed atomic.Bool // some scan makes it, or has tried; the others do not wait
	scanned atomic.Int64
}

// earnFilter counts a window that is about to be scanned, and makes the filter if that is due.
func (e *Engine) earnFilter(size int) *bytefilter.Filter {
	l := e.lazy
	if !l.claimed.Load() && l.scanned.Add(int64(size)+bytesPerWord) > e.BytesAfter && !l.claimed.Swap(true) {
		l.ready.Store(bytefilter.New(e.trie))
	}
	return l.ready.Load()
}

// scanRaw is scanWindow for the text from start on, without decoding it: the byte filter
// gives a few starts, and each is walked by itself. It fails, having moved nothing, if the
// filter is absent, is resting or lets too much through.
func (s *Scanner) scanRaw(text []byte, base int64, start, limit int, final bool) ([]Hit, bool) {
	e := s.engine
	f := e.earnFilter(min(limit-start, e.Window))
	if f == nil || !s.raw.due() {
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
		// A mark costs about what the other engines spend on 4 bytes, and a walk on 24.
		count, ok = f.List(starts[:judged/4+2*bytefilter.Block], marks, used, text[start:], judged)
		ok = ok && count <= judged/24+16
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
	if s.raw.record(ok); !ok {
		return nil, false
	}
	origin := base + int64(start)
	for seen := int(s.at - origin); !s.opts.Longest && len(hits) > 0 && hits[0].End() <= seen; {
		hits = hits[1:]
	}
	s.at, s.from = origin+int64(size), origin+int64(next)
	return hits, true
}

// walker walks the trie over raw text, from one start after another.
type walker struct {
	engine     *Engine
	table      *symbols.Table
	opts       Options
	text       []byte
	start, end int  // the window, from which starts and hits count
	last       bool // nothing follows it
}

// walk fills hits in order, and returns how many, and the start from which the next window
// must go on. It fails if the hits or the steps run out.
func (w *walker) walk(hits []Hit, starts []uint16, steps int) (count, next int, ok bool) {
	window, array := symbols.String(w.text[w.start:w.end]), w.engine.array
	next, floor := len(window), 0
	for _, from := range starts {
		start, first := int(from), count
		if start < floor || w.opts.Words && !boundary.Starts(w.text, w.start+start) {
			continue
		}
		slot, at := uint32(format.Root), start
		for {
			if slot, at = array.ToWord(w.table, slot, window, at); slot == 0 || !array.File.Units.At(slot).IsWord() {
				break
			}
			if !w.opts.Words || boundary.Ends(w.text, w.start+at) {
				if w.opts.Longest {
					count = first
				}
				if count == len(hits) {
					return 0, 0, false
				}
				h, i := newSpan(start, at).hit(array.ID(slot)), count
				for ; i > 0 && hits[i-1] > h; i-- {
					hits[i] = hits[i-1]
				}
				hits[i], count, steps = h, count+1, steps-(count-i)
			}
			if at == len(window) || array.File.Units.Base(array.File.Units.At(slot)) == 0 {
				break
			}
		}
		if steps -= at - start; steps < 0 {
			return 0, 0, false
		}
		if slot != 0 && !w.last && array.File.Units.Base(array.File.Units.At(slot)) != 0 { // it runs past the window
			if next = min(next, start); w.opts.Longest {
				return first, next, true
			}
		}
		if w.opts.Longest && count > first {
			floor = hits[first].End()
		}
	}
	return count, next, true
}
