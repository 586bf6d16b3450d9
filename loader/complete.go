package loader

import (
	"iter"
)

// Complete yields the entries that start with prefix, in ID order. The empty
// prefix lists the dictionary. Stopping early stops the work.
func (d *Dict) Complete(prefix string) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		low, high, err := d.idRange(prefix)
		if err != nil {
			yield(Entry{}, err)
			return
		}
		for id := low; id < high; id++ {
			if e, err := d.Entry(int(id)); !yield(e, err) || err != nil {
				return
			}
		}
	}
}

// idRange returns the IDs of the words that start with prefix.
func (d *Dict) idRange(prefix string) (low, high uint32, err error) {
	if prefix != "" {
		if err := d.wordsOnly("completing"); err != nil {
			return 0, 0, err
		}
	}
	err = d.read(func(v *view) (err error) {
		if high = v.file.Words; prefix == "" {
			return nil
		}
		low, high, err = v.trie.Range(v.trie.Walk(prefix))
		return err
	})
	return low, high, err
}
