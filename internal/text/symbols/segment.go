package symbols

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/normal"
	"github.com/datdict/datdict/internal/trie/pack"
)

// A segment is a character and those that attach to it. The folding tables fold each
// segment on its own.

// Piece is a symbol that a segment becomes, and the bytes of it that it came from.
type Piece struct {
	Symbol     uint32
	Start, End uint16
}

const (
	// Inside is set in a Piece's End if folding ties the symbol to the next, so
	// that no match ends or starts between them.
	Inside = 1 << 15
	// MaxPieces is more than any segment of a sound file becomes.
	MaxPieces = 2000
)

// Measure returns the size of the segment that starts text, which is not empty and
// ends with a whole character. Unless text is final, it returns 0 if more could
// attach. Nothing attaches to a line break, or to a byte that is not UTF-8.
// atLimit says that it stopped looking after [chars.MaxRun] characters.
func (t *Table) Measure(text string, final bool) (size int, atLimit bool) {
	symbol, size := t.Next(text)
	if first := text[0]; symbol == Transparent || first == '\n' || first == '\r' || size == 1 && first >= utf8.RuneSelf {
		return size, false
	}
	for at, n := size, 0; n < chars.MaxRun; n++ {
		if at == len(text) {
			if !final {
				return 0, false
			}
			return size, false
		}
		symbol, more := t.Next(text[at:])
		if at += more; symbol == Attaches {
			size = at
		} else if symbol != Transparent {
			return size, false
		}
	}
	return size, true
}

// Starts reports whether a segment surely starts text.
func (t *Table) Starts(text string) bool {
	if text == "" {
		return false
	}
	symbol, _ := t.Next(text)
	return symbol != Attaches && symbol != Transparent
}

// Fold appends what a segment becomes to an empty dst. It also returns how many of
// its characters come after the last that counts.
func (t *Table) Fold(dst []Piece, segment string) (_ []Piece, silent int) {
	if symbol, size := t.Next(segment); size == len(segment) && symbol-1 >= Attaches {
		if symbol-1 < Reserved {
			return dst, 1
		}
		return append(dst, Piece{symbol, 0, uint16(size)}), 0
	}
	var sources [chars.MaxRun + 1]rune
	var starts [chars.MaxRun + 2]uint16
	n := 0
	for at, char := range segment {
		if sources[n], starts[n] = char, uint16(at); n < chars.MaxRun {
			n++
		} else { // only a file that changes under the query gives more
			n = len(sources)
			break
		}
	}
	starts[n] = uint16(len(segment))

	// Until they are tied, pieces hold the first and the last source.
	var units [8]normal.Unit
	var room [pack.MaxList]uint32
	for _, u := range t.Folding.normal.Normalize(units[:0], sources[:n]) {
		for _, symbol := range t.output(room[:0], u.Char) {
			if len(dst) < MaxPieces {
				dst = append(dst, Piece{symbol, uint16(u.First), uint16(u.Last)})
			}
		}
	}
	return dst, n - t.tie(dst, sources[:n], starts[:])
}

// output appends the symbols of a character that has been normalized.
func (t *Table) output(dst []uint32, char rune) []uint32 {
	switch symbol := t.Of(char); symbol {
	case Transparent, Dropped:
		return dst
	case Expands, Attaches:
		if i, found := t.Folding.outputs.Search(uint64(char)); found {
			return t.Folding.outputs.Append(dst, i)
		}
		return append(dst, 0)
	default:
		return append(dst, symbol)
	}
}

// tie groups the pieces whose sources overlap or changed places, and gives each
// group its bytes, with the dropped marks after it. It returns how many sources there
// are up to the last that counts.
func (t *Table) tie(pieces []Piece, sources []rune, starts []uint16) (counted int) {
	for i := len(pieces) - 1; i > 0; i-- { // the first source of any piece from here on
		pieces[i-1].Start = min(pieces[i-1].Start, pieces[i].Start)
	}
	for first, i := 0, 0; i < len(pieces); i++ {
		counted = max(counted, int(pieces[i].End)+1)
		next := len(sources)
		if i+1 < len(pieces) {
			if next = int(pieces[i+1].Start); next < counted {
				continue
			}
		}
		for next > counted && t.Of(sources[next-1]) != Attaches {
			next--
		}
		start := starts[pieces[first].Start]
		for ; first <= i; first++ {
			pieces[first].Start, pieces[first].End = start, starts[next]|Inside
		}
		pieces[i].End &^= Inside
	}
	return counted
}

// Cache remembers short segments, of any dictionary. Decomposed text repeats a few
// of them, and folding one costs as much as scanning a line.
type Cache struct {
	recent [1 << cacheBits]struct {
		text          [2]uint64
		serial        uint32
		pieces        [3]Piece
		count, silent uint8
	}
	long []Piece
}

const cacheBits = 11

// Fold is [Table.Fold]. The pieces are valid until its next call.
func (c *Cache) Fold(t *Table, segment string) (_ []Piece, silent int) {
	var key [2]uint64
	if len(segment) <= 15 {
		low, high := uint64(len(segment)), uint64(0)
		for i := range len(segment) {
			low, high = low<<8|uint64(segment[i]), high<<8|low>>56
		}
		key = [2]uint64{low, high}
	}
	e := &c.recent[(key[0]+key[1]*0xC2B2AE3D27D4EB4F)*0x9E3779B97F4A7C15>>(64-cacheBits)]
	if e.text == key && e.serial == t.Folding.serial {
		return e.pieces[:e.count], int(e.silent)
	}
	if c.long, silent = t.Fold(c.long[:0], segment); len(segment) <= 15 && len(c.long) <= len(e.pieces) {
		e.text, e.serial, e.count, e.silent = key, t.Folding.serial, uint8(copy(e.pieces[:], c.long)), uint8(silent)
	}
	return c.long, silent
}

// MayBecome reports whether more marks could make a segment fit. It calls settled with each
// symbol that no further mark can change, and then asks ok about the symbols that might come
// next. It may say yes wrongly where the segment already has marks.
func (t *Table) MayBecome(segment string, settled func(symbol uint32), ok func(symbol uint32) bool) bool {
	var room [pack.MaxList]uint32
	var units [8]normal.Unit
	tables := &t.Folding.normal
	for at, mark := range segment {
		if at == 0 {
			continue
		}
		for _, u := range tables.Normalize(units[:0], []rune{mark}) {
			if _, listed := t.Folding.outputs.Search(uint64(u.Char)); !listed && t.Of(u.Char) <= Reserved {
				return false // no word holds this mark
			}
		}
	}

	// Marks can change only the last starter and what follows it.
	normalized := tables.Normalize(units[:0], []rune(segment))
	last := len(normalized) - 1
	for last >= 0 && !normalized[last].IsStarter() {
		last--
	}
	if last < 0 {
		return len(normalized) > 0 && t.Of(normalized[0].Char) == Attaches
	}
	for _, u := range normalized[:last] {
		for _, symbol := range t.output(room[:0], u.Char) {
			settled(symbol)
		}
	}
	accepts := func(char rune) bool {
		symbols := t.output(room[:0], char)
		return len(symbols) == 0 || ok(symbols[0])
	}
	starter := normalized[last].Char
	if last+1 < len(normalized) && accepts(starter) { // another mark may sort before these
		return true
	}
	for char := range tables.Composites(tables.Base(starter)) {
		if accepts(char) {
			return true
		}
	}
	return false
}
