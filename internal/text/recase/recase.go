// Package recase gives a replacement the case of the text that it replaces.
package recase

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/transform"
)

// Recaser changes case by Unicode's full rules, under which a letter may become several, or depend
// on its neighbours. It serves one goroutine. The zero value is ready to use.
type Recaser struct {
	casers *[unicode.MaxCase]cases.Caser // made when a text first goes beyond ASCII
}

// Append appends text in lower case if the model is, and in upper case if the model is and has two
// letters or more. Otherwise, if the model starts with a capital, so does the text. In binary texts
// only ASCII letters have a case.
func (r *Recaser) Append(dst, text, model []byte, binary bool) []byte {
	to, changes := caseOf(model, binary)
	if !changes {
		return append(dst, text...)
	}
	start, end := 0, len(text)
	if to == unicode.TitleCase {
		start = bytes.IndexFunc(text, func(c rune) bool {
			return (unicode.IsLetter(c) || unicode.IsDigit(c)) && (c < utf8.RuneSelf || !binary)
		})
		if start < 0 {
			return append(dst, text...)
		}
		_, size := utf8.DecodeRune(text[start:])
		end = start + size
	}
	return append(r.appendIn(append(dst, text[:start]...), text[start:end], to, binary), text[end:]...)
}

// caseOf returns one of package unicode's cases, or false if the model shows none.
func caseOf(model []byte, binary bool) (to int, ok bool) {
	var small, capitals int
	var startsCapital bool
	for len(model) > 0 {
		c, size := utf8.DecodeRune(model)
		switch model = model[size:]; {
		case binary && c >= utf8.RuneSelf:
		case unicode.IsLower(c):
			small++
		case unicode.IsUpper(c) || unicode.IsTitle(c):
			startsCapital = startsCapital || small == 0
			capitals++
		}
	}
	switch {
	case small > 0 && capitals == 0:
		return unicode.LowerCase, true
	case small == 0 && capitals > 1:
		return unicode.UpperCase, true
	}
	return unicode.TitleCase, startsCapital
}

func (r *Recaser) appendIn(dst, text []byte, to int, binary bool) []byte {
	if binary || !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf }) {
		for _, b := range text {
			if b < utf8.RuneSelf {
				b = byte(unicode.To(to, rune(b)))
			}
			dst = append(dst, b)
		}
		return dst
	}
	if r.casers == nil {
		r.casers = &[...]cases.Caser{
			unicode.UpperCase: cases.Upper(language.Und), unicode.LowerCase: cases.Lower(language.Und), unicode.TitleCase: cases.Title(language.Und),
		}
	}
	dst, _, _ = transform.Append(r.casers[to], dst, text) // a Caser fails only for lack of room, which Append makes
	return dst
}
