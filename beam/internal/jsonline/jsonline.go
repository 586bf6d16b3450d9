// Package jsonline finds one member of a JSON object that stands on a line.
package jsonline

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

// Member is a string in an object.
type Member struct {
	Text       []byte // unescaped
	Start, End int    // of the quoted string in the line
}

// Finder finds the member with a name. It serves one goroutine.
type Finder struct {
	Name string

	decoder   jsontext.Decoder
	source    bytes.Buffer
	key, text []byte
}

// lenient accepts what most parsers do, and so most corpora hold.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// Find checks the whole line and returns the member, which is valid until the next
// call. Of several with the name, the last counts. What is not Unicode in it becomes
// U+FFFD.
func (f *Finder) Find(line []byte) (Member, error) {
	object := bytes.TrimPrefix(line, []byte("\uFEFF"))
	f.source = *bytes.NewBuffer(object) // the decoder reads a Buffer in place
	d := &f.decoder
	d.Reset(&f.source, lenient...)
	if token, err := d.ReadToken(); err != nil || token.Kind() != '{' {
		return Member{}, errors.New("the line is no JSON object")
	}
	var m Member
	for d.PeekKind() != '}' {
		key, err := d.ReadValue()
		if err != nil {
			return Member{}, err
		}
		f.key, _ = jsontext.AppendUnquote(f.key[:0], key) // it only reports the U+FFFD
		value, err := d.ReadValue()
		if err != nil {
			return Member{}, err
		}
		if string(f.key) == f.Name {
			m.End = len(line) - len(object) + int(d.InputOffset())
			m.Start = m.End - len(value)
		}
	}
	if _, err := d.ReadToken(); err != nil {
		return Member{}, err
	}
	if _, err := d.ReadToken(); !errors.Is(err, io.EOF) {
		return Member{}, errors.New("more follows the JSON object")
	}
	if m.End == 0 || line[m.Start] != '"' {
		return Member{}, fmt.Errorf("the object has no string named %q", f.Name)
	}
	f.text, _ = jsontext.AppendUnquote(f.text[:0], line[m.Start:m.End]) // as above
	m.Text = f.text
	return m, nil
}

// Replace returns the line with text in the member's place.
func (m Member) Replace(line, text []byte) []byte {
	out, _ := jsontext.AppendQuote(bytes.Clone(line[:m.Start]), text) // it only reports a U+FFFD
	return append(out, line[m.End:]...)
}
