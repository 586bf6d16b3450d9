package jsonline

import "testing"

func TestFind(t *testing.T) {
	f := Finder{Name: "text"}
	for line, want := range map[string]string{
		`{"text":"a\nb \u00e9\ud83d\ude00"}`:         "a\nb é😀",
		"\uFEFF { \"text\" : \"a\" } \r":             "a",
		`{"in":{"text":"no"},"t\u0065xt":"a","b":1}`: "a",
		`{"text":"first","text":"last"}`:             "last",
		`{"text":"\ud83d\u0061"}`:                    "\uFFFDa",
		"{\"text\":\"a\xffb\"}":                      "a\uFFFDb",
		`{"text":""}`:                                "",
	} {
		m, err := f.Find([]byte(line))
		if err != nil || string(m.Text) != want {
			t.Errorf("%q: got %q, %v, want %q", line, m.Text, err, want)
		}
		replaced := m.Replace([]byte(line), []byte("\"*\n"))
		if m, err = f.Find(replaced); err != nil || string(m.Text) != "\"*\n" {
			t.Errorf("%q became %q: %v", line, replaced, err)
		}
	}
	for _, line := range []string{
		"", "text", `"text"`, `["text"]`, `{`, `{}`, `{"text":"a"`, `{"text":"a",}`, `{"text":"a"} {}`, `{"text":"a"}x`,
		`{"text":null}`, `{"text":1}`, `{"text":"a","text":1}`, `{"text":"\q"}`, `{"text":"a","b":tru}`, `{"Text":"a"}`,
	} {
		if m, err := f.Find([]byte(line)); err == nil {
			t.Errorf("%q: got %q, want an error", line, m.Text)
		}
	}
}
