package loader

import "github.com/datdict/datdict/internal/trie"

// Cursor stands at a prefix of some word, and steps a character at a time. A
// copy steps on its own, which is how to back up. Get one from [Dict.Cursor].
type Cursor struct {
	dict  *Dict
	state trie.State
	id    int
	err   error
}

// Cursor returns a cursor at the empty prefix.
func (d *Dict) Cursor() Cursor { return Cursor{dict: d, state: d.trie.Root(), id: -1} }

// Step moves on by char if some word continues that way, and reports whether it
// did. In a binary dictionary char is a byte. After false, [Cursor.Err] tells
// whether the dictionary failed.
func (c *Cursor) Step(char rune) bool {
	if c.err != nil {
		return false
	}
	var child trie.State
	var id int
	c.err = c.dict.read(func() error {
		t := &c.dict.trie
		child = t.Child(c.state, t.Symbols.Of(char))
		id = t.WordID(child)
		return nil
	})
	if c.err != nil || child.Node == 0 {
		return false
	}
	c.state, c.id = child, id
	return true
}

// ID returns the ID of the prefix, and whether it is a word.
func (c *Cursor) ID() (id int, ok bool) { return c.id, c.id >= 0 }

// Err returns the error that stopped the cursor, if any.
func (c *Cursor) Err() error { return c.err }
