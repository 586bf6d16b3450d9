package symbols

import (
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/normal"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// FoldingSection holds the folding that an alphabet alone cannot do.
const FoldingSection = "folding"

// In a file that has that section, the first symbols label no arc. They say that a
// character does not simply become one symbol.
const (
	Expands     = iota + 1 // the tables tell what it becomes
	Attaches               // likewise, together with the characters before it
	Transparent            // it is dropped, and does not part a mark from what it sits on
	Dropped

	// Reserved is how many such symbols there are.
	Reserved = iota
)

// Settings are the options that a file's tables were derived from, beside case and
// width. They let it be compiled again.
type Settings struct {
	Unicode, Accents, Space, Punct                      bool
	IgnoreSpace, IgnorePunct, IgnoreSymbol, IgnoreDigit bool
	IgnoreChars                                         string
	Map                                                 Map
}

func (s *Settings) switches() []*bool {
	return []*bool{&s.Unicode, &s.Accents, &s.Space, &s.Punct, &s.IgnoreSpace, &s.IgnorePunct, &s.IgnoreSymbol, &s.IgnoreDigit}
}

// Map is rows of a character and what it becomes, each ended by the byte FF.
type Map string

// NewMap returns the rows, in order.
func NewMap(rows map[rune]string) Map {
	var text strings.Builder
	for _, char := range slices.Sorted(maps.Keys(rows)) {
		text.WriteString(string(char) + rows[char] + "\xFF")
	}
	return Map(text.String())
}

// Rows returns the rows, or nil if there are none.
func (m Map) Rows() (rows map[rune]string) {
	for row := range strings.SplitSeq(string(m), "\xFF") {
		if char, size := utf8.DecodeRuneInString(row); size > 0 {
			if rows == nil {
				rows = map[rune]string{}
			}
			rows[char] = row[size:]
		}
	}
	return rows
}

// Folding holds the tables that fold the characters that have a reserved symbol.
type Folding struct {
	Settings
	// Space is the symbol of which a run counts as one, or Outside if there is none.
	Space uint32
	// EndsInSpace says that some word does, so that a match must wait for the run's end.
	EndsInSpace bool

	normal  normal.Tables
	outputs pack.Lists // by character, once normalized: its symbols, if its own is reserved
	serial  uint32     // tells these tables from others in a Cache
}

// Draft is the content of the section.
type Draft struct {
	Settings
	Space                                 uint32 // 0 for none
	EndsInSpace                           bool
	Decompositions, Compositions, Outputs map[uint64][]uint32
}

// AppendTo appends the section's parts.
func (d *Draft) AppendTo(w *pack.Writer) {
	var switches uint32
	for i, on := range append(d.switches(), &d.EndsInSpace) {
		if *on {
			switches |= 1 << i
		}
	}
	pack.List(w, []uint32{switches, d.Space})
	w.BytesPart([]byte(d.IgnoreChars))
	w.BytesPart([]byte(d.Map))
	w.Lists(d.Decompositions)
	w.Lists(d.Compositions)
	w.Lists(d.Outputs)
}

var serials atomic.Uint32

func readFolding(f *format.File) (*Folding, error) {
	r, parts := &Folding{serial: serials.Add(1)}, pack.ReadParts(f.Section(FoldingSection))
	head := parts.Checked(2)
	for i, on := range append(r.switches(), &r.EndsInSpace) {
		*on = head.At(0)>>i&1 != 0
	}
	r.IgnoreChars, r.Map = string(parts.Bytes()), Map(parts.Bytes())
	r.normal, r.outputs = normal.Tables{Decompositions: parts.Lists(), Compositions: parts.Lists()}, parts.Lists()
	space := head.At(1)
	if !parts.Sound() || head.Len != 2 || f.Symbols < Reserved || space-1 < Reserved || space > uint64(f.Symbols) {
		return nil, trie.Misshapen(FoldingSection)
	}
	if r.Space = uint32(space); space == 0 {
		r.Space = Outside
	}
	return r, nil
}

// Verify checks the tables of a file that has so many symbols.
func (r *Folding) Verify(symbols uint32) error {
	if !r.normal.Sound() || !r.outputs.Sound(func(symbol uint64) bool { return symbol-1 >= Reserved && symbol <= uint64(symbols) }) {
		return trie.Misshapen(FoldingSection)
	}
	return nil
}
