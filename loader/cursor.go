package loader

import (
	"errors"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/layout"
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

	// Under rules, the last segment is folded again as marks join it.
	before  place
	segment [31]byte
	size    uint8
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
		return role == symbols.Transparent
	}
	if role != symbols.Attaches || c.size == 0 || int(c.size)+utf8.UTFMax > len(c.segment) {
		if c.before, c.size = c.at, 0; c.at.state.Node == 0 {
			return false
		}
	}
	c.size += uint8(utf8.EncodeRune(c.segment[c.size:], char))
	segment := symbols.String(c.segment[:c.size])

	var room [8]symbols.Piece
	pieces, _ := t.Symbols.Fold(room[:0], segment)
	c.at = c.before
	for _, p := range pieces {
		isSpace := p.Symbol == t.Symbols.Folding.Space
		if c.at.state.Node != 0 && (!isSpace || !c.at.afterSpace) {
			c.at.state, c.at.afterSpace = t.Child(c.at.state, p.Symbol), isSpace
		}
	}
	return c.at.state.Node != 0 || t.Symbols.MayBecome(segment, func(symbol uint32) bool { return t.Child(c.before.state, symbol).Node != 0 })
}

// ID returns the ID of the prefix, and whether it is a word.
func (c *Cursor) ID() (id int, ok bool) { return c.rank - 1, c.rank > 0 }

// Err returns the error that stopped the cursor, if any.
func (c *Cursor) Err() error { return c.err }
