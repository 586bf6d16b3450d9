package builder

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/scratch"
)

// node is a state as the sorted stream yields it. Nodes lie in the order of
// their prefixes, so a node's descendants follow it and it needs no pointers.
// Its first half is a character and flags. Its second is the size of its subtree
// until it is placed, and its base after that.
type node [2]uint32

const (
	charMask  = 1<<21 - 1
	isWord    = 1 << 21
	isPlaced  = 1 << 22 // it has children, and they have slots
	isLastKid = 1 << 23 // of its parent
)

func (n node) char() rune           { return rune(n[0] & charMask) }
func (n node) has(flag uint32) bool { return n[0]&flag != 0 }
func (n node) size() uint32         { return n[1] }

func (n node) base() uint32 {
	if n.has(isPlaced) {
		return n[1]
	}
	return 0
}

// trie is what the merge learns of the words.
type trie struct {
	nodes    *scratch.Buffer
	columns  columns
	chars    charTable // how many nodes each character labels
	layers   []uint32  // nodes by depth
	words    uint32
	states   uint32
	minDepth uint32

	binary bool
	last   []byte // the previous word
	path   []step // to the previous word, from the root
}

type step struct {
	node uint32
	end  int // of its prefix, in bytes
}

// merge reads the sorted rows, merges those of one word, and lists the nodes.
func (b *Builder) merge() (*trie, error) {
	if err := b.report("sorting", 0, 1); err != nil {
		return nil, err
	}
	sorted, err := b.sorter.Sort(b.ctx)
	if err != nil {
		return nil, err
	}
	t := &trie{
		nodes: b.pool.New(), columns: newColumns(b.pool), binary: b.opts.Binary,
		layers: []uint32{1}, states: 1, path: []step{{}},
	}
	if _, err := scratch.Lengthen[node](t.nodes, 1); err != nil {
		return nil, err
	}

	var key []byte
	excluded, rows := false, 0
	for done := int64(0); sorted.Next(); done++ {
		if done%checkEvery == 0 {
			if err := b.report("merging", done, b.added); err != nil {
				return nil, err
			}
		}
		tag := sorted.Tag()
		if !bytes.Equal(key, sorted.Key()) {
			key, excluded, rows = sorted.Key(), tag == tagExcluded, 0
		}
		if tag == tagExcluded {
			continue
		}
		switch rows++; {
		case rows > 1:
			b.stats.Merged++
		case excluded:
			b.stats.Excluded++
		default:
			err = t.addWord(key)
		}
		if err == nil && !excluded && tag >= tagFirstRow {
			err = t.columns.addRow(b.rows.at(tag))
		}
		if err != nil {
			return nil, err
		}
	}
	t.closePath(-1)
	return t, errors.Join(b.sorter.Free(), b.rows.buffer.Free())
}

// closePath sets the size of each node on the path whose prefix is longer than
// common bytes: no later word is below it.
func (t *trie) closePath(common int) {
	nodes, n := scratch.View[node](t.nodes), len(t.path)
	for ; n > 0 && t.path[n-1].end > common; n-- {
		i := t.path[n-1].node
		nodes[i][1] = t.states - i
	}
	t.path = t.path[:n]
}

// addWord lists the nodes of a word past its common prefix with the one before.
func (t *trie) addWord(word []byte) error {
	common := 0
	for common < len(t.last) && t.last[common] == word[common] {
		common++
	}
	t.closePath(common)
	t.last = word

	at := t.path[len(t.path)-1].end
	most := int64(t.states) + int64(len(word)-at)
	if most >= format.MaxSlots {
		return errTooLarge
	}
	nodes, err := scratch.Lengthen[node](t.nodes, most)
	if err != nil {
		return err
	}
	for at < len(word) {
		char, size := rune(word[at]), 1
		if char >= utf8.RuneSelf && !t.binary {
			char, size = utf8.DecodeRune(word[at:])
		}
		at += size
		if len(t.path) == len(t.layers) {
			t.layers = append(t.layers, 0)
		}
		t.layers[len(t.path)]++
		*t.chars.cell(char)++
		nodes[t.states][0] = uint32(char)
		t.path = append(t.path, step{t.states, at})
		t.states++
	}
	nodes[t.states-1][0] |= isWord

	if depth := uint32(len(t.path) - 1); t.words == 0 || depth < t.minDepth {
		t.minDepth = depth
	}
	t.columns.startWord(t.words)
	t.words++
	return nil
}

func (t *trie) list() []node { return scratch.View[node](t.nodes)[:t.states] }
