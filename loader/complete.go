package loader

import (
	"iter"

	"github.com/datdict/datdict/internal/layout/edits"
)

// Complete yields the entries that start with prefix, in ID order. The empty
// prefix lists the dictionary. Stopping early stops the work.
func (d *Dict) Complete(prefix string) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		if ids, err := d.idRange(prefix); err != nil {
			yield(Entry{}, err)
		} else {
			d.inOrder([]edits.Span{ids}, yield)
		}
	}
}

// inOrder yields the entries of some spans. It reports whether it came to the end, with no error.
func (d *Dict) inOrder(spans []edits.Span, yield func(Entry, error) bool) bool {
	for _, ids := range spans {
		for id := ids.Low; id < ids.High; id++ {
			if e, err := d.Entry(int(id)); !yield(e, err) || err != nil {
				return false
			}
		}
	}
	return true
}

// idRange returns the IDs of the words that start with prefix.
func (d *Dict) idRange(prefix string) (ids edits.Span, err error) {
	if prefix != "" {
		if err := d.wordsOnly("completing"); err != nil {
			return ids, err
		}
	}
	err = d.read(func(v *view) (err error) {
		if ids.High = v.file.Words; prefix == "" {
			return nil
		}
		ids.Low, ids.High, err = v.trie.Range(v.trie.Walk(prefix))
		return err
	})
	return ids, err
}
