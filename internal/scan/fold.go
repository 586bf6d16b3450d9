package scan

import (
	"slices"

	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// folding is the memory in which a scan folds its windows by a file's tables.
type folding struct {
	// The window as it was decoded, a symbol for each character.
	raw        [MaxWindow + slack]uint32
	rawOffsets [MaxWindow + slack]uint16
	// ends holds, after each symbol, where its text ends, with symbols.Inside.
	ends  [cover]uint16
	cache symbols.Cache

	out   int   // symbols written
	carry       // after them
	at    int64 // the offset at which the last window left that carry

	// cuts holds the rising offsets at which segments ended because they had too many
	// characters. A window may start inside a segment, and from there could not tell.
	cuts []int64
}

// forget is for a scan that goes on at the start of a text or a line.
func (memo *folding) forget() { memo.at, memo.cuts = -1, memo.cuts[:0] }

// carry is what folding remembers of the text before a place.
type carry struct {
	afterSpace bool
	run        int // characters dropped or merged in a row
}

// fold applies a file's folding tables to a decoded window. It may move the window's end:
// on, to finish a segment, or back, to wait for more text or for lack of room.
func (f *finder) fold(w *window) {
	// Offsets here count from the window's start. Text past limit is only looked at.
	text, limit, final := symbols.String(w.text[w.start:]), w.limit-w.start, w.final
	if !final {
		text = text[:chars.Finished(w.text)-w.start]
	}
	if f.folding == nil {
		f.folding = new(folding)
	}
	memo, t := f.folding, f.table
	if memo.at != w.origin {
		memo.carry = carry{}
	}
	// Where spaces or punctuation change, there are too many to look for one by one.
	special, dense := uint32(symbols.Reserved), f.plan.denseFolding
	if dense {
		special = symbols.Attaches
	}
	n, size := w.n, w.end-w.start
	next := f.kernel.nextSpecial(f.symbols[:n], special)
	if next == n && !dense && (w.last || t.Starts(text[size:])) {
		memo.carry, memo.at = carry{}, -1
		return
	}

	copy(memo.raw[:], f.symbols[:n])
	copy(memo.rawOffsets[:], f.offsets[:n+1])
	memo.out, memo.ends[0], w.ends, w.mapped = 0, 0, &memo.ends, true
	at := 0
	for i := 0; i < n; {
		// The characters before the next segment that needs the tables, or the last one.
		if next < i {
			next = i + f.kernel.nextSpecial(memo.raw[i:n], special)
		}
		stop := min(next, i+max(0, MaxWindow-1-memo.out), n-1)
		for stop > i && (memo.raw[stop] == symbols.Attaches || memo.raw[stop] == symbols.Transparent) {
			stop--
		}
		if dense {
			i = f.squeeze(i, stop)
		} else {
			i = f.copyRaw(i, stop)
		}

		at = int(memo.rawOffsets[i])
		size, atLimit := t.Measure(text[at:], final)
		if atLimit || len(memo.cuts) > 0 {
			size = f.clip(w.origin+int64(at), size, atLimit)
		}
		if size == 0 || at+size > limit {
			break
		}
		if w.full = !f.emit(w, text[at:at+size], at); w.full {
			break
		}
		for at += size; i < n && int(memo.rawOffsets[i]) < at; {
			i++
		}
	}
	if t.Folding.EndsInSpace {
		at = f.finishSpaces(w, text, at, limit, final)
	}
	w.n, w.end, w.last = memo.out, w.start+at, final && at == limit
	f.offsets[w.n], memo.at = uint16(at), w.origin+int64(at)
}

// clip takes what [symbols.Table.Measure] said of the segment at an offset, and returns its size.
// That is less if the offset lies inside a segment that an earlier window has cut short.
func (f *finder) clip(start int64, size int, atLimit bool) int {
	memo := f.folding
	passed, _ := slices.BinarySearch(memo.cuts, f.from) // no window will start before it
	memo.cuts = memo.cuts[passed:]
	if next, _ := slices.BinarySearch(memo.cuts, start+1); next < len(memo.cuts) {
		return int(min(int64(size), memo.cuts[next]-start))
	}
	if atLimit {
		memo.cuts = append(memo.cuts, start+int64(size))
	}
	return size
}

// emit passes on what a segment becomes, and reports whether there was room.
func (f *finder) emit(w *window, segment string, at int) bool {
	memo, space := f.folding, f.table.Folding.Space
	pieces, silent := memo.cache.Fold(f.table, segment)
	if memo.out+len(pieces) >= MaxWindow {
		return false
	}
	wasLong := memo.run > chars.MaxRun
	for _, p := range pieces {
		if p.Symbol == space && memo.afterSpace {
			if memo.run++; memo.run > chars.MaxRun && p.End&symbols.Inside == 0 {
				continue
			}
		} else {
			f.symbols[memo.out], f.offsets[memo.out] = p.Symbol, uint16(at)+p.Start
			memo.out, memo.carry, wasLong = memo.out+1, carry{p.Symbol == space, bit(p.Symbol == space)}, false
		}
		memo.ends[memo.out] = uint16(at) + p.End
		w.tied = w.tied || p.End&symbols.Inside != 0
	}
	if memo.run = min(memo.run+silent, chars.MaxRun+1); memo.run > chars.MaxRun && !wasLong {
		end := uint16(at + len(segment))
		f.symbols[memo.out], f.offsets[memo.out], memo.ends[memo.out+1] = 0, end, end // no match goes on
		memo.out++
	}
	return true
}

// finishSpaces takes in the rest of a run of spaces that ends a window, since a match
// that ends in a space covers its whole run. If the text so far or the window does not
// hold that, it gives the run back. It returns where the window then ends.
func (f *finder) finishSpaces(w *window, text string, at, limit int, final bool) int {
	for memo, out := f.folding, f.folding.out; memo.afterSpace && memo.run <= chars.MaxRun && memo.out == out; {
		size := 0
		if at < len(text) {
			measured, atLimit := f.table.Measure(text[at:], final)
			size = f.clip(w.origin+int64(at), measured, atLimit)
		} else if final {
			break
		}
		if size == 0 || at+size > limit {
			return f.giveBack(at)
		}
		segment := text[at : at+size]
		if pieces, _ := memo.cache.Fold(f.table, segment); len(pieces) > 0 && pieces[0].Symbol != f.table.Folding.Space {
			break
		}
		if !f.emit(w, segment, at) {
			if w.full = true; memo.lastUntied() == 0 { // the scan must move on, whatever the tables are
				break
			}
			return f.giveBack(at)
		}
		at += size
	}
	return at
}

// giveBack takes back the last symbol and those tied to it, and returns where they start.
func (f *finder) giveBack(at int) int {
	if memo := f.folding; memo.out > 0 {
		memo.out, memo.carry = memo.lastUntied(), carry{}
		return int(f.offsets[memo.out])
	}
	return at
}

// lastUntied returns the index of the last symbol that is not tied to the one before, or 0.
func (memo *folding) lastUntied() int {
	i := max(memo.out-1, 0)
	for i > 0 && memo.ends[i] >= symbols.Inside {
		i--
	}
	return i
}

// keepUntied drops the hits that start or end inside what folding ties.
func keepUntied(hits []Hit, ends *[cover]uint16) []Hit {
	kept := 0
	for _, h := range hits {
		hits[kept] = h
		kept += bit(ends[h.Start()]|ends[h.End()] < symbols.Inside)
	}
	return hits[:kept]
}
