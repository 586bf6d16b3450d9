package record

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"
)

// Fields say how to read records, and which parts of each are wanted. loader.Field explains the parts.
type Fields struct {
	JSON, Columns []string
	Header        bool
	Delimiter     string
	SkipLines     int
	// Warn, if set, is told of each sign in the first records that a field is not the one meant.
	Warn func(error)
}

// Named reports whether f names any field.
func (f *Fields) Named() bool { return len(f.JSON)+len(f.Columns) > 0 }

// Spelled returns how many bytes of written spell text. Both start at the same place in a value,
// which is quoted unless it is a bare cell of CSV.
func Spelled(written, text []byte, isJSON, quoted bool) (size int) {
	switch {
	case !quoted:
		return len(text)
	case !isJSON:
		return len(text) + bytes.Count(text, []byte{'"'})
	}
	for _, c := range text {
		if utf8.RuneStart(c) {
			size += charSize(written[size:])
		}
	}
	return size
}

// Label names the field that a value is of. A pointer with stars has a Label for each step.
type Label struct {
	parent *Label
	text   string
}

// String returns the field's name as it was given, with any stars filled in.
func (l *Label) String() string {
	if l.parent == nil {
		return l.text
	}
	var steps []string
	for ; l != nil; l = l.parent {
		steps = append(steps, l.text)
	}
	slices.Reverse(steps)
	return strings.Join(steps, "")
}
