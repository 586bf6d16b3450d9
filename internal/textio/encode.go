package textio

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/transform"

	"github.com/datdict/datdict/internal/text/chars"
)

// EncodeError is a character that the output's encoding cannot hold.
type EncodeError struct {
	Line     int64 // of the output, from 1
	Char     rune
	Encoding Encoding
}

func (e *EncodeError) Error() string {
	if e.Char == utf8.RuneError {
		return fmt.Sprintf("line %d: some bytes are not valid %s, so they cannot be written back; check --encoding", e.Line, e.Encoding)
	}
	return fmt.Sprintf("line %d: %s cannot hold %q (%[3]U); choose another replacement, or leave out --keep-encoding to get UTF-8", e.Line, e.Encoding, e.Char)
}

// encoder converts UTF-8 back to the encoding that a text was read in.
type encoder struct {
	w        io.Writer
	encoding Encoding
	legacy   transform.Transformer
	lines    int64  // written so far
	in, out  []byte // in holds the start of a character between writes
}

// Encoder serves a stream that is converted. It returns a writer that takes UTF-8, and writes it to w
// in the stream's encoding, with its byte-order mark.
// A write that holds a character which the encoding lacks gives an *EncodeError,
// and none of it is written. Close ends the text, and leaves w open.
func (t *Reader) Encoder(w io.Writer) io.WriteCloser {
	e := &encoder{w: w, encoding: t.encoding}
	if t.marked {
		e.out = []byte(t.encoding.mark)
	}
	if legacy := t.encoding.legacy; legacy != nil {
		// GB 18030 decodes GBK too, but would write characters that a reader of GBK does not know.
		if named, _ := htmlindex.Get(t.encoding.name); named == simplifiedchinese.GBK {
			legacy = named
		}
		e.legacy = legacy.NewEncoder()
	}
	return e
}

func (e *encoder) Write(p []byte) (int, error) {
	if err := e.encode(p, false); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (e *encoder) Close() error { return e.encode(nil, true) }

func (e *encoder) encode(p []byte, last bool) error {
	e.in = append(e.in, p...)
	text := e.in
	if !last {
		text = text[:chars.Finished(text)]
	}
	if e.legacy == nil {
		e.out = e.encoding.appendUnits(e.out, text)
	} else if n := e.appendLegacy(text, last); n < len(text) {
		char, _ := utf8.DecodeRune(text[n:])
		return &EncodeError{e.lines + int64(bytes.Count(text[:n], []byte{'\n'})) + 1, char, e.encoding}
	}
	e.lines += int64(bytes.Count(text, []byte{'\n'}))
	_, err := e.w.Write(e.out)
	e.in, e.out = e.in[:copy(e.in, e.in[len(text):])], e.out[:0]
	return err
}

// appendLegacy converts text into e.out, and returns how much of it could be converted.
func (e *encoder) appendLegacy(text []byte, last bool) (done int) {
	var room [4096]byte
	for {
		nDst, nSrc, err := e.legacy.Transform(room[:], text[done:], last)
		if e.out, done = append(e.out, room[:nDst]...), done+nSrc; err != transform.ErrShortDst { //nolint:errorlint // as package transform does
			return done
		}
	}
}

// appendUnits appends UTF-8 text as UTF-16 or UTF-32.
func (e *Encoding) appendUnits(dst, text []byte) []byte {
	appendUnit := func(unit rune) {
		for i := range e.unit {
			if e.bigEndian {
				i = e.unit - 1 - i
			}
			dst = append(dst, byte(unit>>(8*i)))
		}
	}
	for _, char := range string(text) {
		if e.unit == 2 && utf16.RuneLen(char) == 2 {
			var high rune
			high, char = utf16.EncodeRune(char)
			appendUnit(high)
		}
		appendUnit(char)
	}
	return dst
}
