package fold

import (
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/width"

	"github.com/datdict/datdict/internal/trie/keys"
)

func TestEveryCharacter(t *testing.T) {
	caseOnly, widthOnly, both := Simple{Case: true}, Simple{Width: true}, Simple{Case: true, Width: true}
	changed := map[rune]rune{}
	for from, to := range both.Changed() {
		changed[from] = to
	}
	full := cases.Fold()
	for r := range rune(0x20000) { // no later plane has case or width forms
		folded := caseOnly.Rune(r)
		if folded != caseOnly.Rune(unicode.SimpleFold(r)) || folded != r && !strings.EqualFold(string(r), string(folded)) {
			t.Fatalf("%U folds to %U, which does not stand for its set", r, folded)
		}
		// Where full folding gives one character, simple folding gives the same.
		// x/text swaps Cherokee's cases instead.
		if unicode.SimpleFold(r) != r && !unicode.Is(unicode.Cherokee, r) {
			if want := []rune(full.String(string(r))); len(want) == 1 && want[0] != folded {
				t.Fatalf("%U folds to %U, want %U", r, folded, want[0])
			}
		}
		if want := width.LookupRune(r).Folded(); (want != 0) != (widthOnly.Rune(r) != r) {
			t.Fatalf("%U folds in width to %U, want %U", r, widthOnly.Rune(r), want)
		}
		to := both.Rune(r)
		if both.Rune(to) != to || (to != r) != (changed[r] != 0) {
			t.Fatalf("%U folds to %U, which folds again or is not listed", r, to)
		}
	}
}

func TestAppend(t *testing.T) {
	for _, c := range []struct {
		folding    Simple
		word, want string
	}{
		{Simple{}, "Ａb", "Ａb"},
		{Simple{Case: true}, "ＡİıẞςᎠꭰ", "ａİıßσᎠᎠ"},
		{Simple{Width: true}, "Ａ\u3000ｶ￥", "A カ¥"},
		{Simple{Case: true, Kind: keys.Bytes}, "A\xC3\x89\xFF", "a\xC3\x89\xFF"},
	} {
		if got := string(c.folding.Append(nil, c.word)); got != c.want {
			t.Errorf("%+v folds %q to %q, want %q", c.folding, c.word, got, c.want)
		}
	}
}
