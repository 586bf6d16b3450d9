package loader

import (
	"errors"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

var errZeroCursor = errors.New("the cursor belongs to no dictionary; get one from Dict.Cursor")

// Cursor stands at a prefix of some word, and steps a character at a time. A
// copy steps on its own, which is how to back up. Get one from [Dict.Cursor]: the
// zero Cursor stands at no word, and fails to step.
type Cursor struct {
	dict *Dict
	at   place
	rank int // one more than the ID; 0 also before the first step
	err  error

	// Under folding tables, the last segment is folded again as marks join it.
	before  place
	segment openSegment
}

// place is where some text leads. The zero place is before any.
type place struct {
	state             trie.State // none while a segment awaits its marks
	moved, afterSpace bool
}

// Cursor returns a cursor at the empty prefix.
func (d *Dict) Cursor() Cursor { return Cursor{dict: d, err: d.wordsOnly("a cursor")} }

// Step moves on by char if some word continues that way, and reports whether it
// did. In a binary dictionary char is a byte. After false, [Cursor.Err] tells
// whether the dictionary failed.
//
// A character that folding drops is a step that stays in place. Under Unicode
// folding, a letter or a mark is also taken if further marks may yet make it fit.
func (c *Cursor) Step(char rune) (moved bool) {
	if c.dict == nil {
		c.err = errZeroCursor
	}
	if c.err != nil {
		return false
	}
	next := *c
	c.err = c.dict.read(func(v *view) error {
		t := &v.trie
		if !next.at.moved {
			next.at = place{state: t.Root(), moved: true}
		}
		if t.Symbols.Folding != nil {
			moved = next.stepFolded(t, char)
		} else {
			next.at.state = t.Child(next.at.state, t.Symbols.Of(char))
			moved = next.at.state.Node != 0
		}
		next.rank = t.WordID(next.at.state) + 1
		return nil
	})
	if moved = moved && c.err == nil; moved {
		*c = next
	}
	return moved
}

func (c *Cursor) stepFolded(t *layout.Trie, char rune) bool {
	role := t.Symbols.Of(char)
	if !utf8.ValidRune(char) || role == symbols.Transparent {
		c.segment.room = max(c.segment.room-1, 0)
		return role == symbols.Transparent
	}
	if role != symbols.Attaches || c.segment.room == 0 {
		if c.before, c.segment = c.at, (openSegment{room: 1 + chars.MaxRun}); c.at.state.Node == 0 {
			return false
		}
		if char == '\n' || char == '\r' { // to which nothing attaches
			c.segment.room = 1
		}
	}
	segment := c.segment.add(char)

	var room [8]symbols.Piece
	pieces, _ := t.Symbols.Fold(room[:0], segment)
	c.at = c.before
	for _, p := range pieces {
		c.at = c.at.after(t, p.Symbol)
	}
	settled := c.before
	return c.at.state.Node != 0 || t.Symbols.MayBecome(segment,
		func(symbol uint32) { settled = settled.after(t, symbol) },
		func(symbol uint32) bool { return settled.after(t, symbol).state.Node != 0 })
}

// after returns where a symbol leads under folding tables, which may merge spaces.
func (p place) after(t *layout.Trie, symbol uint32) place {
	isSpace := symbol == t.Symbols.Folding.Space
	if p.state.Node != 0 && (!isSpace || !p.afterSpace) {
		p.state, p.afterSpace = t.Child(p.state, symbol), isSpace
	}
	return p
}

// openSegment is a character and the marks that have joined it so far. A copy grows on its own.
type openSegment struct {
	short [14]byte // holds any ordinary segment, so that a step does not allocate
	size  uint8    // the bytes in short
	room  int8     // for more characters, transparent ones included
	long  string   // the whole segment, once it has outgrown short
}

// add appends a character, and returns the segment's text.
func (s *openSegment) add(char rune) string {
	s.room--
	if s.long == "" && int(s.size)+utf8.RuneLen(char) <= len(s.short) {
		s.size += uint8(utf8.EncodeRune(s.short[s.size:], char))
		return symbols.String(s.short[:s.size])
	}
	s.long, s.size = string(s.short[:s.size])+s.long+string(char), 0
	return s.long
}

// ID returns the ID of the prefix, and whether it is a word.
func (c *Cursor) ID() (id int, ok bool) { return c.rank - 1, c.rank > 0 }

// Err returns the error that stopped the cursor, if any.
func (c *Cursor) Err() error { return c.err }
