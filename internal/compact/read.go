// Package compact is the succinct layout: it writes, reads and verifies the smallest
// automaton that accepts the words, as a stream of Huffman-coded arcs.
//
// A state's arcs come in the order of their characters. A target that is used once
// follows its arc; one that is used often is written once, and found through a table.
// Each arc tells how many words lie below it, which gives IDs. A state that many
// lookups pass has a directory, so that they skip few arcs.
//
// Reading trusts nothing. On a damaged file it gives wrong states, but it ends, and
// each ID is in range.
package compact

import (
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/pack"
	"github.com/datdict/datdict/internal/symbols"
	"github.com/datdict/datdict/internal/trie"
)

const (
	section = "automaton"
	// widthsBits holds the widths of a directory's counts, in 5 bits, and offsets, in 6.
	widthsBits = 11
)

// A state's Node is where its arcs start, above these. Its Low and High are set.
const (
	nodeIsWord = 1 << iota
	nodeHasArcs
	nodeExists
	nodeShift = iota
)

// Trie reads the layout.
type Trie struct {
	arcs                             pack.Bits
	starts                           pack.Bits // of the shared states
	charBits, entriesBits, startBits uint64
	shared                           uint64

	file  *format.File
	table *symbols.Table
	first [256]trie.State // the root's children by the commonest symbols
	tables
}

// Open reads f, whose alphabet is in table, in constant time.
func Open(f *format.File, table *symbols.Table) (*Trie, error) {
	t, parts := &Trie{file: f, table: table, entriesBits: pack.Width(uint64(f.Symbols))}, pack.ReadParts(f.Section(section))
	shape := parts.Numbers(3)
	t.charBits, t.startBits, t.shared = shape.At(0), shape.At(1), shape.At(2)
	sound := t.tables.read(parts)
	t.starts, t.arcs = parts.Bytes(), parts.Bytes()
	if !sound || !parts.Sound() || shape.Len != 3 || t.charBits > 21 || t.startBits > maxNumberBits || t.shared >= uint64(f.States) {
		return nil, trie.Misshapen(section)
	}
	for symbol := range min(f.Symbols+1, uint32(len(t.first))) {
		t.first[symbol] = t.step(t.Root(), symbol)
	}
	return t, nil
}

// Root returns the empty prefix.
func (t *Trie) Root() trie.State {
	if t.file.Words == 0 {
		return trie.State{Node: nodeExists}
	}
	return trie.State{Node: nodeExists | nodeHasArcs, High: t.file.Words}
}

// WordID returns the ID of the word that ends at a state, or -1.
func WordID(s trie.State) int {
	if s.Node&nodeIsWord == 0 {
		return -1
	}
	return int(s.Low)
}

// HasArcs reports whether some word goes on past a state.
func HasArcs(s trie.State) bool { return s.Node&nodeHasArcs != 0 }

// Child returns the state after a symbol, or none.
func (t *Trie) Child(s trie.State, symbol uint32) trie.State {
	if s.Node == nodeExists|nodeHasArcs && symbol < uint32(len(t.first)) {
		return t.first[symbol]
	}
	return t.step(s, symbol)
}

func (t *Trie) step(s trie.State, symbol uint32) trie.State {
	if s.Node&nodeHasArcs == 0 || symbol == 0 {
		return trie.State{}
	}
	c := t.enter(s)
	left := t.file.Symbols
	if d, ok := t.directory(&c); ok {
		char := t.file.Alphabet.Char(symbol)
		i := t.search(d.chars, t.charBits, t.charBits, d.entries, uint64(char))
		t.jump(&c, &d, i)
		if i < d.entries { // the next entry ends the search
			c.end = d.arcs + t.arcs.Field(d.rows+i*d.rowBits+d.countBits, d.rowBits-d.countBits)
		}
	}
	for ; left > 0; left-- {
		if e, more := t.next(&c); e.Symbol == symbol {
			return e.State
		} else if !more || c.at >= c.end {
			break
		}
	}
	return trie.State{}
}

// cursor is a place among a state's arcs.
type cursor struct {
	at, end   uint64
	low, high uint64 // the IDs from that arc on
}

func (t *Trie) enter(s trie.State) cursor {
	return cursor{at: s.Node >> nodeShift, end: 1 << 63, low: uint64(s.Low) + s.Node&nodeIsWord, high: uint64(s.High)}
}

