package naive

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Replace returns text with each match, of which none overlap, replaced.
func Replace(text string, matches []Match, with func(id int, match string) string) string {
	for i := len(matches) - 1; i >= 0; i-- {
		m := matches[i]
		text = text[:m.Start] + with(m.ID, text[m.Start:m.End]) + text[m.End:]
	}
	return text
}

// Fill fills in a sound template for a match.
func (d *Dict) Fill(template string, id int, match string, keepCase bool) string {
	word, value := d.Entries[id].Word, append(d.Entries[id].Values, "")[0]
	if keepCase {
		word, value = InCase(word, match), InCase(value, match)
	}
	return strings.NewReplacer("{{", "{", "}}", "}", "{text}", match, "{word}", word, "{value}", value, "{id}", strconv.Itoa(id)).Replace(template)
}

var (
	uncased     = regexp.MustCompile(`[^\p{Ll}\p{Lu}\p{Lt}]`)
	allSmall    = regexp.MustCompile(`^\p{Ll}+$`)
	allCapitals = regexp.MustCompile(`^\P{Ll}{2,}$`)
	capital     = regexp.MustCompile(`^\P{Ll}`)
	start       = regexp.MustCompile(`^[^\pL\p{Nd}]*.?`)
)

// InCase returns text in the lower case, Capital or UPPER CASE of a match. Both are UTF-8.
func InCase(text, match string) string {
	switch letters := uncased.ReplaceAllString(match, ""); {
	case allSmall.MatchString(letters):
		return strings.ToLower(text)
	case allCapitals.MatchString(letters):
		return strings.ToUpper(strings.ReplaceAll(text, "ß", "ss"))
	case capital.MatchString(letters):
		return start.ReplaceAllStringFunc(text, func(s string) string { return strings.Map(unicode.ToTitle, s) })
	}
	return text
}
