package loader

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// slot is what a template fills in.
type slot int

const (
	noSlot slot = iota
	textSlot
	wordSlot
	valueSlot
	idSlot
)

var slots = map[string]slot{"{text}": textSlot, "{word}": wordSlot, "{value}": valueSlot, "{id}": idSlot}

// templatePart is some literal text, and then a slot.
type templatePart struct {
	literal string
	slot    slot
}

func parseTemplate(template string) (parts []templatePart, _ error) {
	for template != "" {
		i := strings.IndexAny(template, "{}")
		if i < 0 {
			return append(parts, templatePart{literal: template}), nil
		}
		literal, rest := template[:i], template[i:]
		name := rest[:strings.IndexByte(rest, '}')+1]
		switch {
		case len(rest) > 1 && rest[1] == rest[0]:
			parts, template = append(parts, templatePart{literal: literal + rest[:1]}), rest[2:]
		case slots[name] != noSlot:
			parts, template = append(parts, templatePart{literal, slots[name]}), rest[len(name):]
		default:
			return nil, fmt.Errorf("the template has a stray brace at %.20q; it takes {text}, {word}, {value} and {id}, and {{ and }} for braces", rest)
		}
	}
	return parts, nil
}

// fillIn appends the template to p.out, for a match of the word with an ID.
func (p *replacer) fillIn(id int, text []byte) (err error) {
	for _, part := range p.template {
		p.out = append(p.out, part.literal...)
		start := len(p.out)
		switch part.slot {
		case textSlot:
			p.out = append(p.out, text...)
		case idSlot:
			p.out = strconv.AppendInt(p.out, int64(id), 10)
		case wordSlot:
			p.out, err = p.dict.AppendWord(p.out, id)
			p.keepCase(start, text)
		case valueSlot:
			_, err = p.dict.readValue(&p.scratch, id, 0)
			p.out = append(p.out, p.scratch...)
			p.keepCase(start, text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// keepCase gives the end of p.out, from an offset on, the case of a match, if that is asked for.
func (p *replacer) keepCase(start int, match []byte) {
	if p.opts.KeepCase {
		p.scratch = append(p.scratch[:0], p.out[start:]...)
		p.out = appendInCase(p.out[:start], p.scratch, match, p.dict.info.Binary)
	}
}

// appendInCase appends text in the case of a model: see [ReplaceOptions.KeepCase].
func appendInCase(dst, text, model []byte, binary bool) []byte {
	decode := func(b []byte) (rune, int) {
		if binary && b[0] >= utf8.RuneSelf {
			return utf8.RuneError, 1
		}
		return utf8.DecodeRune(b)
	}
	var small, capitals int
	var startsCapital bool
	for len(model) > 0 {
		r, size := decode(model)
		if model = model[size:]; unicode.IsLower(r) {
			small++
		} else if unicode.IsUpper(r) || unicode.IsTitle(r) {
			startsCapital = startsCapital || small == 0
			capitals++
		}
	}
	to := unicode.TitleCase
	switch {
	case small > 0 && capitals == 0:
		to = unicode.LowerCase
	case small == 0 && capitals > 1:
		to = unicode.UpperCase
	case !startsCapital:
		return append(dst, text...)
	}
	for len(text) > 0 {
		r, size := decode(text)
		switch {
		case r == utf8.RuneError:
			dst = append(dst, text[:size]...)
		case r == 'ß' && to == unicode.UpperCase: // the one common letter whose capital is two
			dst = append(dst, "SS"...)
		default:
			dst = utf8.AppendRune(dst, unicode.To(to, r))
		}
		if text = text[size:]; to == unicode.TitleCase && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			break
		}
	}
	return append(dst, text...)
}
