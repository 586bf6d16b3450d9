package textio

import (
	"bytes"
	"slices"
	"unicode/utf8"

	fastutf8 "github.com/segmentio/asm/utf8"

	"github.com/datdict/datdict/internal/text/chars"
)

// reach is how much on each side of a bad byte is looked at to judge it.
const reach = 256

// Watcher looks through a text that should be UTF-8 for a stretch in another
// encoding. It passes over binary data, and over stray bytes in a line that is
// mostly UTF-8. The zero value is ready to use.
type Watcher struct {
	tail []byte // the text's last bytes
	cut  int    // how many of them start a character that is not whole yet
	done bool
}

// Feed takes the text's next bytes, and whether they are its last. At most once,
// it returns a sample that starts with a line in another encoding.
func (w *Watcher) Feed(p []byte, last bool) (sample []byte) {
	if w.done {
		return nil
	}
	// The bytes that finish a cut character are checked with it, and the rest in place.
	from, head := len(w.tail)-w.cut, 0
	for w.cut > 0 && head < min(len(p), utf8.UTFMax-1) && !utf8.RuneStart(p[head]) {
		head++
	}
	seam, rest := append(w.tail, p[:head]...)[from:], p[head:]
	cut := 0
	switch {
	case last:
	case len(rest) == 0:
		cut = len(seam) - chars.Finished(seam)
		seam = seam[:len(seam)-cut]
	default:
		cut = len(rest) - chars.Finished(rest)
		rest = rest[:len(rest)-cut]
	}
	if !utf8.Valid(seam) || !fastutf8.Valid(rest) {
		text := slices.Concat(w.tail, p)
		sample = w.judge(text[:len(text)-cut], from)
	}
	w.tail = append(w.tail, p[max(0, len(p)-reach):]...)
	w.tail, w.cut = append(w.tail[:0], w.tail[max(0, len(w.tail)-reach):]...), cut
	return sample
}

// judge weighs the line around each bad byte of text, from the given offset on.
func (w *Watcher) judge(text []byte, from int) []byte {
	if w.done = bytes.IndexByte(text, 0) >= 0; w.done {
		return nil
	}
	for i := from; i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		if r != utf8.RuneError || size > 1 {
			i += size
			continue
		}
		start, end := max(0, i-reach), min(len(text), i+reach)
		start += bytes.LastIndexByte(text[start:i], '\n') + 1
		if n := bytes.IndexByte(text[i:end], '\n'); n >= 0 {
			end = i + n
		}
		if good, bad := countWide(text[start:end]); bad >= good {
			w.done = true
			return text[start:]
		}
		for i = end; i < len(text) && !utf8.RuneStart(text[i]); {
			i++
		}
	}
	return nil
}

// countWide counts the characters beyond ASCII that are UTF-8, and the bytes that are not.
func countWide(text []byte) (good, bad int) {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			bad++
		}
		text = text[size:]
	}
	return good, bad
}

// StartsAsJSON reports whether a sample opens an object or an array, and then a string.
func StartsAsJSON(sample []byte) bool {
	const space = " \t\r\n\x00" // with the zeros of UTF-16 and UTF-32
	for _, e := range unicodes {
		sample = bytes.TrimPrefix(sample, []byte(e.mark))
	}
	opened := bytes.TrimLeft(sample, space)
	rest := bytes.TrimLeft(opened, "{["+space)
	return len(rest) < len(opened) && bytes.HasPrefix(rest, []byte{'"'})
}
