package record

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// maxDepth bounds the nesting of a line, and so the stack.
const maxDepth = 10_000

// maxValues is the most strings of one line that are held at once. Tests lower it.
var maxValues = 1 << 12

var errNoString = errors.New("neither a string nor null")

// walker checks lines of JSON, and finds the strings that the fields' paths lead to.
//
// One quick pass serves nearly every line. A line that repeats a member, holds something odd or
// has a great many strings is walked again with care, which looks ahead at each member to learn
// whether a later one overrides it.
type walker struct {
	root    *node
	names   []string // of the fields
	repeats bool     // a member that is overridden counts too
	labels  bool     // strings under a star need labels

	found []place // not yet given to anyone
	texts []byte  // of the strings that were found; its capacity is room for the next

	careful, irregular bool
	spill              func() // with care: empties found
	overridden         bool   // with care: the walk is inside a member that a later one overrides
	odd                *node  // a field ends here in something that is no string
	tooDeep            bool
	label              *Label    // of the value that the walk is inside
	openings           []opening // of the first members at any depth, as the last line had them
	members            int       // how many the line has had so far
}

// place is where a string stands in a line.
type place struct {
	start, end int
	text       []byte
	at         *node
	label      *Label
}

// opening is the bytes of a member up to its colon. Lines tend to repeat them, and comparing
// is several times cheaper than parsing.
type opening struct {
	bytes    []byte
	from, to *node
}

// maxOpenings bounds their number and the size of each, and so the memory that a line can claim for them.
const maxOpenings = 256

// check walks a line. If the line is sound and w.irregular is false, w.found has its strings.
func (w *walker) check(line []byte) error {
	w.found, w.texts = w.found[:0], slices.Grow(w.texts, len(line)+8)
	w.careful, w.irregular, w.odd, w.tooDeep, w.members = false, false, nil, false, 0
	start, held := skipSpace(line, markSize(line)), len(w.texts)
	if c := at(line, start); c != '{' && (c != '[' || !w.root.takesItems()) {
		return errors.New("the line is no JSON object")
	}
	switch i := w.skipNested(line, start, w.root, 0); {
	case w.tooDeep:
		return errTooDeep
	case ^i == len(line):
		return errors.New("the JSON object does not end on its line")
	case i < 0:
		return fmt.Errorf("the line stops being JSON at its byte %d", ^i+1)
	case skipSpace(line, i) < len(line):
		return errors.New("more follows the JSON object")
	}
	if w.irregular {
		w.texts = w.texts[:held]
	}
	if w.odd != nil { // which is a fault unless it is overridden
		w.walkWithCare(line, func() { w.texts = w.texts[:held] })
	}
	if w.odd != nil {
		return fmt.Errorf("%q is %w", w.names[w.odd.fields[0]], errNoString)
	}
	return nil
}

var errTooDeep = fmt.Errorf("the line is nested more deeply than the limit of %d levels", maxDepth)

// walkWithCare finds the strings of a sound line. It calls take whenever w.found is full, and at the end.
func (w *walker) walkWithCare(line []byte, take func()) {
	w.found, w.careful, w.odd = w.found[:0], true, nil
	w.spill = func() {
		take()
		w.found = w.found[:0]
	}
	w.skipNested(line, skipSpace(line, markSize(line)), w.root, 0)
	w.spill()
	w.spill = nil
}

