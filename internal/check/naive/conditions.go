package naive

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// listing is one way in which a word is listed.
type listing struct{ needsStart, needsEnd, inCapitals bool }

var (
	small    = regexp.MustCompile(`[\p{Ll}\p{Lt}]`)
	capitals = regexp.MustCompile(`\p{Lu}`)
)

// cased returns the characters of a text that may have a case.
func (d *Dict) cased(text string) string {
	return strings.Map(func(r rune) rune {
		if d.Binary && r >= utf8.RuneSelf {
			return -1
		}
		return r
	}, text)
}

// LoadListed is Load for a build that reads wildcards, or tells capitals, or both. A row has a
// star only at an end, beside some other character.
func (d *Dict) LoadListed(rows []Row, wildcards, exactCapitals bool) {
	rows, d.listings = slices.Clone(rows), map[string][]listing{}
	for i := range rows {
		word, openStart, openEnd := rows[i].Word, true, true
		if wildcards {
			word, openStart = strings.CutPrefix(word, "*")
			word, openEnd = strings.CutSuffix(word, "*")
			if openStart && strings.Trim(word, " \u3000") != "" {
				word = strings.TrimLeft(word, " \u3000")
			}
			if openEnd && strings.Trim(word, " \u3000") != "" {
				word = strings.TrimRight(word, " \u3000")
			}
		}
		inCapitals := exactCapitals && !small.MatchString(d.cased(word)) && len(capitals.FindAllString(d.cased(word), 2)) == 2
		rows[i].Word, d.listings[d.fold(word)] = word, append(d.listings[d.fold(word)], listing{!openStart, !openEnd, inCapitals})
	}
	d.Load(rows)
}

// Admits reports whether an occurrence meets its word's condition.
func (d *Dict) Admits(text string, m Match) bool {
	listings, start, end := d.listings[d.keys[m.ID]], int(m.Start), int(m.End)
	fits := func(l listing) bool {
		return (!l.needsStart || startsWord(text, start)) && (!l.needsEnd || endsWord(text, end))
	}
	anyCase := func(l listing) bool { return !l.inCapitals }
	return listings == nil || slices.ContainsFunc(listings, fits) && (slices.ContainsFunc(listings, anyCase) || !small.MatchString(d.cased(text[start:end])))
}
