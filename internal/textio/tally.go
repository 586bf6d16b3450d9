package textio

import (
	"strings"
	"unicode/utf8"

	"github.com/segmentio/asm/ascii"
)

// tallyLines is how many lines beyond ASCII settle what a list is written in.
// Counting stops there, so that it costs a long list nothing.
const tallyLines = 512

// Tally counts the first lines of a list that hold more than ASCII. The zero
// value is ready to use.
type Tally struct {
	good, bad int
	leading   int // good ones before the first bad one
}

// Add counts the lines of text.
func (t *Tally) Add(text string) {
	if t.Settled() || ascii.ValidString(text) {
		return
	}
	for line := range strings.FieldsFuncSeq(text, isLineEnd) {
		switch {
		case t.Settled():
			return
		case ascii.ValidString(line):
		case !utf8.ValidString(line):
			t.bad++
		case t.bad == 0:
			t.leading++
			fallthrough
		default:
			t.good++
		}
	}
}

// Settled reports whether further lines would not be counted.
func (t *Tally) Settled() bool { return t.good+t.bad >= tallyLines }

// UTF8 reports whether more lines are UTF-8 than a legacy encoding gives by
// chance, which is up to one in five of short Chinese words.
func (t *Tally) UTF8() bool { return t.good > 0 && 2*t.good >= t.bad || t.leading >= 8 }
