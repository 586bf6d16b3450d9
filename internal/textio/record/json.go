package record

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/datdict/datdict/internal/escape"
)

// ErrMissing is wrapped by the error for a sound line that lacks the member, or has null there.
var ErrMissing = errors.New("the object has no string")

// Member is a string in a line of JSON.
type Member struct {
	Text       []byte // unescaped
	Start, End int    // of the quoted string in the line
}

// Replace returns the line with text in the member's place.
func (m Member) Replace(line, text []byte) []byte {
	out, _ := escape.JSON(bytes.Clone(line[:m.Start]), text) // it only reports a U+FFFD
	return append(out, line[m.End:]...)
}

// Finder finds one member in lines of JSON. It serves one goroutine.
type Finder struct {
	// Name is a member of the outermost object, or a JSON Pointer if it starts with a slash. A star
	// in it is a name like any other. It must not change after the first use.
	Name string

	walker walker
}

// Find checks the whole line and returns the member, which is valid until the next
// call. Of several with the name, the last counts. What is not Unicode in it becomes
// U+FFFD.
func (f *Finder) Find(line []byte) (m Member, err error) {
	w := &f.walker
	if w.root == nil {
		w.names = []string{f.Name}
		if w.root, _, err = parsePaths(w.names, false); err != nil {
			return Member{}, err
		}
	}
	w.texts, line = w.texts[:0], slices.Clip(line)
	if err := w.check(line); err != nil {
		return Member{}, err
	}
	take := func() {
		for _, p := range w.found {
			m = Member{toUnicode(p.text), p.start, p.end}
		}
	}
	if w.irregular {
		w.walkWithCare(line, take)
	} else {
		take()
	}
	if m.End == 0 {
		return Member{}, fmt.Errorf("%w named %q", ErrMissing, f.Name)
	}
	return m, nil
}

// takeJSON adds a line to the batch.
func (r *Reader) takeJSON(line []byte) error {
	switch err := r.walker.check(line); {
	case err == nil && r.walker.irregular:
		r.walker.walkWithCare(line, func() {
			if r.addFound(); len(r.walker.found) == maxValues {
				r.give(r.taken+len(line), true)
			}
		})
	case err == nil:
		r.addFound()
	case errors.Is(err, errNoString):
		return fmt.Errorf("%w; a JSON Pointer such as /tags/* or /user/name names the strings further in", err)
	case errors.Is(err, errTooDeep):
		return err
	case skipSpace(line, markSize(line)) == len(line): // a blank line is a record with nothing in it
		r.addRecord(len(line), 1, false)
		return nil
	default:
		return fmt.Errorf("%w; JSON Lines has one whole object on each line", err)
	}
	r.doubts.records++
	r.addRecord(len(line), 1, false)
	return nil
}

func (r *Reader) addFound() {
	for i := range r.walker.found {
		p := &r.walker.found[i]
		r.addValue(p.start, p.end, p.text, cmp.Or(p.at.label, p.label))
		for j := 0; r.doubts.seen != nil && j < len(p.at.fields); j++ {
			r.doubts.seen[p.at.fields[j]] = true
		}
	}
}
