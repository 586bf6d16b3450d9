package hunspell

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// write saves a language, and returns the path of its dictionary. Semicolons end lines.
func write(t testing.TB, aff, dic string) string {
	t.Helper()
	stem := filepath.Join(t.TempDir(), "xx")
	for extension, text := range map[string]string{".aff": aff, ".dic": "1;" + dic} {
		if err := os.WriteFile(stem+extension, []byte(strings.ReplaceAll(text, ";", "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return stem + ".dic"
}

// expand returns a dictionary's distinct forms, sorted.
func expand(path string, limit int64) (forms []string, err error) {
	l, err := Open(context.Background(), path, "")
	if err != nil {
		return nil, err
	}
	e, err := l.Expander(limit, true)
	if err != nil {
		return nil, err
	}
	counted := false
	err = l.eachLine(path, l.encoding, func(line string, _ int64) error {
		if row, ok := ParseRow(line); ok && counted {
			forms = slices.AppendSeq(forms, e.Forms(row))
		}
		counted = true
		return nil
	})
	slices.Sort(forms)
	return slices.Compact(forms), err
}

var languages = []struct{ name, aff, dic, forms string }{
	{"conditions", "SFX D Y 3;SFX D y ied [^aeiou]y;SFX D 0 ed [aeiou]y;SFX D 0 d e", "try/D;play/D;bake/D;y/D;go/D",
		"try tried play played bake baked y go"},
	{"a dot needs a character", "SET UTF-8;PFX A Y 1;PFX A é x é.[^ü]", "éa/A;éaü/A;éüa/A", "éa éaü éüa xüa"},
	{"no condition", "SFX S Y 1 # plural;SFX S 0 s", "cat/S po:noun", "cat cats"},
	{"cross products", "PFX U Y 1;PFX U 0 un .;PFX R N 1;PFX R 0 re .;SFX S Y 1;SFX S 0 s .;SFX G N 1;SFX G 0 ing .", "do/URSG",
		"do undo redo dos doing undos"},
	{"two levels, and no third", "SFX A Y 1;SFX A 0 able/S .;SFX S Y 1;SFX S 0 s/A e", "drink/A", "drink drinkable drinkables"},
	{"a suffix allows a prefix", "PFX U Y 1;PFX U 0 un .;SFX A Y 1;SFX A 0 able/US .;SFX S Y 1;SFX S 0 s .", "drink/A",
		"drink drinkable drinkables undrinkable undrinkables"},
	{"a prefix allows a suffix", "PFX U Y 2;PFX U 0 un/A .;PFX U 0 re .;SFX A Y 1;SFX A 0 able .", "do/U", "do undo redo undoable"},
	{"a prefix sees the suffix", "PFX P Y 1;PFX P 0 p ab;SFX S Y 1;SFX S 0 b .", "a/PS", "a ab pab"},
	{"two prefixes", "COMPLEXPREFIXES;PFX A Y 1;PFX A 0 a/B .;PFX B Y 1;PFX B 0 b .;SFX S Y 1;SFX S 0 s/S .", "x/AS",
		"x ax bax xs axs baxs"},
	{"long flags", "FLAG long;SFX Aa Y 1;SFX Aa 0 s .;SFX aB Y 1;SFX aB 0 x .", "cat/AaBb", "cat cats"},
	{"numbers", "FLAG num;SFX 1 Y 1;SFX 1 0 x .;SFX 11 Y 1;SFX 11 0 s/200 .;SFX 200 Y 1;SFX 200 0 y .", "cat/7,11", "cat cats catsy"},
	{"Unicode flags", "SET UTF-8;FLAG UTF-8;SFX é Y 1;SFX é 0 s .;SFX è Y 1;SFX è 0 x .", "cat/é", "cat cats"},
	{"flags that are not UTF-8", "SET UTF-8;AF 1;AF \xe9;SFX \xe9 Y 1;SFX \xe9 0 s .;SFX \xe8 Y 1;SFX \xe8 0 x .", "cat/1", "cat cats"},
	{"aliases", "AF 2;AF AB # 1;AF C;SFX A Y 1;SFX A 0 a/2 .;SFX B Y 1;SFX B 0 b .;SFX C Y 1;SFX C 0 c .", "x/1;y/2;z",
		"x xa xb xac y yc z"},
	{"Latin-2", "SET ISO8859-2;SFX \xb3 Y 1;SFX \xb3 \xb1 \xea [\xb3]\xb1", "a\xb3\xb1/\xb3", "ałą ałę"},
	{"KOI8-R", "SET KOI8-R;FLAG long;SFX \xc1\xc2 Y 1;SFX \xc1\xc2 0 \xd9 \xd4", "\xcb\xcf\xd4/\xc1\xc2", "кот коты"},
	{"a stem needs an affix", "NEEDAFFIX !;SFX S Y 1;SFX S 0 s .", "scissor/S!;cat/!;cat", "scissors cat"},
	{"an affix needs another", "NEEDAFFIX !;SFX A Y 1;SFX A 0 a/B! .;SFX B Y 1;SFX B 0 b .;PFX P Y 2;PFX P 0 p .;PFX P 0 q/! .", "x/AP",
		"x xab px pxa pxab qxab"},
	{"circumfixes", "CIRCUMFIX X;PFX G Y 1;PFX G 0 ge/X .;SFX T Y 2;SFX T 0 t/GX .;SFX T 0 e/G .", "sag/T", "sag sage gesagt"},
	{"only in compounds", "ONLYINCOMPOUND o;SFX S Y 2;SFX S 0 s/o .;SFX S 0 en .", "arbeit/S;schul/oS", "arbeit arbeiten"},
	{"forbidden forms", "FORBIDDENWORD !;SFX D Y 1;SFX D 0 ed .", "goed/!;go/D;walk/D;wark/D!", "go walk walked"},
	{"forms of a forbidden stem", "FORBIDDENWORD !;SFX A Y 1;SFX A 0 bc .;SFX B Y 1;SFX B 0 c .", "a/A!;ab/B;x/A!;xbc", "ab xbc"},
	{"the first row decides", "FORBIDDENWORD !", "a;a/!;b/!;b", "a"},
	{"no full strip", "SFX A Y 1;SFX A go went go", "go/A;forgo/A", "go forgo forwent"},
	{"full strip", "FULLSTRIP;SFX A Y 1;SFX A go went go", "go/A", "go went"},
	{"spellings", "SET UTF-8;ICONV 2;ICONV i y;ICONV ij ĳ;OCONV 2;OCONV ĳ ij;OCONV s z;SFX S Y 1;SFX S 0 je .", "rĳ/S;as", "rĳ rij rĳje rijje as"},
	{"apostrophes", "SET UTF-8;ICONV 1;ICONV ’ ';SFX M Y 1;SFX M 0 's .", "cat/M", "cat cat's cat’s"},
	{"ICONV alone", "SET UTF-8;ICONV 1;ICONV oe œ", "œuf", "œuf oeuf"},
	{"rare words", "WARN w", "a/w", "a"},
	{"rare words forbidden", "WARN w;FORBIDWARN;SFX S Y 1;SFX S 0 s .", "a/wS;b/S", "b bs"},
	{"never suggested", "NOSUGGEST !;SFX S Y 1;SFX S 0 s .", "darn/S!;as/!;a/S", "a"},
	{"ignored characters", "IGNORE -;SFX A Y 1;SFX A 0 -s b", "a-b-/A", "ab abs"},
}

func TestForms(t *testing.T) {
	for _, c := range languages {
		want := strings.Fields(c.forms)
		slices.Sort(want)
		if got, err := expand(write(t, c.aff, c.dic), 1000); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, want)
		}
	}
}

func TestFaultyAffixesOnlyStopExpanding(t *testing.T) {
	for aff, want := range map[string]string{
		"SFX A Y 1;SFX A 0":                  "xx.aff: line 2: SFX needs",
		"SET UTF-8;SFX A Y 1;SFX A 0 \xe9 .": "xx.aff: line 3: the affix does not decode",
		"#;SFX A 0 s .":                      "xx.aff: line 2: the affix has no heading",
		"SFX A Y 1;PFX A 0 s .":              "xx.aff: line 2: the affix has no heading",
		"SFX A Y 1;;SFX A 0 s [abc":          "xx.aff: line 3: the condition",
	} {
		l, err := Open(t.Context(), write(t, aff, "a/A"), "")
		if err != nil {
			t.Fatalf("%q: %v", aff, err)
		}
		if _, err := l.Expander(10, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v; want %q", aff, err, want)
		}
	}
}

func TestOpen(t *testing.T) {
	for _, c := range []struct{ aff, given, want string }{
		{"SET UTF-8", "", ""},
		{"SET KOI8-R", "", "KOI8-R"},
		{"SET KLINGON", "utf-8", "utf-8"},
		{"SET UTF-8", "utf-16", "utf-16"},
	} {
		l, err := Open(t.Context(), write(t, c.aff+";FORBIDDENWORD !", "a"), c.given)
		if err != nil || l.Encoding != c.want || !l.Forbids(Row{"a", "S!"}) || l.Forbids(Row{"a", "S"}) {
			t.Errorf("%v: got %+v, %v", c, l, err)
		}
	}
	if _, err := Open(t.Context(), write(t, "SET KLINGON", "a"), ""); err == nil || !strings.Contains(err.Error(), "xx.aff declares the unknown encoding") {
		t.Errorf("an unknown encoding: got %v", err)
	}
	l, err := Open(t.Context(), filepath.Join(t.TempDir(), "alone.dic"), "")
	if err != nil || l.AffixFile != "" {
		t.Fatalf("no .aff file: got %+v, %v", l, err)
	}
	if _, err := l.Expander(10, false); err == nil || !strings.Contains(err.Error(), "alone.aff") {
		t.Errorf("no .aff file: got %v", err)
	}
}

func TestParseRow(t *testing.T) {
	for line, want := range map[string]Row{
		"walk/DGS po:verb": {"walk", "DGS"}, "ran po:verb": {"ran", ""}, "a b/S\tx": {"a b", "S"}, `A\/S/M`: {"A/S", "M"},
		`"A/S"/M`: {"A/S", "M"}, "/x": {"/x", ""}, "a # b/c": {"a", ""}, "\tall rights reserved": {}, "/ licence": {}, " ": {},
	} {
		if got, ok := ParseRow(line); got != want || ok != (want != Row{}) {
			t.Errorf("%q: got %q, %v", line, got, ok)
		}
	}
}

func TestLimit(t *testing.T) {
	defer func(n int64) { exactForms = n }(exactForms)
	var dic strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&dic, "w%d/S;", i)
	}
	path := write(t, "SFX S Y 2;SFX S 0 s .;SFX S 0 ed .", dic.String())
	for _, c := range []struct {
		exact, limit int64
		refused      bool
	}{{1e6, 3000, false}, {1e6, 2999, true}, {100, 3100, false}, {100, 2900, true}} {
		exactForms = c.exact
		if forms, err := expand(path, c.limit); errors.Is(err, ErrTooManyForms) != c.refused || !c.refused && len(forms) != 3000 {
			t.Errorf("%+v: got %d forms, %v", c, len(forms), err)
		}
	}
}

