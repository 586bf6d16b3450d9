package loader_test

import (
	"io"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

func replaced(d *loader.Dict, text io.Reader, o loader.ReplaceOptions) string {
	var out strings.Builder
	must(d.Replace(&out, text, o))
	return out.String()
}

func TestTemplateAndCaseRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(100) {
		w := newWorld(seed)
		w.opts, w.rows = builder.Options{FoldCase: true}, nil
		w.chars = []string{"a", "A", "ǅ", "ж", "Ж", "ß", "7", " ", "地", "{id}", "}"}
		w.fill(1, 3)
		p, text := newPair(t, w.opts, w.rows), strings.ToValidUTF8(w.text(200), "")
		text += strings.ToUpper(text)
		o, template := loader.ReplaceOptions{KeepCase: w.IntN(2) == 0}, "{value}"
		for range w.IntN(6) {
			o.Template += pick(w, "{text}", "{word}", "{value}", "{id}", "{{", "}}", "id", "<É>")
			template = o.Template
		}
		want := naive.Replace(text, p.ref.Scan(text, true, false), func(id int, match string) string {
			return p.ref.Fill(template, id, match, o.KeepCase)
		})
		if got := replaced(p.dict, w.reader(text, 40), o); got != want {
			t.Fatalf("seed %d, %+v: got %q, want %q", seed, o, got, want)
		}
	}
}

func TestKeepCase(t *testing.T) {
	rows := []naive.Row{
		{Word: "colour", Values: []string{"color"}}, {Word: "nyc", Values: []string{"New York"}},
		{Word: "a", Values: []string{"(one)"}}, {Word: "str", Values: []string{"straße"}},
	}
	const text = "colour Colour COLOUR cOlour, nyc Nyc NYC, A, STR"
	for binary, street := range map[bool]string{false: "STRASSE", true: "STRAßE"} {
		d := newPair(t, builder.Options{FoldCase: true, Binary: binary}, rows).dict
		if got, want := replaced(d, strings.NewReader(text), loader.ReplaceOptions{KeepCase: true}), "color Color COLOR color, new york New York NEW YORK, (One), "+street; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// Some letters have several capitals, or a small form that depends on their place.
func TestKeepCaseInFull(t *testing.T) {
	rows := []naive.Row{{Word: "road", Values: []string{"ΟΔΟΣ"}}, {Word: "mend", Values: []string{"ﬁx"}}, {Word: "bad", Values: []string{"é\xff"}}}
	d := newPair(t, builder.Options{FoldCase: true}, rows).dict
	got := must(d.ReplaceString("road MEND Mend mend BAD", loader.ReplaceOptions{KeepCase: true}))
	equal(t, "ReplaceString", []string{got}, []string{"οδος FIX Fix ﬁx É\xff"})
}

func TestManyTemplates(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	for i := range 100 {
		tag := strings.Repeat("x", i%20)
		equal(t, "ReplaceString", []string{must(d.ReplaceString("a", loader.ReplaceOptions{Template: tag + "{text}"}))}, []string{tag + "a"})
	}
}

func TestReplaceRefuses(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	with := func(dst []byte, _ int, _ []byte) []byte { return dst }
	for _, o := range []loader.ReplaceOptions{
		{Template: "{"}, {Template: "a}"}, {Template: "{name}"}, {Template: "{text"}, {Template: "{{text}"}, {Template: "{}"},
		{Template: "a", Mask: "*"}, {Template: "a", With: with}, {Mask: "*", KeepCase: true},
	} {
		if _, err := d.Replace(io.Discard, strings.NewReader(""), o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
		if _, err := d.ReplaceString("no match", o); err == nil {
			t.Errorf("ReplaceString accepted %+v", o)
		}
	}
}
