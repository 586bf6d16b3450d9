package datbeam

import (
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
)

func init() {
	for _, element := range []any{File{}, Match{}, Count{}, Line{}, Reject{}} {
		beam.RegisterType(reflect.TypeOf(element))
	}
}

// File is a file to search. It may be gzip or zstd.
type File struct {
	URL string
}

// Match is an occurrence of a word. Its slices may be shared, so do not change them.
type Match struct {
	File string // empty in a string
	Line int64  // on which it starts, from 1: see [Options.LineNumbers]
	// Start and End are offsets in the file, once unpacked and converted, or in the
	// string, or in the unescaped JSON member. End is exclusive.
	Start, End int64
	Text       []byte // as it was matched

	ID     int
	Word   []byte // as the dictionary spells it, or the rule
	Values [][]byte
}

// Count is how often a word or a rule matched.
type Count struct {
	ID    int
	Word  []byte
	Count int64
}

// Line is a line of a file.
type Line struct {
	File   string
	Number int64  // from 1: see [Options.LineNumbers]
	Offset int64  // of its first byte
	Text   []byte // without the '\n'
}

// Reject is a line, or a string, that was not searched: it is no JSON object, or has
// no string named [Options.JSONField].
type Reject struct {
	Line   Line // for a string, only its Text is set
	Reason string
}
