package loader

import (
	"errors"

	"github.com/datdict/datdict/internal/trie"
)

var errZeroCursor = errors.New("the cursor belongs to no dictionary; get one from Dict.Cursor")

// Cursor stands at a prefix of some word, and steps a character at a time. A
// copy steps on its own, which is how to back up. Get one from [Dict.Cursor]: the
// zero Cursor stands at no word, and fails to step.
type Cursor struct {
	dict  *Dict
	state trie.State // none at the empty prefix
	rank  int        // one more than the ID
	err   error
}

// Cursor returns a cursor at the empty prefix.
func (d *Dict) Cursor() Cursor { return Cursor{dict: d} }

// Step moves on by char if some word continues that way, and reports whether it
// did. In a binary dictionary char is a byte. After false, [Cursor.Err] tells
// whether the dictionary failed.
func (c *Cursor) Step(char rune) bool {
	if c.dict == nil {
		c.err = errZeroCursor
	}
	if c.err != nil {
		return false
	}
	state, id := c.state, -1
	c.err = c.dict.read(func(v *view) error {
		if state.Node == 0 {
			state = v.trie.Root()
		}
		state = v.trie.Child(state, v.trie.Symbols.Of(char))
		id = v.trie.WordID(state)
		return nil
	})
	if c.err != nil || state.Node == 0 {
		return false
	}
	c.state, c.rank = state, id+1
	return true
}

// ID returns the ID of the prefix, and whether it is a word.
func (c *Cursor) ID() (id int, ok bool) { return c.rank - 1, c.rank > 0 }

// Err returns the error that stopped the cursor, if any.
func (c *Cursor) Err() error { return c.err }
