package loader

import (
	"fmt"
	"iter"
	"sync"

	"github.com/datdict/datdict/format"
)

// Entry is a word of the dictionary. [Dict.Values] gives its values.
type Entry struct {
	ID     int
	Word   string // spelled as it was first added
	Weight int64  // 0 if it has none
}

// Entry returns the entry with an ID. An ID outside [0, Len()) is an error.
func (d *Dict) Entry(id int) (e Entry, err error) {
	err = d.read(func(v *view) (err error) {
		e, err = v.entry(id)
		return err
	})
	if err != nil {
		return Entry{}, err
	}
	return e, nil
}

func (v *view) entry(id int) (Entry, error) {
	var room [64]byte
	word, err := v.appendWord(room[:0], id)
	if err != nil {
		return Entry{}, err
	}
	return Entry{ID: id, Word: string(word), Weight: v.payload.Weight(uint32(id))}, nil
}

// AppendWord appends the word with an ID to dst. It allocates only to grow dst.
func (d *Dict) AppendWord(dst []byte, id int) ([]byte, error) {
	var out []byte
	err := d.read(func(v *view) (err error) {
		out, err = v.appendWord(dst, id)
		return err
	})
	if err != nil {
		return dst, err
	}
	return out, nil
}

// Condition returns what an occurrence of the word with an ID needs to be a match. It
// binds the text queries; lookups and completions find the word regardless.
func (d *Dict) Condition(id int) (c format.Condition, err error) {
	err = d.read(func(v *view) error {
		c = v.payload.Condition(uint32(id))
		return v.checkID(id)
	})
	if err != nil {
		return 0, err
	}
	return c, nil
}

func (v *view) checkID(id int) error {
	if id < 0 || id >= int(v.file.Words) {
		return fmt.Errorf("no word has ID %d; the dictionary has %d words, numbered from 0", id, v.file.Words)
	}
	return nil
}

func (v *view) appendWord(dst []byte, id int) ([]byte, error) {
	if err := v.checkID(id); err != nil {
		return dst, err
	}
	if v.rules != nil {
		return v.rules.Spell(dst, uint32(id))
	}
	if v.payload.HasSpellings {
		if spelled, err := v.payload.AppendSpelling(dst, uint32(id)); err != nil || len(spelled) > len(dst) {
			return spelled, err
		}
	}
	return v.trie.Spell(dst, uint32(id))
}

// Values yields the values of the word with an ID, in the order they were added.
// Each slice is valid until the next step. It does not allocate.
func (d *Dict) Values(id int) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		buffer := valueBuffers.Get().(*[]byte)
		for at, more := 0, true; more; more = at > 0 {
			var err error
			if at, err = d.readValue(buffer, id, at); err != nil {
				yield(nil, err)
				break
			}
			if len(*buffer) == 0 || !yield(*buffer, nil) {
				break
			}
		}
		if cap(*buffer) <= maxPooled {
			valueBuffers.Put(buffer)
		}
	}
}

// valueBuffers hold values while the caller reads them: a slice of the file
// could fault in the caller's hands.
var valueBuffers = sync.Pool{New: func() any { return new([]byte) }}

// readValue copies the value that lies at a place among a word's values, and returns
// the next place, or 0 after the last. It leaves buffer empty if there is no value.
func (d *Dict) readValue(buffer *[]byte, id, at int) (next int, err error) {
	*buffer = (*buffer)[:0]
	err = d.read(func(v *view) (err error) {
		if err = v.checkID(id); err == nil {
			*buffer, next, err = v.payload.AppendValue(*buffer, uint32(id), at)
		}
		return err
	})
	return next, err
}
