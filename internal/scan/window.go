package scan

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie/keys"
)

// window is the part of the text that an engine takes at once.
type window struct {
	text         []byte // all that is at hand
	final        bool   // nothing follows text
	start, limit int    // in text: where the window starts, and how far it may reach
	origin       int64  // the offset of start
	seen         int    // in text: where the last window ended
	most         int    // bytes to decode

	// load fills these in.
	end  int  // in text
	n    int  // symbols
	last bool // nothing follows the window
	// ends holds, after each symbol, where its text ends. Unless folding has changed the
	// window, that is the next symbol's offset.
	ends   *[cover]uint16
	mapped bool // offsets differ from the symbols' indexes
	tied   bool // folding ties some symbols together
	full   bool // it ends early, for lack of room

	blocks []block // where whole words may start and end; nil unless that has been marked
	marked boundary.Marked
}

// isTied reports whether folding ties symbol i to the one before, so that no match starts or
// ends between them.
func (w *window) isTied(i int) bool { return w.ends[i] >= symbols.Inside }

// nextWindow says where the scan goes on, unless all usable text is scanned.
func (f *finder) nextWindow(t *Text, w *window) bool {
	limit := f.usable(t)
	if f.plan.file.Words == 0 {
		f.Skip(t.Base + int64(limit))
	}
	from, at := f.from, f.at
	if f.failLinks.running { // this engine and the next keep their unfinished walks
		from, at = f.failLinks.at, f.failLinks.at
	} else if f.plan.inPlace {
		from = at
	}
	w.text, w.final, w.limit, w.most = t.Bytes, t.Final, limit, f.plan.Window
	w.start, w.origin, w.seen = int(from-t.Base), from, int(at-t.Base)
	return w.seen < limit || t.Final && f.from != f.at
}

// cut returns where a window of at most size bytes ends: between two characters.
func (f *finder) cut(w *window, size int) int {
	end := min(w.limit, w.start+size)
	if end < w.limit && f.table.Kind == keys.Text {
		return w.start + chars.Finished(w.text[w.start:end])
	}
	return end
}

// load decodes a window and folds it. It fails if folding must wait for more text.
func (f *finder) load(w *window) bool {
	w.end = f.cut(w, w.most)
	w.n, w.ends, w.last = f.decode(w.text[w.start:w.end]), &f.offsets, w.final && w.end == w.limit
	if w.mapped = w.n != w.end-w.start; f.table.Folding == nil {
		return true
	}
	f.fold(w)
	return w.end > w.seen || w.last || w.full
}

// canPause reports whether a later window can start at symbol i of this one.
func (f *finder) canPause(w *window, i int) bool {
	return w.ends == &f.offsets || !w.isTied(i) && f.symbols[i] != 0
}

// usable returns how much of the text at hand can be scanned without knowing what follows.
func (f *finder) usable(t *Text) int {
	if t.Final {
		return len(t.Bytes)
	}
	binary, bounded := f.table.Kind != keys.Text, f.opts.edges != edges{} || f.plan.payload.NeedsBoundaries()
	if binary && !bounded {
		return len(t.Bytes)
	}
	text := t.Whole()
	if !bounded || len(text) == 0 {
		return len(text)
	}
	boundary.Prepare()
	// A match that ends with the last visible character must wait for its neighbour. None does
	// if no word holds that character, which is how a finished line gets through.
	start := boundary.Decided(text)
	_, size := utf8.DecodeRune(text[start:])
	last := symbols.String(text[start : start+size])
	if binary {
		last = last[size-1:]
	}
	if symbol, _ := f.table.Next(last); symbol == 0 {
		return start + size
	}
	return start
}
