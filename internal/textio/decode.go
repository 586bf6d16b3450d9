package textio

import (
	"bytes"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

const (
	replacement = "\ufffd"
	// undecoded stands for bytes that did not decode. It is never UTF-8, and as
	// long as the replacement character that it overwrites.
	undecoded = "\xff\xff\xff"
)

// decoder converts to UTF-8. It decodes UTF-16 and UTF-32 itself, because the
// library cannot tell a bad unit from a written U+FFFD, nor change encoding at a
// mark.
type decoder struct {
	encoding  Encoding
	legacy    transform.Transformer
	list      bool // the stream is a list, perhaps joined from several files
	lineStart bool
	failures  int64
}

func newDecoder(e Encoding, list bool) *decoder {
	d := &decoder{encoding: e, list: list}
	if e.legacy != nil {
		d.legacy = e.legacy.NewDecoder()
	}
	return d
}

// Reset does nothing: a decoder serves one stream.
func (d *decoder) Reset() {}

// Transform implements [transform.Transformer].
func (d *decoder) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	if d.legacy != nil {
		nDst, nSrc, err = d.legacy.Transform(dst, src, atEOF)
		for rest := dst[:nDst]; ; {
			i := bytes.Index(rest, []byte(replacement))
			if i < 0 {
				return nDst, nSrc, err
			}
			rest = rest[i+d.fail(rest[i:]):]
		}
	}
	for nSrc < len(src) {
		rest := src[nSrc:]
		if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
		if d.list && d.lineStart && !d.followMark(rest, atEOF) {
			return nDst, nSrc, transform.ErrShortSrc
		}
		if d.encoding.unit == 1 {
			n := copy(dst[nDst:], rest[:beforeMark(rest)])
			nDst, nSrc, d.lineStart = nDst+n, nSrc+n, isLineEnd(rune(rest[n-1]))
			continue
		}
		r, size := d.encoding.decodeRune(rest)
		switch {
		case size == 0 && !atEOF:
			return nDst, nSrc, transform.ErrShortSrc
		case size == 0:
			size = len(rest)
			fallthrough
		case !utf8.ValidRune(r) || r == swappedMark:
			nDst += d.fail(dst[nDst:])
		default:
			nDst += utf8.EncodeRune(dst[nDst:], r)
		}
		nSrc, d.lineStart = nSrc+size, isLineEnd(r)
	}
	return nDst, nSrc, nil
}

// swappedMark is a mark read in the wrong byte order. It is no character.
const swappedMark = 0xfffe

func isLineEnd(r rune) bool { return r == '\n' || r == '\r' }

func (d *decoder) fail(dst []byte) int {
	d.failures++
	if d.list {
		return copy(dst, undecoded)
	}
	return copy(dst, replacement)
}

// followMark changes the encoding if src starts with a mark. It reports false if
// it needs more bytes to tell.
func (d *decoder) followMark(src []byte, atEOF bool) bool {
	for _, e := range unicodes {
		n := min(len(src), len(e.mark))
		switch {
		case string(src[:n]) != e.mark[:n]:
		case n == len(e.mark):
			d.encoding = e
			return true
		case !atEOF:
			return false
		}
	}
	return true
}

// beforeMark returns how much of src, at least a byte, is sure to hold the start
// of no UTF-16 or UTF-32 mark after its first byte.
func beforeMark(src []byte) int {
	end := len(src)
	if i := bytes.IndexByte(src, 0xff); i >= 0 {
		end = i
	}
	// Up to three bytes of a mark come before its FF.
	for i := max(1, end-3); i < end; i++ {
		if isLineEnd(rune(src[i-1])) && (src[i] == 0 || src[i] == 0xfe) {
			return i
		}
	}
	return max(1, end)
}

// decodeRune decodes the UTF-16 or UTF-32 that starts src. The size is 0 if the
// character is not whole. A rune that does not decode is invalid.
func (e *Encoding) decodeRune(src []byte) (r rune, size int) {
	if len(src) < e.unit {
		return -1, 0
	}
	r = e.codeUnit(src)
	if e.unit == 4 || r < 0xd800 || r >= 0xdc00 {
		return r, e.unit
	}
	if len(src) < 4 {
		return -1, 0
	}
	if pair := utf16.DecodeRune(r, e.codeUnit(src[2:])); pair != utf8.RuneError {
		return pair, 4
	}
	return -1, 2
}

func (e *Encoding) codeUnit(src []byte) (r rune) {
	for i, b := range src[:e.unit] {
		if e.bigEndian {
			i = e.unit - 1 - i
		}
		r |= rune(b) << (8 * i)
	}
	return r
}
