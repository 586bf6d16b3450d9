package compact

import (
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// The loops here decode arcs as Child and Children do. They follow just one word, so they skip
// the work of making a state, with its range of IDs, at each step.

// Find looks a word up while it decodes it, and returns its ID or -1. It leaves
// undecided a word with a character of four bytes, or a byte that is not UTF-8.
func (t *Trie) Find(word string) (id int, decided bool) {
	alphabet, arcs := t.table, t.arcs
	// The state's arcs, the words before it, and 1 if it is a word. Only the root, which
	// no arc leads to, starts at 0: later that is a leaf.
	var at, low, isWord uint64
	for i := 0; i < len(word); {
		symbol, first := alphabet.Direct[word[i]], i == 0
		if symbol < symbols.Outside {
			i++
		} else if char, ok := symbols.Triple(word, i); ok {
			symbol, i = alphabet.Basic(char), i+3
		} else if char, ok := symbols.Pair(word, i); ok {
			symbol, i = alphabet.Basic(char), i+2
		} else {
			return -1, false
		}
		if first && symbol < uint32(len(t.first)) {
			s := t.first[symbol]
			at, low, isWord = s.Node>>nodeShift, uint64(s.Low), s.Node&nodeIsWord
			continue
		}
		if symbol == 0 || at == 0 && !first {
			return -1, true
		}
		low += isWord

		x := arcs.Peek(at)
		h := t.head(x)
		if h.isTable() {
			s := shape(x >> h.size())
			at += h.size() + shapeBits
			index := s.find(arcs, at, uint64(symbol))
			if index >= s.arcs() {
				return -1, true
			}
			at += s.arcs() * s.symbolBits()
			count, flags, number := s.split(arcs.Peek(at + index*s.rowBits()))
			if low, isWord, at = low+count, flags&rowIsWord, at+s.arcs()*s.rowBits()+number; flags&rowIsNested == 0 {
				at = t.startOf(number)
			}
			continue
		}
		if !h.isArc() {
			d := t.readDirectory(at+h.size(), x>>h.size())
			arc, count := d.entry(arcs, search(arcs, d.chars, t.charBits, t.charBits, d.entries, uint64(t.file.Alphabet.Char(symbol))))
			at, low, x = arc, low+count, arcs.Peek(arc)
			h = t.head(x)
		}
		for left := maxRun; h.symbol(x) != symbol; left-- {
			if h.has(isLast) || left == 0 {
				return -1, true
			}
			tl := t.tail(h, x)
			at += h.size() + tl.code()
			low += h.words() + tl.count(arcs.Peek(at))
			at += tl.countBits()
			at += tl.numberBits() + tl.number(arcs.Peek(at))&h.nested()
			x = arcs.Peek(at)
			h = t.head(x)
		}
		tl := t.tail(h, x)
		if isWord, at = h.words(), at+h.size()+tl.code()+tl.countBits(); h.has(isNested) {
			at += tl.numberBits()
		} else {
			at = t.startOf(tl.number(arcs.Peek(at)))
		}
	}
	if isWord == 0 || low >= uint64(t.file.Words) {
		return -1, true
	}
	return int(low), true
}

// Spell appends the folded word with an ID in range.
func (t *Trie) Spell(dst []byte, id uint32) ([]byte, error) {
	arcs, at, rank := t.arcs, uint64(0), uint64(id) // among the words from that arc on
	for range t.file.MaxDepth {
		var symbol uint32
		var isWord, number uint64
		var nested bool
		x := arcs.Peek(at)
		if h := t.head(x); h.isTable() {
			s := shape(x >> h.size())
			at += h.size() + shapeBits
			rows := at + s.arcs()*s.symbolBits()
			index := search(arcs, rows+s.rowBits(), s.rowBits(), s.countBits(), s.arcs()-1, rank)
			count, flags, to := s.split(arcs.Peek(rows + index*s.rowBits()))
			symbol, isWord, nested = uint32(arcs.Field(at+index*s.symbolBits(), s.symbolBits())), flags&rowIsWord, flags&rowIsNested != 0
			at, rank, number = rows+s.arcs()*s.rowBits()+to, rank-count, to
		} else {
			if !h.isArc() {
				d := t.readDirectory(at+h.size(), x>>h.size())
				arc, count := d.entry(arcs, search(arcs, d.rows, d.rowBits, d.countBits, d.entries, rank))
				at, rank, x = arc, rank-count, arcs.Peek(arc)
				h = t.head(x)
			}
			for left := maxRun; ; left-- {
				if h.has(isLast) && h.has(isNested) { // the commonest arc has no tail
					at += h.size()
					break
				}
				tl := t.tail(h, x)
				at += h.size() + tl.code()
				words := h.words() + tl.count(arcs.Peek(at))
				at += tl.countBits()
				number = tl.number(arcs.Peek(at))
				if at += tl.numberBits(); rank < words|h.last() || left == 0 {
					break
				}
				at, rank = at+number&h.nested(), rank-words
				x = arcs.Peek(at)
				h = t.head(x)
			}
			symbol, isWord, nested = h.symbol(x), h.words(), h.has(isNested)
		}
		char := t.file.Alphabet.Char(symbol)
		if char < 0 {
			break
		}
		if dst = t.table.Kind.Append(dst, char); rank < isWord {
			return dst, nil
		}
		if rank -= isWord; !nested {
			at = t.startOf(number)
		}
	}
	return dst, trie.ErrStructure
}
