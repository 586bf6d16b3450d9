package scan

import (
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// folding is what a scan needs for a file with rules. Few do, so it is made on
// first use.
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
}

// carry is what folding remembers of the text before a place.
type carry struct {
	afterSpace bool
	run        int // characters dropped or merged in a row
}

// fold applies a file's rules to a decoded window. It may move the window's end:
// on, to finish a segment, or back, to wait for more text or for lack of room. text
// runs from the window's start as far as can be looked; nothing past limit is used.
func (s *Scanner) fold(w *window, text string, limit int, final bool) {
	if s.folding == nil {
		s.folding = new(folding)
	}
	f, t := s.folding, s.symbolTable
	if f.at != w.origin {
		f.carry = carry{}
	}
	// Where spaces or punctuation change, there are too many to look for one by one.
	special, dense := uint32(symbols.Reserved), s.engine.denseRules
	if dense {
		special = symbols.Attaches
	}
	n, size := w.n, w.end-w.start
	next := s.kernel.nextSpecial(s.symbols[:n], special)
	if next == n && !dense && (w.last || t.Starts(text[size:])) {
		f.carry, f.at = carry{}, -1
		return
	}

	copy(f.raw[:], s.symbols[:n])
	copy(f.rawOffsets[:], s.offsets[:n+1])
	f.out, f.ends[0], w.ends, w.mapped = 0, 0, &f.ends, true
	at := 0
	for i := 0; i < n; {
		// The characters before the next segment that needs the rules, or the last one.
		if next < i {
			next = i + s.kernel.nextSpecial(f.raw[i:n], special)
		}
		stop := min(next, i+max(0, MaxWindow-1-f.out), n-1)
		for stop > i && (f.raw[stop] == symbols.Attaches || f.raw[stop] == symbols.Transparent) {
			stop--
		}
		if dense {
			i = s.squeeze(i, stop)
		} else {
			i = s.copyRaw(i, stop)
		}

		at = int(f.rawOffsets[i])
		size := t.Measure(text[at:], final)
		if size == 0 || at+size > limit {
			break
		}
		if w.full = !s.emit(w, text[at:at+size], at, false); w.full {
			break
		}
		for at += size; i < n && int(f.rawOffsets[i]) < at; {
			i++
		}
	}
	if t.Folding.EndsInSpace {
		at = s.finishSpaces(w, text, at, limit, final)
	}
	w.n, w.end, w.last = f.out, w.start+at, final && at == limit
	s.offsets[w.n], f.at = uint16(at), w.origin+int64(at)
}

// emit passes on what a segment becomes, and reports whether it did. It does not if
// there is no room, or if only what merges is wanted and this does not.
func (s *Scanner) emit(w *window, segment string, at int, onlyMerged bool) bool {
	f, space := s.folding, s.symbolTable.Folding.Space
	pieces, silent := f.cache.Fold(s.symbolTable, segment)
	if f.out+len(pieces)-bit(onlyMerged) >= MaxWindow || onlyMerged && len(pieces) > 0 && pieces[0].Symbol != space {
		return false
	}
	wasLong := f.run > chars.MaxRun
	for _, p := range pieces {
		if p.Symbol == space && f.afterSpace {
			if f.run++; f.run > chars.MaxRun && p.End&symbols.Inside == 0 {
				continue
			}
		} else {
			s.symbols[f.out], s.offsets[f.out] = p.Symbol, uint16(at)+p.Start
			f.out, f.carry, wasLong = f.out+1, carry{p.Symbol == space, bit(p.Symbol == space)}, false
		}
		f.ends[f.out] = uint16(at) + p.End
		w.tied = w.tied || p.End&symbols.Inside != 0
	}
	if f.run = min(f.run+silent, chars.MaxRun+1); f.run > chars.MaxRun && !wasLong {
		end := uint16(at + len(segment))
		s.symbols[f.out], s.offsets[f.out], f.ends[f.out+1] = 0, end, end // no match goes on
		f.out++
	}
	return true
}

// finishSpaces takes in the rest of a run of spaces that ends a window, since a match
// that ends in a space covers its whole run. If the text so far does not hold that,
// it gives the run back. It returns where the window then ends.
func (s *Scanner) finishSpaces(w *window, text string, at, limit int, final bool) int {
	for f, out := s.folding, s.folding.out; f.afterSpace && f.run <= chars.MaxRun && f.out == out; {
		size := 0
		if at < len(text) {
			size = s.symbolTable.Measure(text[at:], final)
		} else if final {
			break
		}
		if size == 0 || at+size > limit {
			return s.giveBack(at)
		}
		if !s.emit(w, text[at:at+size], at, true) {
			break
		}
		at += size
	}
	return at
}

// giveBack takes back the last symbol and those tied to it, and returns where they start.
func (s *Scanner) giveBack(at int) int {
	f := s.folding
	for tied := true; tied && f.out > 0; tied = f.ends[f.out] >= symbols.Inside {
		f.out--
		at, f.carry = int(s.offsets[f.out]), carry{}
	}
	return at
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
