package pattern

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// matches also checks that each state lists the characters that can follow it.
func matches(t *testing.T, p *Pattern, word []rune) bool {
	s := p.Start
	for _, char := range word {
		next := p.Next(s, p.Class(char))
		if next == nil {
			return false
		}
		if !s.Many && !slices.Contains(s.Only, char) {
			t.Fatalf("%q can follow, but is not among %q", char, s.Only)
		}
		s = next
	}
	return s.Accepts
}

func expression(r *rand.Rand, atoms []string, depth int) string {
	if depth == 0 {
		return atoms[r.IntN(len(atoms))]
	}
	a, b := expression(r, atoms, depth-1), expression(r, atoms, r.IntN(depth))
	return []string{a + b, a + b, "(?:" + a + "|" + b + ")", "(" + a + ")*", "(?:" + a + "){1,2}", "(?i:" + a + ")" + b}[r.IntN(6)]
}

// compare tries random expressions on random words. The reference gets both through translate.
func compare(t *testing.T, raw bool, atoms []string, letters []rune, translate func(string) string) {
	r, found := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		text := expression(r, atoms, r.IntN(4))
		p, err := Compile(text, false, raw)
		if err != nil {
			t.Fatal(err)
		}
		ref := regexp.MustCompile(`\A(?:` + translate(text) + `)\z`)
		for range 60 {
			word := make([]rune, r.IntN(4))
			for i := range word {
				word[i] = letters[r.IntN(len(letters))]
			}
			want := ref.MatchString(translate(string(word)))
			if matches(t, p, word) != want {
				t.Fatalf("%q matches %q: %t", text, string(word), !want)
			} else if want {
				found++
			}
		}
	}
	if found < 500 {
		t.Errorf("only %d words matched", found)
	}
}

func TestTextAsPackageRegexp(t *testing.T) {
	compare(t, false, strings.Fields(`a k é . [a-k] [^é] \w \pL \b \B ^ (?m:$) \n`), []rune("aKk\u212AéÉ \n"), strings.Clone)
}

// For the reference, two characters that have no case stand in for the bytes C3 and E3.
func TestBytesAsPackageRegexp(t *testing.T) {
	standIns := strings.NewReplacer(`\xC3`, "一", `\xE3`, "二", "\u00C3", "一", "\u00E3", "二")
	compare(t, true, strings.Fields(`k . \xC3 \xE3 [k\xC3] [^K\xE3] \W`), []rune("kK\u00C3\u00E3"), standIns.Replace)
}

func TestBytesUnderFoldedCase(t *testing.T) {
	for text, want := range map[string]string{"K": "k", "[A-K]": "ak", "[^K]": "a\u00C3\u00E3", `(?i)[^K\xC3]`: "a\u00E3", `(?i)[K\xC3]`: "k\u00C3"} {
		p, err := Compile(text, true, true)
		if err != nil {
			t.Fatal(err)
		}
		if got := slices.DeleteFunc([]rune("ak\u00C3\u00E3"), func(char rune) bool { return !matches(t, p, []rune{char}) }); string(got) != want {
			t.Errorf("%s matches %q, want %q", text, got, want)
		}
	}
}
