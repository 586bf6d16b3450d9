// Package textio turns a byte stream as people have it, perhaps compressed and
// in any common encoding, into UTF-8, and splits it into lines.
package textio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// Kind says what a stream holds, which decides how it is decoded.
type Kind int

const (
	// Text is running text. UTF-8 passes byte for byte, with its mark and any
	// invalid bytes. Text with a UTF-16 or UTF-32 mark, or a given encoding, is
	// converted: it loses its mark, and what does not decode becomes U+FFFD.
	Text Kind = iota
	// Words is a list for [Lines], perhaps from a live pipe. UTF-16 and UTF-32
	// need no mark, a later mark changes the encoding, and what does not decode
	// comes out as invalid UTF-8.
	Words
	// Wordlist is like Words, but waits for a full sample to judge the encoding by.
	Wordlist
)

const sampleSize = 16 << 10

// Options configure a Reader. The zero value reads UTF-8 text.
type Options struct {
	Kind Kind
	// Encoding is the stream's encoding. A mark overrides any but binary.
	Encoding Encoding
	// MaxWindow bounds the memory that a zstd stream may ask for. Zero means 128 MiB.
	MaxWindow int64
}

// Reader is a stream unpacked and converted to UTF-8. Unless its kind is
// Wordlist, it waits for no more input than it needs.
type Reader struct {
	raw      *bufio.Reader // unpacked, but not converted
	out      io.Reader
	unpacker *unpacker
	decoder  *decoder
	sample   []byte
	encoding Encoding
	marked   bool
	patient  bool // its kind is Wordlist
}

// NewReader reads the start of r to learn how it is packed and encoded. Errors,
// here and from Read, do not name the file.
func NewReader(r io.Reader, o Options) (*Reader, error) {
	t := &Reader{raw: bufio.NewReaderSize(&stickyReader{r: r}, sampleSize), encoding: o.Encoding, patient: o.Kind == Wordlist}
	var err error
	if t.unpacker, err = newUnpacker(t.raw, o.MaxWindow); err != nil {
		return nil, err
	}
	if t.unpacker != nil {
		t.raw = bufio.NewReaderSize(&stickyReader{r: t.unpacker}, sampleSize)
	}
	if err := t.start(o.Kind); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// start settles the encoding.
func (t *Reader) start(kind Kind) error {
	var marked Encoding
	for _, e := range unicodes {
		if !t.encoding.IsBinary() && startsWith(t.raw, e.mark) {
			marked = e
			break
		}
	}
	size := max(1, t.raw.Buffered())
	if kind == Wordlist {
		size = sampleSize
	}
	if _, err := t.raw.Peek(size); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	sample, _ := t.raw.Peek(t.raw.Buffered())
	t.sample, t.out = bytes.Clone(sample), t.raw

	switch given := t.encoding; {
	case given.IsBinary():
		return nil
	case marked.name != "":
		t.encoding, t.marked = marked, true
	case given.eitherOrder || given.name == "" && kind != Text:
		if e := unmarked(sample); e.unit > 0 && (given.name == "" || e.unit == given.unit) {
			t.encoding = e
		}
	}
	if t.encoding.name == "" {
		t.encoding = utf8Encoding
	}
	if kind == Text && t.encoding.unit == 1 {
		return nil
	}
	if kind == Text {
		_, _ = t.raw.Discard(len(marked.mark)) // it is buffered
	}
	t.decoder = newDecoder(t.encoding, kind != Text)
	t.out = transform.NewReader(t.raw, t.decoder)
	return nil
}

// Read reads converted bytes.
func (t *Reader) Read(p []byte) (int, error) { return t.out.Read(p) }

// Close frees the Reader's memory. It leaves the underlying reader open.
func (t *Reader) Close() {
	if t.unpacker != nil {
		t.unpacker.close()
	}
}

// Untouched reports whether Read gives exactly the underlying reader's bytes.
func (t *Reader) Untouched() bool { return t.unpacker == nil && t.decoder == nil }

// Converted reports whether Read gives another encoding than the stream has.
func (t *Reader) Converted() bool { return t.decoder != nil }

// Compressed reports whether the stream is gzip or zstd.
func (t *Reader) Compressed() bool { return t.unpacker != nil }

// Sample returns the stream's first bytes, unpacked but not converted.
func (t *Reader) Sample() []byte { return t.sample }

// Raw returns the stream unpacked but not converted. Use it instead of Read.
func (t *Reader) Raw() io.Reader { return t.raw }

// Encoding returns the encoding that the stream starts in.
func (t *Reader) Encoding() Encoding { return t.encoding }

// Marked reports whether the stream starts with a byte-order mark.
func (t *Reader) Marked() bool { return t.marked }

// Undecoded returns how many byte sequences conversion has failed on so far.
func (t *Reader) Undecoded() int64 {
	if t.decoder == nil {
		return 0
	}
	return t.decoder.failures
}

// SeemsAppended reports whether the last line, which has no end, is more likely
// lines of UTF-8 that were appended to a UTF-16 file.
func (t *Reader) SeemsAppended(line string) bool {
	if t.decoder == nil || t.decoder.encoding.unit != 2 {
		return false
	}
	var raw []byte
	for _, unit := range utf16.Encode([]rune(line)) {
		if t.decoder.encoding.bigEndian {
			unit = bits.ReverseBytes16(unit)
		}
		raw = binary.LittleEndian.AppendUint16(raw, unit)
	}
	// In Gurmukhi and Gujarati every other byte is a newline.
	newlines := bytes.Count(raw, []byte{'\n'})
	return 0 < newlines && newlines < len(raw)/2 && (newlines > 1 || raw[len(raw)-1] == '\n') &&
		utf8.Valid(raw) && !bytes.ContainsFunc(raw, isControl)
}

// startsWith reports whether r starts with prefix. It waits for another byte
// only while those before it agree.
func startsWith(r *bufio.Reader, prefix string) bool {
	for n := 1; n <= len(prefix); n++ {
		if head, err := r.Peek(n); err != nil || !strings.HasPrefix(prefix, string(head)) {
			return false
		}
	}
	return true
}

// stickyReader repeats its first error, which a Peek would otherwise use up. So
// a terminal, too, needs its end of input typed only once.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}
