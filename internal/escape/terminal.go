package escape

import (
	"io"
	"unicode/utf8"
)

// Text appends running text for a terminal. Tabs, line ends and backslashes
// are kept; other control characters and bytes that are not UTF-8 are spelled
// out. A carriage return is a line end only before a newline.
func Text(dst, s []byte) []byte {
	for len(s) > 0 {
		size := 1
		if c := s[0]; c == '\t' || c == '\n' || c == '\r' && len(s) > 1 && s[1] == '\n' {
			dst = append(dst, c)
		} else {
			dst, size = visible(dst, s)
		}
		s = s[size:]
	}
	return dst
}

// TextWriter applies Text to a stream, wherever its writes are cut.
type TextWriter struct {
	w    io.Writer
	held []byte // an end that the next write may complete
	buf  []byte
}

// NewTextWriter returns a TextWriter onto w. Close it after the last write.
func NewTextWriter(w io.Writer) *TextWriter { return &TextWriter{w: w} }

// Write passes on all of p but a final carriage return or partial character.
func (t *TextWriter) Write(p []byte) (int, error) {
	t.held = append(t.held, p...)
	if err := t.release(Settled(t.held)); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Close writes what was held back. It leaves the underlying writer open.
func (t *TextWriter) Close() error { return t.release(len(t.held)) }

func (t *TextWriter) release(n int) error {
	t.buf = Text(t.buf[:0], t.held[:n])
	t.held = append(t.held[:0], t.held[n:]...)
	_, err := t.w.Write(t.buf)
	return err
}

// Settled returns how much of s is escaped the same whatever follows it.
func Settled(s []byte) int {
	if n := len(s); n > 0 && s[n-1] == '\r' {
		return n - 1
	}
	for i := max(0, len(s)-utf8.UTFMax+1); i < len(s); i++ {
		if !utf8.FullRune(s[i:]) {
			return i
		}
	}
	return len(s)
}