// next reads an arc, and reports whether another follows. The arc leads to no state
// if its IDs are impossible.
func (t *Trie) next(c *cursor) (e trie.Edge, more bool) {
	x := t.arcs.Peek(c.at)
	h := t.heads[x&t.headMask&(1<<maxCodeBits-1)]
	tl := t.tails[h.tailTable()|x>>h.size()&h.tailMask()]
	at := c.at + h.size() + uint64(tl.code)
	count := uint64(tl.top)<<tl.countBits | t.arcs.Field(at, uint64(tl.countBits))
	at += uint64(tl.countBits)
	number := uint64(tl.top)<<tl.numberBits | t.arcs.Field(at, uint64(tl.numberBits))
	at += uint64(tl.numberBits)

	node, high := uint64(nodeExists), c.low+count
	if h.has(isWord) {
		node, high = node|nodeIsWord, high+1
	}
	if c.at = at; h.has(isNested) {
		node, c.at = node|at<<nodeShift|nodeHasArcs, at+number
	} else if h.has(isShared) {
		node |= t.startOf(number)<<nodeShift | nodeHasArcs
	}
	if h.has(isLast) {
		high = c.high
	}
	e.Symbol = h.symbol(x)
	if c.low >= high || high > c.high {
		return e, false
	}
	e.State = trie.State{Node: node, Low: uint32(c.low), High: uint32(high)}
	c.low = high
	return e, !h.has(isLast)
}

// startOf returns where the shared state with a place starts.
func (t *Trie) startOf(place uint64) uint64 {
	return t.starts.Field((place-1)*t.startBits, t.startBits)
}

// directory is where the parts of one lie.
type directory struct {
	entries            uint64
	chars, rows, arcs  uint64
	countBits, rowBits uint64
}

// directory reads the directory at a state's start, if it has one, and moves past it.
func (t *Trie) directory(c *cursor) (d directory, ok bool) {
	x := t.arcs.Peek(c.at)
	h := t.heads[x&t.headMask&(1<<maxCodeBits-1)]
	if h.isArc() {
		return d, false
	}
	x >>= h.size()
	d.entries, x = x&(1<<t.entriesBits-1), x>>t.entriesBits
	d.countBits = x & 31
	d.rowBits = d.countBits + min(x>>5&63, maxNumberBits)
	d.chars = c.at + h.size() + t.entriesBits + widthsBits
	d.rows = d.chars + d.entries*t.charBits
	d.arcs = d.rows + d.entries*d.rowBits
	c.at = d.arcs
	return d, true
}

// search returns how many of n rising numbers, a stride apart, are at most key.
func (t *Trie) search(at, stride, width, n, key uint64) (below uint64) {
	for n > 0 {
		half := (n + 1) / 2
		if t.arcs.Field(at+(below+half-1)*stride, width) <= key {
			below += half
		}
		n -= half
	}
	return below
}

// jump moves from a state's first arc to that of the last of so many entries.
func (t *Trie) jump(c *cursor, d *directory, entries uint64) {
	if entries > 0 {
		row := d.rows + (entries-1)*d.rowBits
		c.low += t.arcs.Field(row, d.countBits)
		c.at += t.arcs.Field(row+d.countBits, d.rowBits-d.countBits)
	}
}

// Children appends the children of a state, the last first.
func (t *Trie) Children(dst []trie.Edge, s trie.State) ([]trie.Edge, error) {
	c, start := t.enter(s), len(dst)
	t.directory(&c)
	for more := s.Node&nodeHasArcs != 0; more; {
		var e trie.Edge
		if e, more = t.next(&c); e.Node == 0 || e.Symbol == 0 || len(dst)-start == int(t.file.Symbols) {
			return dst, trie.ErrStructure
		}
		dst = append(dst, e)
	}
	slices.Reverse(dst[start:])
	return dst, nil
}

// Spell appends the folded word with an ID in range.
func (t *Trie) Spell(dst []byte, id uint32) ([]byte, error) {
	s := t.Root()
	for range t.file.MaxDepth {
		c := t.enter(s)
		if d, ok := t.directory(&c); ok {
			t.jump(&c, &d, t.search(d.rows, d.rowBits, d.countBits, d.entries, uint64(id)-c.low))
		}
		e, more := t.next(&c)
		for left := t.file.Symbols; more && e.High <= id && left > 0; left-- {
			e, more = t.next(&c)
		}
		char := t.file.Alphabet.Char(e.Symbol)
		if s = e.State; char < 0 || id < s.Low || id >= s.High {
			break
		}
		if dst = t.table.Kind.Append(dst, char); WordID(s) == int(id) {
			return dst, nil
		}
	}
	return dst, trie.ErrStructure
}
