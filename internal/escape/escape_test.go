package escape

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestForms(t *testing.T) {
	const text = "é\t\\\"&\x1b\x7f\u009b\xff\r\r\n"
	for name, tt := range map[string]struct {
		form func(dst, s []byte) []byte
		want string
	}{
		"Field":         {Field, `é\t\\"&` + "\x1b\x7f\u009b\xff" + `\r\r\n`},
		"TerminalField": {TerminalField, `é\t\\"&\x1b\x7f\u009b\xff\r\r\n`},
		"Text":          {Text, "é\t" + `\"&\x1b\x7f\u009b\xff\x0d` + "\r\n"},
		"DOT":           {DOT, `é\\t\\\\\"&amp;\\x1b\\x7f\\u009b\\xff\\r\\r\\n`},
	} {
		if got := string(tt.form([]byte(">"), []byte(text))); got != ">"+tt.want {
			t.Errorf("%s gave %q, want %q", name, got, ">"+tt.want)
		}
	}
	if got, want := Message(text), `é\t\"&\x1b\x7f\u009b\xff\r\r\n`; got != want {
		t.Errorf("Message gave %q, want %q", got, want)
	}
}

// awkward returns every string of up to four bytes that need care.
func awkward() [][]byte {
	all := [][]byte{{}}
	for i := 0; len(all[i]) < 4; i++ {
		for _, c := range []byte("a\"\\\r\n\x00\x7f\xc2\x9b\xe4\xb8") {
			all = append(all, append(bytes.Clone(all[i]), c))
		}
	}
	return all
}

func TestMemberLosesNothing(t *testing.T) {
	for _, s := range awkward() {
		object := append(Member([]byte("{"), "word", s), '}')
		var got struct {
			Word  string `json:"word"`
			Bytes []byte `json:"word_base64"`
		}
		if err := json.Unmarshal(object, &got); err != nil || !utf8.Valid(object) || bytes.ContainsFunc(object, isControl) {
			t.Fatalf("%q gave %q: %v", s, object, err)
		}
		if valid := utf8.Valid(s); valid && (got.Word != string(s) || got.Bytes != nil) || !valid && !bytes.Equal(got.Bytes, s) {
			t.Fatalf("%q came back from %s as %q", s, object, got)
		}
	}
}

func TestTextWriterIgnoresCuts(t *testing.T) {
	for _, s := range awkward() {
		var got strings.Builder
		w := NewTextWriter(&got)
		for _, c := range s {
			if _, err := w.Write([]byte{c}); err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Close(); err != nil || got.String() != string(Text(nil, s)) {
			t.Fatalf("%q gave %q, %v; want %q", s, got.String(), err, Text(nil, s))
		}
	}
}