func TestCancelStopsWithinAStem(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	l, err := Open(ctx, write(t, "SFX A Y 99"+strings.Repeat(";SFX A 0 s/A .", 99), "a/A"), "")
	if err != nil {
		t.Fatal(err)
	}
	e, err := l.Expander(1e6, false)
	if err != nil {
		t.Fatal(err)
	}
	forms := 0
	for range e.Forms(Row{"a", "A"}) {
		if forms++; forms == 5 {
			cancel()
		}
	}
	if _, err := l.Expander(1e6, false); forms != 5 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d forms, and then %v", forms, err)
	}
}

// BenchmarkOneClass has n stems, each of which fits one of the n rules of a class.
func BenchmarkOneClass(b *testing.B) {
	for _, kind := range [][2]string{{"condition", "SFX A 0 s x%d"}, {"strip", "SFX A x%d s ."}, {"set", "SFX A 0 s [^y]x%d"}, {"prefix", "PFX A 0 s/B w%dx"}} {
		for _, n := range []int{2000, 20000} {
			b.Run(fmt.Sprint(kind[0], "/", n), func(b *testing.B) {
				var aff, dic strings.Builder
				for i := range n {
					fmt.Fprintf(&aff, ";"+kind[1], i)
					fmt.Fprintf(&dic, "w%dx%[1]d/A;", i)
				}
				path := write(b, kind[1][:5]+" Y 1"+aff.String(), dic.String())
				for b.Loop() {
					if forms, err := expand(path, 1e9); err != nil || len(forms) != 2*n {
						b.Fatalf("%d forms, %v", len(forms), err)
					}
				}
			})
		}
	}
}
