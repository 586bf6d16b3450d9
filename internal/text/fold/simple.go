package fold

import (
	"iter"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/datdict/datdict/internal/trie/keys"
)

// Simple is the folding of one character to one.
type Simple struct {
	Case  bool
	Width bool
	Kind  keys.Kind // of raw bytes, only ASCII letters have a case
}

// Any reports whether anything is folded.
func (f Simple) Any() bool { return f.Case || f.Width }

// Rune returns the character that stands for r and all that fold with it.
func (f Simple) Rune(r rune) rune {
	if f.Width && hasWidthForms(r) {
		if folded := width.LookupRune(r).Folded(); folded != 0 {
			r = folded
		}
	}
	switch {
	case !f.Case:
		return r
	case 'A' <= r && r <= 'Z':
		return r + 'a' - 'A'
	case r < utf8.RuneSelf || f.Kind != keys.Text:
		return r
	}
	return simple(r)
}

func hasWidthForms(r rune) bool { return r == 0x3000 || 0xFF00 <= r && r <= 0xFFEF }

// simple is Unicode's simple case folding. Go gives the sets of characters that
// fold together; Unicode picks the lower case of each, except in Cherokee.
func simple(r rune) rune {
	least := unicode.SimpleFold(r)
	if least == r {
		return r
	}
	for c := unicode.SimpleFold(least); ; c = unicode.SimpleFold(c) {
		if least = min(least, c); c == r {
			break
		}
	}
	if unicode.Is(unicode.Cherokee, least) {
		return least
	}
	return unicode.ToLower(unicode.ToUpper(least))
}

// Append appends the folded form of word to dst.
func (f Simple) Append(dst []byte, word string) []byte {
	if !f.Any() {
		return append(dst, word...)
	}
	if f.Kind != keys.Text {
		for i := range len(word) {
			dst = append(dst, byte(f.Rune(rune(word[i]))))
		}
		return dst
	}
	for _, r := range word {
		dst = utf8.AppendRune(dst, f.Rune(r))
	}
	return dst
}

// changes holds what Changed has worked out, by Simple.
var changes sync.Map

// Changed yields, in ascending order, each character that folding changes and
// what it becomes.
func (f Simple) Changed() iter.Seq2[rune, rune] {
	known, ok := changes.Load(f)
	if !ok {
		var pairs [][2]rune
		for r := rune(0); f.Any() && r <= max(0xFFEF, rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)); r++ {
			if to := f.Rune(r); to != r {
				pairs = append(pairs, [2]rune{r, to})
			}
		}
		known, _ = changes.LoadOrStore(f, pairs)
	}
	return func(yield func(from, to rune) bool) {
		for _, pair := range known.([][2]rune) {
			if !yield(pair[0], pair[1]) {
				return
			}
		}
	}
}
