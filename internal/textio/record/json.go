package record

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/internal/escape"
)

// maxDepth bounds the nesting of a line, and so the stack.
const maxDepth = 10_000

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

// Finder finds a member in lines of JSON. It serves one goroutine.
type Finder struct {
	// Name is a member of the outermost object, or a JSON Pointer if it starts with a slash.
	// It must not change after the first use.
	Name string

	path     []step
	found    []place   // every value of the line that the path leads to
	last     int       // where in found the one that counts is; past the end if there is none
	texts    []byte    // of the strings that were found; its capacity is room for the next
	openings []opening // of the outermost object's first members, as the last line had them
}

// step is a name in a path.
type step struct {
	name  string
	index int // what it means in an array; -1 if nothing
}

// place is where a value stands in a line.
type place struct {
	start, end int
	text       []byte // if it is a string
}

// opening is the bytes of a member up to its colon. Lines tend to repeat them, and comparing
// is several times cheaper than parsing.
type opening struct {
	bytes  []byte
	onPath bool
}

// maxOpenings bounds the memory that a line with a great many members can claim for them.
const maxOpenings = 256

func parsePath(name string) ([]step, error) {
	if !strings.HasPrefix(name, "/") {
		return []step{{name, -1}}, nil
	}
	if strings.Count(name, "~") != strings.Count(name, "~0")+strings.Count(name, "~1") {
		return nil, fmt.Errorf("%q is no JSON Pointer: write ~0 for a tilde in a name, and ~1 for a slash", name)
	}
	var path []step
	for token := range strings.SplitSeq(name[1:], "/") {
		index, err := strconv.Atoi(token)
		if err != nil || strconv.Itoa(index) != token {
			index = -1
		}
		path = append(path, step{strings.ReplaceAll(strings.ReplaceAll(token, "~1", "/"), "~0", "~"), index})
	}
	return path, nil
}

// Find checks the whole line and returns the member, which is valid until the next
// call. Of several with the name, the last counts. What is not Unicode in it becomes
// U+FFFD.
func (f *Finder) Find(line []byte) (_ Member, err error) {
	if f.path == nil {
		if f.path, err = parsePath(f.Name); err != nil {
			return Member{}, err
		}
	}
	f.texts = f.texts[:0]
	if err := f.parse(slices.Clip(line)); err != nil {
		return Member{}, err
	}
	if f.last == len(f.found) || line[f.found[f.last].start] != '"' {
		return Member{}, fmt.Errorf("%w named %q", ErrMissing, f.Name)
	}
	p := f.found[f.last]
	return Member{toUnicode(p.text), p.start, p.end}, nil
}

// parse checks a line, and notes where the path leads. Each such value is a string or null.
func (f *Finder) parse(line []byte) error {
	f.found, f.last, f.texts = f.found[:0], 0, slices.Grow(f.texts, len(line)+8)
	i := skipSpace(line, markSize(line))
	if c := at(line, i); c != '{' && (c != '[' || f.path[0].index < 0) {
		return errors.New("the line is no JSON object")
	}
	switch i = f.skipNested(line, i, f.path, 0); {
	case ^i == len(line):
		return errors.New("the JSON object does not end on its line")
	case i < 0:
		return fmt.Errorf("the line stops being JSON at its byte %d", ^i+1)
	case skipSpace(line, i) < len(line):
		return errors.New("more follows the JSON object")
	}
	for _, p := range f.found {
		if c := line[p.start]; c != '"' && c != 'n' {
			return fmt.Errorf("%q is %w", f.Name, errNoString)
		}
	}
	return nil
}

var errNoString = errors.New("neither a string nor null")

// skipNested skips an object or an array, and follows a path into it, unless that is empty.
func (f *Finder) skipNested(b []byte, i int, path []step, depth int) int {
	if depth == maxDepth {
		return ^i
	}
	closer := b[i] + 2 // of either bracket
	if i = skipSpace(b, i+1); at(b, i) == closer {
		return i + 1
	}
	for index := 0; ; index++ {
		onPath := len(path) > 0 && path[0].index == index
		if closer == '}' {
			if depth == 0 && index < len(f.openings) && bytes.HasPrefix(b[i:], f.openings[index].bytes) {
				i, onPath = i+len(f.openings[index].bytes), f.openings[index].onPath
			} else {
				start := i
				if i, onPath = f.skipName(b, i, path); i < 0 {
					return i
				}
				if depth == 0 && index < maxOpenings {
					if index == len(f.openings) {
						f.openings = append(f.openings, opening{})
					}
					f.openings[index] = opening{append(f.openings[index].bytes[:0], b[start:i]...), onPath}
				}
			}
			i = skipSpace(b, i)
		}

		var rest []step
		if onPath {
			rest, f.last = path[1:], len(f.found) // this member overrides any of the same name
		}
		start, size := i, 0
		switch at(b, i) {
		case '"':
			i, size = skipString(b, i, f.room())
		case '{', '[':
			i = f.skipNested(b, i, rest, depth+1)
		default:
			i = skipScalar(b, i)
		}
		if i < 0 {
			return i
		}
		if onPath && len(rest) == 0 {
			f.found, f.texts = append(f.found, place{start, i, f.room()[:size]}), f.texts[:len(f.texts)+size]
		}

		switch i = skipSpace(b, i); at(b, i) {
		case ',':
			i = skipSpace(b, i+1)
		case closer:
			return i + 1
		default:
			return ^i
		}
	}
}

// skipName skips a member's name and colon, and reports whether a path starts with that name.
func (f *Finder) skipName(b []byte, i int, path []step) (end int, onPath bool) {
	if at(b, i) != '"' {
		return ^i, false
	}
	i, size := skipString(b, i, f.room())
	if i < 0 {
		return i, false
	}
	if i = skipSpace(b, i); at(b, i) != ':' {
		return ^i, false
	}
	return i + 1, len(path) > 0 && string(f.room()[:size]) == path[0].name
}

func (f *Finder) room() []byte { return f.texts[len(f.texts):cap(f.texts)] }

// takeJSON adds the line that starts data to the batch. It returns its size, or 0 if it has not
// ended yet.
func (r *Reader) takeJSON(data []byte) (size int, err error) {
	if size = bytes.IndexByte(data, '\n') + 1; size == 0 {
		if !r.ended {
			return 0, nil
		}
		size = len(data)
	}
	line, f := data[:size], &r.finder
	switch err := f.parse(line); {
	case err == nil:
		if r.Repeats {
			f.last = 0
		}
		for _, p := range f.found[f.last:] {
			if line[p.start] == '"' {
				r.addValue(p.start, p.end, p.text)
			}
		}
	case errors.Is(err, errNoString):
		return 0, fmt.Errorf("%w; a JSON Pointer such as /tags/0 or /user/name names a string further in", err)
	case skipSpace(line, markSize(line)) < size: // a blank line is a record with nothing in it
		return 0, fmt.Errorf("%w; JSON Lines has one whole object on each line", err)
	}
	r.addRecord(size, 1, false)
	return size, nil
}