// skipNested skips an object or an array, and follows the paths from a node into it, unless that is nil.
func (w *walker) skipNested(b []byte, i int, n *node, depth int) int {
	if depth == maxDepth {
		w.tooDeep = true
		return ^i
	}
	closer := b[i] + 2 // of either bracket
	if i = skipSpace(b, i+1); at(b, i) == closer {
		return i + 1
	}
	var met uint64
	for index, outer, wasOverridden := 0, w.label, w.overridden; ; index++ {
		var next *node
		var name []byte
		switch {
		case closer == ']':
			if n != nil {
				next = n.item(index)
			}
		case w.members < len(w.openings) && w.openings[w.members].from == n && bytes.HasPrefix(b[i:], w.openings[w.members].bytes):
			i, next = skipSpace(b, i+len(w.openings[w.members].bytes)), w.openings[w.members].to
			w.members++
		default:
			start := i
			if i, name = w.skipName(b, i); i < 0 {
				return i
			}
			if n != nil {
				next = n.member(name)
			}
			if !w.labels {
				w.remember(b[start:i], n, next)
			}
			i = skipSpace(b, i)
		}

		switch {
		case next != nil:
			if w.labels {
				w.label = newLabel(outer, name, index, closer == ']')
			}
			if w.irregular = w.irregular || met&next.order != 0 && !w.repeats; w.careful && closer == '}' && next.order != 0 && w.recurs(b, i, n, next, depth) {
				w.overridden = true
			}
			met, i = met|next.order, w.follow(b, i, next, depth)
			w.label, w.overridden = outer, wasOverridden
		case at(b, i) == '"':
			i, _ = skipString(b, i, w.room())
		default:
			i = w.skipValue(b, i, nil, depth)
		}
		if i < 0 {
			return i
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

func newLabel(parent *Label, name []byte, index int, isItem bool) *Label {
	if isItem {
		return &Label{parent, "/" + strconv.Itoa(index)}
	}
	return &Label{parent, "/" + tokenEscaper.Replace(string(name))}
}

func (w *walker) remember(spelled []byte, from, to *node) {
	index := w.members
	if w.members++; index > len(w.openings) || index >= maxOpenings || len(spelled) > maxOpenings {
		return
	}
	if index == len(w.openings) {
		w.openings = append(w.openings, opening{})
	}
	w.openings[index] = opening{append(w.openings[index].bytes[:0], spelled...), from, to}
}

// follow skips a value that lies on some path, and notes it if the path ends there.
func (w *walker) follow(b []byte, start int, n *node, depth int) int {
	switch c := at(b, start); {
	case w.overridden && !w.repeats:
		n = nil
	case n.fields == nil || c == 'n':
	case c == '"':
		end, size := skipString(b, start, w.room())
		if len(w.found) == maxValues {
			w.irregular = true
		} else if end >= 0 {
			w.found, w.texts = append(w.found, place{start, end, w.room()[:size], n, w.label}), w.texts[:len(w.texts)+size]
		}
		if w.careful && len(w.found) == maxValues {
			w.spill()
		}
		return end
	case c|0x20 == '{' && !n.isEnd(), c|0x20 != '{' && n.lenient: // of either bracket
	case w.overridden:
		n = everything
	default:
		w.odd, w.irregular = n, true
	}
	return w.skipValue(b, start, n, depth)
}

func (w *walker) skipValue(b []byte, i int, n *node, depth int) int {
	switch at(b, i) {
	case '"':
		i, _ = skipString(b, i, w.room())
		return i
	case '{', '[':
		return w.skipNested(b, i, n, depth+1)
	}
	return skipScalar(b, i)
}

// recurs reports whether a later member of a sound object leads to the same node as the one whose
// value starts at i. It stops at the first, so all its calls for one node read the object once.
func (w *walker) recurs(b []byte, i int, object, member *node, depth int) bool {
	for {
		if i = skipSpace(b, w.skipValue(b, i, nil, depth)); b[i] != ',' {
			return false
		}
		var name []byte
		if i, name = w.skipName(b, skipSpace(b, i+1)); object.member(name) == member {
			return true
		}
		i = skipSpace(b, i)
	}
}

// skipName skips a member's name and colon. The name is valid until the next string is read.
func (w *walker) skipName(b []byte, i int) (end int, name []byte) {
	if at(b, i) != '"' {
		return ^i, nil
	}
	i, size := skipString(b, i, w.room())
	if i < 0 {
		return i, nil
	}
	if i = skipSpace(b, i); at(b, i) != ':' {
		return ^i, nil
	}
	return i + 1, w.room()[:size]
}

func (w *walker) room() []byte { return w.texts[len(w.texts):cap(w.texts)] }
