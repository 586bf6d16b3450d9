package trie

import (
	"fmt"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie/keys"
)

// ErrTooLarge is a trie of more states than a file can number.
var ErrTooLarge = fmt.Errorf("the dictionary needs more than the format's %d slots; split the wordlist", format.MaxSlots)

// Node is a state in a [List]. Its first half is a label, a flag, and from
// [LayoutFlag] up whatever the layout keeps there. Its second half is the size of
// its subtree, until the layout has a better use for it.
type Node [2]uint32

const (
	labelMask = 1<<21 - 1
	isWord    = 1 << 21
	// LayoutFlag is the lowest bit of a [Node] that a layout may use.
	LayoutFlag = 1 << 22
)

// Label returns the character or, after [List.Relabel], the symbol that leads to
// the node.
func (n Node) Label() uint32 { return n[0] & labelMask }

// IsWord reports whether a word ends at the node.
func (n Node) IsWord() bool { return n[0]&isWord != 0 }

// Size returns the number of nodes in the subtree.
func (n Node) Size() uint32 { return n[1] }

// List is a trie as sorted words yield it. Nodes lie in the order of their
// prefixes, so a node's descendants follow it and it needs no pointers.
type List struct {
	Layers   []uint32 // nodes by depth
	Words    uint32
	States   uint32
	MinDepth uint32

	buffer *scratch.Buffer
	nodes  []Node
	path   []uint32 // the nodes from the root to the last one

	last []byte // the last word
	ends []int  // by depth: where that word's prefix ends
}

// NewList returns a list that holds the root.
func NewList(pool *scratch.Pool) (l *List, err error) {
	l = &List{Layers: []uint32{1}, States: 1, buffer: pool.New(), path: []uint32{0}, ends: []int{0}}
	l.nodes, err = scratch.Lengthen[Node](l.buffer, 1)
	return l, err
}

// Add lists the nodes of a word past its common prefix with the one before, which
// must be less, and must not have changed. It counts their characters.
func (l *List) Add(word []byte, kind keys.Kind, counts *CharTable) error {
	common := 0
	for common < len(l.last) && l.last[common] == word[common] {
		common++
	}
	for l.ends[len(l.ends)-1] > common {
		l.ends = l.ends[:len(l.ends)-1]
	}
	l.last = word
	for at := l.ends[len(l.ends)-1]; at < len(word); {
		char, size := kind.Decode(word[at:])
		at += size
		*counts.Cell(char)++
		if err := l.Push(len(l.ends), uint32(char), at == len(word)); err != nil {
			return err
		}
		l.ends = append(l.ends, at)
	}
	return nil
}

// Push lists the next node, which is at most one deeper than the last.
func (l *List) Push(depth int, label uint32, endsWord bool) error {
	if int(l.States) == len(l.nodes) {
		if err := l.grow(); err != nil {
			return err
		}
	}
	l.closePath(depth)
	if depth == len(l.Layers) {
		l.Layers = append(l.Layers, 0)
	}
	l.Layers[depth]++
	if endsWord {
		label |= isWord
		if l.Words++; l.Words == 1 || uint32(depth) < l.MinDepth {
			l.MinDepth = uint32(depth)
		}
	}
	l.nodes[l.States][0], l.path = label, append(l.path, l.States)
	l.States++
	return nil
}

func (l *List) grow() (err error) {
	if l.States >= format.MaxSlots-1 {
		return ErrTooLarge
	}
	l.nodes, err = scratch.Lengthen[Node](l.buffer, min(int64(l.States)+1024, format.MaxSlots-1))
	return err
}

// closePath sets the size of each node on the path from a depth on: no later
// node is below it.
func (l *List) closePath(depth int) {
	for _, i := range l.path[depth:] {
		l.nodes[i][1] = l.States - i
	}
	l.path = l.path[:depth]
}

// Finish ends the list.
func (l *List) Finish() { l.closePath(0) }

// Relabel replaces each node's character by its symbol.
func (l *List) Relabel(symbols *CharTable) {
	nodes := l.Nodes()[1:]
	for i, n := range nodes {
		nodes[i][0] = n[0]&^labelMask | symbols.At(rune(n.Label()))
	}
}

// Nodes returns the nodes, the root first.
func (l *List) Nodes() []Node { return l.nodes[:l.States] }

// Describe records the list's counts in a header.
func (l *List) Describe(h *format.Header) {
	h.Words, h.States, h.MinDepth, h.MaxDepth = l.Words, l.States, l.MinDepth, uint32(len(l.Layers)-1)
}

// Free returns the nodes' memory.
func (l *List) Free() error {
	l.nodes = nil
	return l.buffer.Free()
}
