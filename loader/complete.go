package loader

import (
	"iter"

	"github.com/datdict/datdict/format"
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

// idRange returns the IDs of the words that start with prefix. They are
// consecutive, and the prefix's state knows the first.
func (d *Dict) idRange(prefix string) (low, high uint32, err error) {
	err = d.read(func() error {
		state := d.engine.Walk(prefix)
		switch state {
		case 0:
			return nil
		case format.Root:
			high = d.file.Words
			return nil
		}
		if low = d.file.ID(state); low >= d.file.Words {
			return errStructure
		}
		// Gallop, then bisect: most ranges are short.
		inside, step := low, uint32(1)
		for high = d.file.Words; step < high-inside && d.isBelow(inside+step, state, low); step *= 2 {
			inside += step
		}
		for high = inside + min(step, high-inside); high-inside > 1; {
			if mid := inside + (high-inside)/2; d.isBelow(mid, state, low) {
				inside = mid
			} else {
				high = mid
			}
		}
		return nil
	})
	return low, high, err
}

// isBelow reports whether a word after the ID first lies below the state whose
// first word that is.
func (d *Dict) isBelow(id, state, first uint32) bool {
	f := d.file
	at := f.Ends.At(id)
	for range f.MaxDepth {
		if at == state {
			return true
		}
		if at <= format.Root || at >= f.Slots || f.ID(at) < first {
			break
		}
		at = f.Units.Check(f.Units.At(at))
	}
	return false
}
