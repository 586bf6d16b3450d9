package builder

import (
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

// conditionsOf finishes a build, and returns each word's condition.
func conditionsOf(b *Builder) (map[string]format.Condition, loader.Info) {
	must(b.Finish())
	d := must(loader.Options{Verify: true}.OpenBytes(must(os.ReadFile(b.output.path))))
	conditions := map[string]format.Condition{}
	for id := range d.Len() {
		conditions[must(d.Entry(id)).Word] = must(d.Condition(id))
	}
	return conditions, d.Info()
}

func TestConditions(t *testing.T) {
	type want = map[string]format.Condition
	const whole, start, end, edge, capitals = format.WholeWord, format.WordStart, format.WordEnd, format.WordEdge, format.Capitals
	stars, both := Options{Wildcards: true}, Options{Wildcards: true, FoldCase: true, ExactCapitals: true}
	for _, c := range []struct {
		opts  Options
		words string
		want  want
	}{
		{stars, "a b* *c *d* e", want{"a": whole, "b": start, "c": end, "d": 0, "e": whole}},
		{stars, "a b c", want{"a": whole, "b": whole, "c": whole}},
		{stars, "a *z*", want{"a": whole, "z": 0}},
		{stars, "*a* *b*", want{"a": 0, "b": 0}},
		{stars, "a* *a b b* c *c* *d* d *e e e*", want{"a": edge, "b": start, "c": 0, "d": 0, "e": edge}},
		{stars, `f*ck a\* \*b c\\* d\e g** * **`, want{"f*ck": whole, "a*": whole, "*b": whole, `c\`: start, `d\e`: whole, "g*": start}},
		{Options{}, `a* \*`, want{"a*": 0, `\*`: 0}},
		{Options{FoldCase: true, ExactCapitals: true}, "US IT it go GO A B2 T恤 R&D ÉU Bo ǅAB", want{"US": capitals, "IT": 0, "go": 0, "A": 0, "B2": 0, "T恤": 0, "R&D": capitals, "ÉU": capitals, "Bo": 0, "ǅAB": 0}},
		{Options{FoldCase: true, ExactCapitals: true, Binary: true}, "USé ÉU", want{"USé": capitals, "ÉU": 0}},
		{both, "US* *US UK uk* EU", want{"US": edge | capitals, "UK": start, "EU": whole | capitals}},
	} {
		for _, c.opts.Compact = range []bool{false, true} {
			b := begin(t, c.opts, nil)
			for word := range strings.FieldsSeq(c.words) {
				check(b.Add(Entry{Word: word}))
			}
			got, info := conditionsOf(b)
			var some format.Condition
			for _, condition := range c.want {
				some |= condition
			}
			if !maps.Equal(got, c.want) || info.HasConditions != (some != 0) || info.Wildcards != c.opts.Wildcards || info.ExactCapitals != c.opts.ExactCapitals {
				t.Errorf("%s: got %v, %+v", c.words, got, info)
			}
		}
	}
}

func TestAGivenConditionIsKept(t *testing.T) {
	b := begin(t, Options{Wildcards: true}, nil)
	for _, e := range []Entry{{Word: "a*", HasCondition: true}, {Word: "*b", Condition: format.WordEdge}, {Word: "US", Condition: format.Capitals}, {Word: "gone"}} {
		check(b.Add(e))
	}
	check(b.Exclude("gone*"))
	if err := b.Add(Entry{Word: "c", Condition: 2}); !errors.Is(err, ErrBadWord) {
		t.Errorf("an unknown condition gave %v", err)
	}
	if got, _ := conditionsOf(b); !maps.Equal(got, map[string]format.Condition{"a*": 0, "*b": format.WordEdge, "US": 0}) {
		t.Errorf("got %v", got)
	}
}

func TestWildcardsAreSuggested(t *testing.T) {
	for words, want := range map[string]bool{
		"darn*,heck": true, "*darn": true, "f*ck,f***,A*,*,* milk,*.example.com": false, strings.Repeat("a,", 500) + "darn*": false,
	} {
		var warnings string
		b := begin(t, Options{Warn: func(message string) { warnings += message }}, nil)
		for word := range strings.SplitSeq(words, ",") {
			check(b.Add(Entry{Word: word}))
		}
		if must(b.Finish()); strings.Contains(warnings, "--wildcards") != want {
			t.Errorf("%.40s: got %q", words, warnings)
		}
	}
}

func TestVerifyChecksConditions(t *testing.T) {
	sound := finish(begin(t, Options{Wildcards: true}, nil), []naive.Row{{Word: "a"}, {Word: "b*"}})
	for _, section := range []string{"\x07\x05\x55", "\x07\x01\x57", "\x07\x04\x47", "\x0f\x05\x5f", "\x07\x07\x57"} {
		data := slices.Clone(sound)
		copy(must(format.Parse(data)).Section("conditions"), section)
		check(format.Seal(data))
		if _, err := (loader.Options{Verify: true}).OpenBytes(data); !errors.Is(err, loader.ErrCorrupt) || !strings.Contains(err.Error(), "section conditions") {
			t.Errorf("%q: got %v", section, err)
		}
	}
}

func TestTheOldestVersionIsWritten(t *testing.T) {
	for want, all := range [][]Options{
		{{FoldCase: true}, {Meta: map[string]string{"removed": ""}}},
		{{Compact: true}, {Keys: Domains}, {FoldSpace: true}},
		{{Wildcards: true}, {Meta: map[string]string{"k": "v"}}},
	} {
		for _, opts := range all {
			if got := must(format.Parse(finish(begin(t, opts, nil), []naive.Row{{Word: "a"}}))).Minor; got != want {
				t.Errorf("%+v: version 1.%d, want 1.%d", opts, got, want)
			}
		}
	}
}
