package naive

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Replace returns text with each match, of which none overlap, replaced.
func Replace(text string, matches []Match, with func(id int, match string) string) string {
	for i := len(matches) - 1; i >= 0; i-- {
		m := matches[i]
		text = text[:m.Start] + with(m.ID, text[m.Start:m.End]) + text[m.End:]
	}
	return text
}

// maxGrowth is how many bytes widening adds to a side.
const maxGrowth = 1024

// Stretches widens the matches if asked, and joins those that overlap. Each stretch has the ID of
// its leftmost longest match.
func Stretches(text string, matches []Match, widen bool) (stretches []Match) {
	matches = slices.Clone(matches)
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	for _, m := range matches {
		if widen {
			m = widened(text, m)
		}
		if n := len(stretches) - 1; n >= 0 && m.Start < stretches[n].End {
			stretches[n].End = max(stretches[n].End, m.End)
		} else {
			stretches = append(stretches, m)
		}
	}
	return stretches
}

func widened(text string, m Match) Match {
	start, end := int(m.Start), int(m.End)
	for !startsWord(text, start) {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		if int(m.Start)-start+size > maxGrowth {
			break
		}
		start -= size
	}
	for !endsWord(text, end) {
		_, size := utf8.DecodeRuneInString(text[end:])
		if end+size-int(m.End) > maxGrowth {
			break
		}
		end += size
	}
	return Match{int64(start), int64(end), m.ID}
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
		return start.ReplaceAllStringFunc(text, func(s string) string {
			if before, sharp := strings.CutSuffix(s, "ß"); sharp {
				return before + "Ss"
			}
			return strings.Map(unicode.ToTitle, s)
		})
	}
	return text
}
