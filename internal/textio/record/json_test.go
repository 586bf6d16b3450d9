package record

import (
	"encoding/json"
	"errors"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/check/naive"
)

func TestFind(t *testing.T) {
	for _, c := range [][3]string{
		{"text", `{"text":"a\nb \u00e9\ud83d\ude00"}`, "a\nb é😀"},
		{"text", "\uFEFF { \"text\" : \"a\" } \r", "a"},
		{"text", `{"in":{"text":"no"},"t\u0065xt":"a","b":1}`, "a"},
		{"text", `{"text":"first","text":"last"}`, "last"},
		{"text", `{"text":"\ud83d\u0061"}`, "\uFFFDa"},
		{"text", "{\"text\":\"a\xffb\"}", "a\uFFFDb"},
		{"text", `{"text":""}`, ""},
		{"a/b", `{"a":{"b":"no"},"a/b":"yes"}`, "yes"},
		{"/a~1b/~01/1/", `{"a/b":{"~1":[{"":"no"},{"":"yes"}]}}`, "yes"},
		{"/0", `["a"]`, "a"},
		{"/0", `{"1":"no","0":"a"}`, "a"},
	} {
		f, line := Finder{Name: c[0]}, []byte(c[1])
		m, err := f.Find(line)
		if err != nil || string(m.Text) != c[2] {
			t.Fatalf("%q: got %q, %v", c, m.Text, err)
		}
		replaced := m.Replace(line, []byte("\"*\n"))
		if m, err = f.Find(replaced); err != nil || string(m.Text) != "\"*\n" {
			t.Errorf("%q became %q: %v", line, replaced, err)
		}
	}
}

func TestFindRefuses(t *testing.T) {
	f := Finder{Name: "/a/text"}
	for inner, missing := range map[string]bool{
		`{}`: true, `{"text":null}`: true, `{"Text":"a"}`: true, `["text"]`: true, `"text"`: true, `{"text":"a"},"a":{}`: true,
		``: false, `{"text":"a",}`: false, `{"text":"a"}}{`: false, `{"text":1}`: false, `{"text":["a"]}`: false,
		`{"text":"a","text":1}`: false, `{"text":"\q"}`: false, `{"text":"a","b":tru}`: false,
		strings.Repeat("[", maxDepth) + strings.Repeat("]", maxDepth): false,
	} {
		if m, err := f.Find([]byte(`{"a":` + inner + `}`)); err == nil || errors.Is(err, ErrMissing) != missing {
			t.Errorf("%.40q: got %q, %v", inner, m.Text, err)
		}
	}
	for _, line := range []string{"", "text", `"text"`, `["text"]`, `{`} {
		if _, err := f.Find([]byte(line)); err == nil || errors.Is(err, ErrMissing) {
			t.Errorf("%q: got %v", line, err)
		}
	}
	if _, err := (&Finder{Name: "/a~b"}).Find([]byte(`{"a~b":""}`)); err == nil {
		t.Error("a stray tilde passed for a JSON Pointer")
	}
}

// Sound lines are damaged at random. Go's own reader must agree on which still parse, and on the text.
func TestFindAgreesWithGo(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 2)), Finder{Name: "t"}
	parts := strings.Split(`"|\|\u|\ud83d|\uDE00|\u00e9|\n|\/|{|}|[|]|,|:| |0|1|-|.|e|E|+|null|true|false|é|!|#|abcdefgh|`+"\xff|\x00|\x1f|\t|\x7f|\xa2", "|")
	sound := 0
	for range 60_000 {
		line := `{"a":[1,-0.5e+3,{"t":true},[],{}], "t" : "some longer \"text\" \ud83d\ude00 é","z":null}`
		for range 1 + rng.IntN(3) {
			i := 1 + rng.IntN(len(line)-1)
			line = line[:i] + parts[rng.IntN(len(parts))] + line[i+rng.IntN(2):]
		}
		var members map[string]json.RawMessage
		var want *string
		wantErr := json.Unmarshal([]byte(line), &members)
		if members["t"] != nil {
			wantErr = json.Unmarshal(members["t"], &want)
		}
		m, err := f.Find([]byte(line))
		switch {
		case wantErr != nil && err != nil && !errors.Is(err, ErrMissing):
		case wantErr == nil && want == nil && errors.Is(err, ErrMissing):
		case wantErr == nil && want != nil && err == nil && string(m.Text) == *want:
			if size := Spelled([]byte(line[m.Start+1:]), m.Text, true, true); size != m.End-m.Start-2 {
				t.Fatalf("%q: the text is spelled by %d bytes", line, size)
			}
			sound++
		default:
			t.Fatalf("%q: got %q, %v; Go's reader gives %v", line, m.Text, err, wantErr)
		}
	}
	if sound < 1000 {
		t.Errorf("only %d lines were sound", sound)
	}
}

// Random values repeat their members at every depth, and have more strings than a batch holds.
func TestPathsAgreeWithGo(t *testing.T) {
	defer func(old int) { maxValues = old }(maxValues)
	rng, strs := rand.New(rand.NewPCG(5, 6)), 0
	var value func(depth int) string
	value = func(depth int) string {
		if strs++; depth == 0 {
			return []string{"null", `"` + strings.Repeat("x", strs%9) + `"`}[min(1, rng.IntN(5))]
		}
		parts, isObject := make([]string, rng.IntN(5)), depth == 3 || rng.IntN(2) == 0
		for i := range parts {
			if parts[i] = value(depth - 1); isObject {
				parts[i] = `"` + string("ab0"[rng.IntN(3)]) + `": ` + parts[i]
			}
		}
		if isObject {
			return "{" + strings.Join(parts, " , ") + "}"
		}
		return "[" + strings.Join(parts, ",") + "]"
	}
	for range 3000 {
		maxValues = 1 + rng.IntN(6)
		line, f, want, got := value(3), Fields{}, map[string]string{}, map[string]string{}
		var decoded any
		if err := json.Unmarshal([]byte(line), &decoded); err != nil {
			t.Fatal(err)
		}
		for range 1 + rng.IntN(3) {
			var path []string
			for range 3 {
				path = append(path, string("ab0**"[rng.IntN(5)]))
			}
			f.JSON = append(f.JSON, "/"+strings.Join(path, "/"))
			maps.Copy(want, naive.JSONStrings(decoded, path...))
		}
		var r Reader
		if err := r.Reset(strings.NewReader(line), f); err != nil {
			t.Fatal(err)
		}
		r.Labels = true
		for b, err := range r.Batches {
			for i := 0; err == nil && i < len(b.Values); i++ {
				got[b.Values[i].Label.String()] = string(b.Texts[i])
			}
			if err != nil || len(b.Values) > maxValues {
				t.Fatalf("%s in %s: %v", f.JSON, line, err)
			}
		}
		if strings.Contains(strings.Join(f.JSON, ""), "*") { // which also reaches members that are overridden
			maps.DeleteFunc(got, func(pointer, _ string) bool { _, counts := want[pointer]; return !counts })
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%s in %s: got %q, want %q", f.JSON, line, got, want)
		}
	}
}
