package blocklist

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/layout/compact"
)

// rules are in the order of their keys.
var rules = []string{"junk.test", "@@ok.junk.test", "xn--9ca.test", "xn--fiq.test"}

func nameSet(t *testing.T) *Set {
	var keys []string
	for _, rule := range rules {
		name, kind := strings.TrimPrefix(rule, "@@"), domain.Tree
		if name != rule {
			kind = domain.Exception
		}
		keys = append(keys, string(domain.AppendKey(nil, name, kind)))
	}
	return &Set{trie: layouts.Compact(t, keys, compact.Tuned)}
}

var token = regexp.MustCompile(`[\w.-]*\.[\w.-]*`)

// namesIn takes the scan's part, and hands a set each token of a text. With forget, it
// keeps no runs from one token to the next.
func namesIn(s *Set, text string, forget bool) (found []Found) {
	var runs Runs
	next, floor := 0, 0
	for _, span := range token.FindAllStringIndex(text, -1) {
		if forget {
			runs = Runs{}
		}
		if span[0]+strings.LastIndexByte(text[span[0]:span[1]], '.') >= next {
			if found, next = s.AppendNames(found, text, span[0], span[1], floor, &runs); len(found) > 0 {
				floor = found[len(found)-1].End
			}
		}
	}
	return found
}

func randomText(r *rand.Rand, pieces ...string) (text string) {
	for range 1 + r.IntN(6) {
		text += pieces[r.IntN(len(pieces))]
	}
	return text
}

// A name that stands alone is found just if a lookup finds it, and that agrees with the reference.
func TestANameAloneIsFoundAsItIsLookedUp(t *testing.T) {
	s, r := nameSet(t), rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		name := randomText(r, "a.", "ok.", "é.", "E\u0301.", "ⓐ", "b", "ü", "ⓞk.") + []string{"junk", "ⓙunk", "JUNK", "é"}[r.IntN(4)] + []string{".test", ".teｓt", ".testé"}[r.IntN(3)]
		var want []Found
		id := -1
		if covering := naive.CoveringNames(rules, name); covering != nil {
			id = slices.Index(rules, covering[len(covering)-1])
			want = []Found{{1, 1 + len(name), id}}
		}
		if got := namesIn(s, "("+name+")", false); s.Find(" "+name+"\n") != id || !slices.Equal(got, want) {
			t.Fatalf("%+q is looked up as %d and found as %v, want %v", name, s.Find(name), got, want)
		}
	}
}

func TestRememberingRunsChangesNothing(t *testing.T) {
	s, r, matches := nameSet(t), rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		text := randomText(r, "junk.test", "ju\u200Bnk.test", "中.test", ".test", "a.b", " ", "中", "❤", "①", "é", strings.Repeat("中.", 61), strings.Repeat("é.", 82))
		got, want := namesIn(s, text, false), namesIn(s, text, true)
		if matches += len(got); !slices.Equal(got, want) {
			t.Fatalf("%q holds %v, want %v", text, got, want)
		}
	}
	if matches < 300 {
		t.Errorf("only %d names were found", matches)
	}
}

func TestEscapes(t *testing.T) {
	// The bar stands after an escape's last mark. A size of 0 means that there is no escape.
	for marked, want := range map[string]struct {
		char rune
		size int
	}{
		`%|2Fa`: {'/', 2}, `%|252Fa`: {'/', 4}, `%|2561`: {'%', 2}, `%C3%|A9a`: {'é', 2}, `%|2`: {}, `%|zz`: {},
		`\|na`: {' ', 1}, `\|x22a`: {'"', 3}, `\xE4\xB8\|xADa`: {'中', 3}, `\|u201ca`: {'“', 5}, `\|u20`: {}, `\|a`: {},
		`#|011a`: {' ', 3}, `#|013a`: {}, "\x1b[|31ma": {' ', 3}, `\033[1;|32ma`: {' ', 3}, "[|31ma": {},
	} {
		before, after, _ := strings.Cut(marked, "|")
		char, end := escapeAt(before+after, len(before))
		if size := end - len(before); size != want.size || size > 0 && (char != want.char || !mayEscape(before[len(before)-1])) {
			t.Errorf("%q is %q in %d bytes, want %q in %d", marked, char, size, want.char, want.size)
		}
	}
}
