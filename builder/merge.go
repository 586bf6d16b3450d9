package builder

import (
	"bytes"
	"errors"

	"github.com/datdict/datdict/internal/trie"
)

// merged is what the merge learns of the words.
type merged struct {
	list    *trie.List
	chars   trie.CharTable // how many nodes each character labels
	columns columns
}

// merge reads the sorted rows, merges those of one word, and lists the nodes.
func (b *Builder) merge() (*merged, error) {
	if err := b.report("sorting", 0, 1); err != nil {
		return nil, err
	}
	sorted, err := b.sorter.Sort(b.ctx)
	if err != nil {
		return nil, err
	}
	m := &merged{columns: newColumns(b.pool)}
	if m.list, err = trie.NewList(b.pool); err != nil {
		return nil, err
	}

	var key []byte
	excluded, rows := false, 0
	for done := int64(0); sorted.Next(); done++ {
		if done%trie.ReportEvery == 0 {
			if err := b.report("merging", done, b.added); err != nil {
				return nil, err
			}
		}
		tag := sorted.Tag()
		if !bytes.Equal(key, sorted.Key()) {
			key, excluded, rows = sorted.Key(), tag == tagExcluded || b.opts.Only && tag != tagKept, 0
		}
		if tag == tagExcluded || b.opts.Only && tag == tagKept {
			continue
		}
		switch rows++; {
		case rows > 1:
			b.stats.Merged++
		case excluded:
			b.stats.Excluded++
		default:
			m.columns.startWord(m.list.Words)
			err = m.list.Add(key, b.folder.Kind, &m.chars)
		}
		if err == nil && !excluded && tag >= tagFirstRow {
			err = m.columns.addRow(b.rows.at(tag))
		}
		if err != nil {
			return nil, err
		}
	}
	m.list.Finish()
	return m, errors.Join(b.sorter.Free(), b.rows.buffer.Free())
}
