package blocklist

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/blocklist/domain"
)

// A token is ASCII, and the name that it belongs to may go on beyond ASCII on either side.
// Letters always belong to it. Other characters may be part of the name or of the sentence,
// so they are tried only if no rule covers the name without them.

// readings are the sets of characters with which a name is tried again, in turn.
var readings = [...]domain.Class{
	domain.Letter | domain.Unspaced,
	domain.Letter | domain.Disguised,
	domain.Letter | domain.Disguised | domain.Symbol,
	domain.Letter | domain.Disguised | domain.Symbol | domain.Unspaced,
}

// Runs remembers the last run of each reading in one text. A run can hold a hundred tokens,
// and this keeps each of them from measuring it again. The zero value is ready.
type Runs [len(readings)]run

// run is a stretch of text whose characters are all of some classes. One that is too long
// for a name may go on past its start and its end.
type run struct{ start, end int }

func (r run) isTooLong() bool { return r.end-r.start > MaxToken }

// AppendNames appends the covered names in the token text[start:end], none of which starts
// before floor. It returns where the search goes on, which is after end if the name is longer.
// Tokens must come in order.
func (s *Set) AppendNames(dst []Found, text string, start, end, floor int, runs *Runs) ([]Found, int) {
	if (at(text, start-1) | at(text, end)) < utf8.RuneSelf {
		return s.appendToken(dst, text, start, end), end
	}
	narrow, before := run{start, end}.widen(text, domain.Letter), len(dst)
	if narrow.isTooLong() {
		return dst, narrow.end
	}
	if narrow.start >= floor {
		if dst = s.appendToken(dst, text, narrow.start, narrow.end); len(dst) > before {
			return dst, narrow.end
		}
	}
	for i, classes := range readings {
		if runs[i].end < narrow.end {
			runs[i] = narrow.widen(text, classes)
		}
		// A run is tried at its last token, once it is known that none of them matches alone.
		wide := runs[i]
		if wide == narrow || wide.isTooLong() || wide.start < floor || slices.Contains(runs[:i], wide) || strings.Contains(text[narrow.end:wide.end], ".") {
			continue
		}
		if more := s.appendToken(dst, text, wide.start, wide.end); len(more) > before && !s.isSpared(text[narrow.start:narrow.end]) {
			return more, wide.end
		}
	}
	return dst, narrow.end
}

// isSpared reports whether a rule would cover a token but for an exception. The words
// before such a name must not make another of it.
func (s *Set) isSpared(token string) bool {
	var covering []int
	return s.findName(strings.Trim(token, ".-"), &covering) < 0 && len(covering) > 0
}

// widen takes in the characters of some classes on both sides.
func (r run) widen(text string, classes domain.Class) run {
	for !r.isTooLong() {
		char, size := utf8.DecodeRuneInString(text[r.end:])
		if domain.ClassOf(char)&classes == 0 {
			break
		}
		r.end += size
	}
	for !r.isTooLong() {
		char, size := utf8.DecodeLastRuneInString(text[:r.start])
		if domain.ClassOf(char)&classes == 0 {
			break
		}
		r.start -= size
	}
	return r
}
