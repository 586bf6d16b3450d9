package hunspell

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// An affix is one PFX or SFX line: at one end of a word that meets the condition,
// it takes strip off and puts text on.
type affix struct {
	prefix      bool
	strip, text []byte
	condition   []charClass // from that end of the word inwards
	crosses     bool        // the word may take an affix at its other end too
	next        flagSet     // the classes that it allows in turn, and its marks

	needsAffix, circumfix bool
}

// A charClass is one place of a condition: a, [abc], [^abc], or a dot for any.
type charClass struct {
	chars   []rune
	negated bool
}

// apply appends to dst the word with the affix on it, if the affix fits.
func (a *affix) apply(dst, word []byte, fullStrip bool) (form []byte, fits bool) {
	kept := len(word) - len(a.strip)
	switch {
	case kept < 0 || kept == 0 && !fullStrip:
	case a.prefix && bytes.HasPrefix(word, a.strip) && a.admits(word):
		return append(append(dst, a.text...), word[len(a.strip):]...), true
	case !a.prefix && bytes.HasSuffix(word, a.strip) && a.admits(word):
		return append(append(dst, word[:kept]...), a.text...), true
	}
	return dst, false
}

// admits reports whether the word meets the affix's condition.
func (a *affix) admits(word []byte) bool {
	for _, place := range a.condition {
		char, rest := cutEdge(word, a.prefix)
		if len(word) == 0 || slices.Contains(place.chars, char) == place.negated {
			return false
		}
		word = rest
	}
	return true
}

// readAffixes reads the PFX and SFX lines. Each class has a heading that counts its
// lines, such as "SFX D Y 4", and then lines such as "SFX D y ied [^aeiou]y".
func (l *Language) readAffixes() (prefixes, suffixes classes, err error) {
	prefixes, suffixes = classes{}, classes{}
	byKind := map[string]classes{"PFX": prefixes, "SFX": suffixes}
	var heading []string
	err = l.eachDirective(l.AffixFile, l.legacy, func(fields []string) error {
		kind, name := fields[0], fields[1]
		switch {
		case byKind[kind] == nil:
			return nil
		case len(fields) < 4:
			return fmt.Errorf("%s needs a flag and at least two more fields; mend the line, or remove it", kind)
		// Published files miscount their lines, so a heading is known by its looks.
		case (fields[2] == "Y" || fields[2] == "N") && leadingNumber(fields[3]) >= 0 && (len(fields) == 4 || fields[4][0] == '#' || !sameClass(heading, fields)):
			heading = fields
			return nil
		case !sameClass(heading, fields):
			return fmt.Errorf("the affix has no heading; put one such as %q before it", kind+" "+name+" Y 1")
		}
		a, err := l.parseAffix(fields)
		if err == nil && !a.next.has(l.onlyInCompound) {
			a.crosses = heading[2] == "Y"
			f := l.parseFlag(name)
			byKind[kind].add(f, a)
		}
		return err
	})
	return prefixes, suffixes, err
}

func sameClass(heading, fields []string) bool {
	return heading != nil && slices.Equal(heading[:2], fields[:2])
}

func (l *Language) parseAffix(fields []string) (a *affix, err error) {
	letters := func(field string) []byte {
		if field == "0" {
			return nil
		}
		return []byte(l.dropIgnored(field))
	}
	text, next, _ := strings.Cut(fields[3], "/")
	a = &affix{prefix: fields[0] == "PFX", strip: letters(fields[2]), text: letters(text), next: l.flagsOf(next)}
	if !utf8.Valid(a.strip) || !utf8.Valid(a.text) {
		return nil, errors.New("the affix does not decode; name the file's encoding in its SET line, or give --encoding")
	}
	a.needsAffix, a.circumfix = a.next.has(l.needAffix), a.next.has(l.circumfix)
	if len(fields) > 4 && fields[4] != "." {
		a.condition, err = parseCondition(fields[4])
	}
	if !a.prefix {
		slices.Reverse(a.condition)
	}
	return a, err
}

func parseCondition(text string) (condition []charClass, err error) {
	for text != "" {
		c, size := utf8.DecodeRuneInString(text)
		text = text[size:]
		switch c {
		case '.':
			condition = append(condition, charClass{negated: true})
		case '[':
			chars, rest, closed := strings.Cut(text, "]")
			if !closed {
				return nil, errors.New("the condition has a [ that is never closed; add its ]")
			}
			chars, negated := strings.CutPrefix(chars, "^")
			condition, text = append(condition, charClass{[]rune(chars), negated}), rest
		default:
			condition = append(condition, charClass{chars: []rune{c}})
		}
	}
	return condition, nil
}
