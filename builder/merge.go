package builder

import (
	"bytes"
	"errors"

	"github.com/datdict/datdict/internal/trie"
)

// eachSorted ends the input, and visits each key and tag in order. A key stays valid
// until the sorter is freed.
func (b *Builder) eachSorted(visit func(key []byte, tag uint64) error) error {
	if err := b.report("sorting", 0, 1); err != nil {
		return err
	}
	sorted, err := b.sorter.Sort(b.ctx)
	for done := int64(0); err == nil && sorted.Next(); done++ {
		if done%trie.ReportEvery == 0 {
			err = b.report("merging", min(done, b.added), b.added)
		}
		if err == nil {
			err = visit(sorted.Key(), sorted.Tag())
		}
	}
	return err
}

// merge passes each word that stays to add, and merges its rows into columns.
func (b *Builder) merge(add func(key []byte) error) (*columns, error) {
	c := newColumns(b.pool)
	var last []byte
	excluded, rows, id := false, 0, uint32(0)
	err := b.eachSorted(func(key []byte, tag uint64) error {
		if !bytes.Equal(last, key) {
			last, excluded, rows = key, tag == tagExcluded || b.opts.Only && tag != tagKept, 0
		}
		if tag == tagExcluded || b.opts.Only && tag == tagKept {
			return nil
		}
		switch rows++; {
		case rows > 1:
			b.stats.Merged++
		case excluded:
			b.stats.Excluded++
		default:
			c.startWord(id)
			id++
			if err := add(key); err != nil {
				return err
			}
		}
		if excluded {
			return nil
		}
		return b.addRow(&c, tag)
	})
	return &c, errors.Join(err, b.sorter.Free(), b.rows.buffer.Free())
}

// addRow merges what an entry holds beside its key, if anything, into the current word.
func (b *Builder) addRow(c *columns, tag uint64) error {
	if tag < tagFirstRow {
		c.rows++
		return nil
	}
	return c.addRow(b.ctx, b.rows.at(tag))
}

// merged is a trie of the words.
type merged struct {
	list    *trie.List
	chars   trie.CharTable // how many nodes each character labels
	columns *columns
}

func (b *Builder) mergeIntoTrie() (m *merged, err error) {
	m = new(merged)
	if m.list, err = trie.NewList(b.pool); err != nil {
		return nil, err
	}
	m.columns, err = b.merge(func(key []byte) error { return m.list.Add(key, b.folder.Kind, &m.chars) })
	if err == nil {
		m.list.Finish()
	}
	return m, err
}
