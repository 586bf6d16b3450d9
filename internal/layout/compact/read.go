// Package compact is the succinct layout: it writes, reads and verifies the smallest
// automaton that accepts the words, as a stream of Huffman-coded arcs.
//
// A state's arcs come in the order of their characters. A target that is used once
// follows its arc; one that is used often is written once, and found through a table.
// Each arc tells how many words lie below it, which gives IDs.
//
// Reading trusts nothing. On a damaged file it gives wrong states, but it ends, and
// each ID is in range.
package compact

import (
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

const section = "automaton"

// A state's Node holds these flags, and above them the position of its arcs. Its Low and High
// are always set.
const (
	nodeIsWord = 1 << iota
	nodeHasArcs
	nodeExists
	nodeShift = iota
)

// Trie reads the layout.
type Trie struct {
	arcs                                 pack.Bits
	starts                               pack.Bits // of the shared states
	charBits, directoryBits, entriesMask uint64
	startBits, startMask                 uint64

	file  *format.File
	table *symbols.Table
	first [256]trie.State // the root's children by the commonest symbols
	tables
}

// Open reads f, whose alphabet is in table, in constant time.
func Open(f *format.File, table *symbols.Table) (*Trie, error) {
	t, parts := &Trie{file: f, table: table}, pack.ReadParts(f.Section(section))
	shape, entriesBits := parts.Checked(2), pack.Width(uint64(f.Symbols))
	t.charBits, t.startBits = shape.At(0), shape.At(1)
	t.directoryBits, t.entriesMask, t.startMask = widthsBits+entriesBits, 1<<entriesBits-1, 1<<t.startBits-1
	sound := t.read(parts)
	t.starts, t.arcs = parts.Bits(), parts.Bits()
	if !sound || !parts.Sound() || shape.Len != 2 || t.charBits > 21 || t.startBits > maxNumberBits || t.startOf(0) != 0 {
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
	if !HasArcs(s) || symbol == 0 {
		return trie.State{}
	}
	c := t.enter(s)
	if c.shape != 0 {
		if c.index = c.shape.find(t.arcs, c.at, uint64(symbol)); c.index >= c.shape.arcs() {
			return trie.State{}
		}
		e, _ := t.nextRow(&c)
		return e.State
	}
	if d := &c.directory; d.entries > 0 {
		arc, count := d.entry(t.arcs, search(t.arcs, d.chars, t.charBits, t.charBits, d.entries, uint64(t.file.Alphabet.Char(symbol))))
		c.at, c.low = arc, c.low+count
	}
	for range maxRun {
		x := t.arcs.Peek(c.at)
		h := t.head(x)
		if h.symbol(x) == symbol {
			e, _ := t.next(&c)
			return e.State
		} else if h.has(isLast) {
			break
		}
		// An arc that is passed over needs only its size and its count.
		tl := t.tail(h, x)
		at := c.at + h.size() + tl.code()
		c.low += h.words() + tl.count(t.arcs.Peek(at))
		at += tl.countBits()
		c.at = at + tl.numberBits() + tl.number(t.arcs.Peek(at))&h.nested()
	}
	return trie.State{}
}

// cursor is a place among a state's arcs.
type cursor struct {
	at        uint64 // the arc, or a table's symbols
	low, high uint64 // the IDs from there on

	directory directory
	shape     shape // 0 unless the state is a table
	index     uint64
}

// enter returns a cursor at a state's first arc.
func (t *Trie) enter(s trie.State) cursor {
	c := cursor{at: s.Node >> nodeShift, low: uint64(s.Low) + s.Node&nodeIsWord, high: uint64(s.High)}
	x := t.arcs.Peek(c.at)
	if h := t.head(x); h.isTable() {
		c.shape, c.at = shape(x>>h.size())|1<<shapeBits, c.at+h.size()+shapeBits
	} else if !h.isArc() {
		c.directory = t.readDirectory(c.at+h.size(), x>>h.size())
		c.at = c.directory.arcs
	}
	return c
}

// nextRow reads an arc of a state that is stored as a table, and reports whether another follows.
func (t *Trie) nextRow(c *cursor) (e trie.Edge, more bool) {
	s := c.shape
	rows := c.at + s.arcs()*s.symbolBits()
	count, flags, number := s.split(t.arcs.Peek(rows + c.index*s.rowBits()))
	node, low, high := nodeExists|flags&rowIsWord, c.low+count, c.high
	if flags&rowIsNested != 0 {
		node |= (rows+s.arcs()*s.rowBits()+number)<<nodeShift | nodeHasArcs
	} else if number != 0 {
		node |= t.startOf(number)<<nodeShift | nodeHasArcs
	}
	e.Symbol = uint32(t.arcs.Field(c.at+c.index*s.symbolBits(), s.symbolBits()))
	if c.index++; c.index < s.arcs() {
		high, more = c.low+t.arcs.Field(rows+c.index*s.rowBits(), s.countBits()), true
	}
	if low >= high || high > c.high {
		return e, false
	}
	e.State = trie.State{Node: node, Low: uint32(low), High: uint32(high)}
	return e, more
}

// next reads an arc, and reports whether another follows. The arc leads to no state
// if its IDs are impossible.
func (t *Trie) next(c *cursor) (e trie.Edge, more bool) {
	if c.shape != 0 {
		return t.nextRow(c)
	}
	x := t.arcs.Peek(c.at)
	h := t.head(x)
	tl := t.tail(h, x)
	at := c.at + h.size() + tl.code()
	high := c.low + h.words() + tl.count(t.arcs.Peek(at))
	at += tl.countBits()
	number := tl.number(t.arcs.Peek(at))
	at += tl.numberBits()

	node := nodeExists | h.words()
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

// startOf returns where the shared state with a place starts. Place 0 starts at 0.
func (t *Trie) startOf(place uint64) uint64 { return t.starts.Peek(place*t.startBits) & t.startMask }

// Children appends the children of a state, the last first.
func (t *Trie) Children(dst []trie.Edge, s trie.State) ([]trie.Edge, error) {
	c, start := t.enter(s), len(dst)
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
