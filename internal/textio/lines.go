package textio

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	fastutf8 "github.com/segmentio/asm/utf8"
)

// MaxLine is the most bytes in a line, without its end.
const MaxLine = 16 << 20

// ErrLongLine is the error for a line longer than [MaxLine].
var ErrLongLine = errors.New("the row is longer than the limit of 16 MiB; a list has one word a line")

// chunkSize is small enough to stay in the cache while its lines are used.
const chunkSize = 32 << 10

// Lines splits a list at LF, CRLF and bare CR, and drops its byte-order marks.
// It hands over a line as soon as its end has arrived. Lines are slices of one
// string for each read, so that a line costs no allocation.
type Lines struct {
	// CutLong cuts a line that is longer than Limit before commas, if it has any.
	// Its pieces have one number.
	CutLong bool
	// Limit is the most bytes in a line. It is [MaxLine], unless raised before the first line.
	Limit int

	r       *Reader
	binary  bool
	buf     []byte // an unfinished line
	chunk   string // whole lines, not yet handed over
	line    string
	number  int64
	end     byte
	joined  int64 // see Joined
	midLine bool  // the last line ended at a mark, or was cut
	afterCR bool  // the last chunk ended in CR, which an LF may complete
	tally   Tally
	err     error

	// Facts about the chunk, which spare most lines a check of their own.
	hasCR, hasMark, sound bool
}

// NewLines returns the lines of r, whose kind should be Words or Wordlist.
func NewLines(r *Reader) *Lines {
	return &Lines{Limit: MaxLine, r: r, binary: r.encoding.IsBinary(), buf: make([]byte, 0, chunkSize)}
}

// Next returns the next line without its end, blank or not. After the last, or
// an error, it reports false.
func (l *Lines) Next() (line string, ok bool) {
	if l.chunk == "" && !l.fill() {
		return "", false
	}
	if !l.midLine {
		l.number++
	}
	s := l.chunk
	i := 0
	if l.hasCR || l.hasMark {
		i = l.findEnd(s)
	} else if i = strings.IndexByte(s, '\n'); i < 0 {
		i = len(s)
	}
	l.line, l.midLine = s[:i], false
	switch {
	case i == len(s):
		l.end, l.midLine = 0, true
	case s[i] == '\n':
		l.end, i = '\n', i+1
	case strings.HasPrefix(s[i:], "\r\n"):
		l.end, i = '\n', i+2
	case s[i] == '\r':
		l.end, i = '\r', i+1
	default:
		l.end, l.midLine = '\n', true
		if l.joined == 0 {
			l.joined = l.number
		}
	}
	l.chunk = s[i:]
	if l.hasMark {
		l.line = strings.ReplaceAll(l.line, mark, "")
	}
	return l.line, true
}

// findEnd returns where the line that starts s ends. A mark with text on both
// sides ends it too: there a file without a final newline met the next one.
func (l *Lines) findEnd(s string) int {
	for i := range len(s) {
		switch c := s[i]; {
		case c == '\n' || c == '\r':
			return i
		case c == mark[0] && l.hasMark && i > 0 && strings.HasPrefix(s[i:], mark):
			const edges = "\t\n\r ,;|" + mark
			before, _ := utf8.DecodeLastRuneInString(s[:i])
			after, size := utf8.DecodeRuneInString(s[i+len(mark):])
			opensQuote := before == '"' && (i == 1 || strings.ContainsRune(edges, rune(s[i-2])))
			if size > 0 && !opensQuote && !strings.ContainsRune(edges, before) && !strings.ContainsRune(edges, after) {
				return i
			}
		}
	}
	return len(s)
}

// fill reads until it has a whole line.
func (l *Lines) fill() bool {
	for l.chunk == "" {
		if l.err != nil {
			return false
		}
		held := len(l.buf)
		if held == cap(l.buf) {
			l.buf = append(make([]byte, 0, min(4*held, l.Limit+1)), l.buf...)
		}
		var n int
		n, l.err = l.r.Read(l.buf[held:min(cap(l.buf), held+chunkSize, l.Limit+1)])
		l.buf = l.buf[:held+n]
		cut := 0
		if l.r.patient && n > 0 && l.err == nil && l.buf[held+n-1] == '\r' {
			l.completeCR()
		}
		if i := bytes.LastIndexAny(l.buf[held:], "\r\n"); i >= 0 {
			cut = held + i + 1
		} else if l.CutLong && len(l.buf) > l.Limit && bytes.LastIndexByte(l.buf, ',') > 0 {
			cut = bytes.LastIndexByte(l.buf, ',')
		} else if len(l.buf) > l.Limit {
			l.number++
			l.err = ErrLongLine
			return false
		}
		if errors.Is(l.err, io.EOF) {
			cut = len(l.buf)
		}
		if cut == 0 {
			continue
		}
		l.chunk = string(l.buf[:cut])
		l.sound = l.binary || bytes.IndexByte(l.buf[:cut], 0) < 0 && fastutf8.Valid(l.buf[:cut])
		if l.afterCR {
			l.chunk = strings.TrimPrefix(l.chunk, "\n")
		}
		l.afterCR = l.buf[cut-1] == '\r'
		l.buf = append(l.buf[:0], l.buf[cut:]...)
	}
	l.hasCR = strings.IndexByte(l.chunk, '\r') >= 0
	l.hasMark = !l.binary && strings.Contains(l.chunk, mark)
	l.tally.Add(l.chunk)
	return true
}

// completeCR reads on past a final CR, so that no CRLF is cut in two.
func (l *Lines) completeCR() {
	var next [1]byte
	if _, l.err = io.ReadFull(l.r, next[:]); l.err == nil {
		l.buf = append(l.buf, next[0])
	}
}

func isText(s string) bool { return strings.IndexByte(s, 0) < 0 && utf8.ValidString(s) }

// Err returns the error that ended the lines, if any.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// Number returns the number of the last line, from 1. After [ErrLongLine] it is
// that of the long line.
func (l *Lines) Number() int64 { return l.number }

// Sound reports whether the last line decoded and holds no NUL. Under the binary
// encoding every line is sound.
func (l *Lines) Sound() bool { return l.sound || isText(l.line) }

// End returns how the last line ended: '\n' for LF or CRLF, '\r' for bare CR,
// or 0 for the end of the stream. In a stream of kind Words, a CRLF that is cut
// between reads counts as '\r'.
func (l *Lines) End() byte { return l.end }

// Buffered reports whether Next can return a line without waiting for input.
func (l *Lines) Buffered() bool { return l.chunk != "" }

// Ahead returns the lines after the last one that have already been read.
func (l *Lines) Ahead() string { return l.chunk }

// Joined returns the first line that was split at a mark inside it, or 0.
func (l *Lines) Joined() int64 { return l.joined }

// Tally counts the lines that have been read, those of [Lines.Ahead] included.
func (l *Lines) Tally() *Tally { return &l.tally }
