package advice

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

// This file holds what a reading must pass before its flags are offered.

// isScaffolding knows the lines of a program or of markup that only open or close a list.
var isScaffolding = cell.Matcher(`^[^\pL\pN]*[\[\](){}][^\pL\pN]*$|^[^'"]*[\[({]\s*$|^\s*(<\?.*|</?\w+>)\s*$`)

func withoutScaffolding(all []Row) []Row {
	return slices.DeleteFunc(slices.Clone(all), func(r Row) bool { return strings.ContainsAny(r.Text, "[](){}<") && isScaffolding(r.Text) })
}

// keepsRows reports whether every row that looks like an entry gave one, and rows that
// differ mostly gave entries that do.
func (t *Trial) keepsRows() bool {
	if t.Failed || t.Bad > 0 {
		return false
	} else if t.Format == "json" && !t.given("word-column") { // a name that comes again is a record's, not a word
		names := map[string]bool{}
		return !slices.ContainsFunc(t.Entries, func(e Entry) bool {
			again := names[e.Text]
			names[e.Text] = true
			return again && len(e.Values) > 0
		})
	} else if t.Format == "json" || !t.isGeneric() {
		return true // the format has accounted for each row
	}
	gave := map[int64]string{}
	for _, e := range t.Entries {
		gave[e.Number] += e.Text + "\t" + strings.Join(e.Values, "\t")
	}
	texts, entries := map[string]bool{}, map[string]bool{}
	for _, r := range t.Rows {
		if entry, ok := gave[r.Number]; ok {
			texts[r.Text], entries[entry] = true, true
		} else if t.given("pattern") && !isScaffolding(r.Text) || t.given("extract") && looksLikeName(keyIn(r.Text)) && !strings.ContainsAny(cell.Trim(r.Text)[:1], "/!*<") {
			return false
		}
	}
	return 2*len(entries) > len(texts) || t.given("weight-column")
}

// missesKey reports whether a name or a network has become the value of a word that is neither.
func (e Entry) missesKey() bool {
	_, _, err := domainrule.Parse(e.Text)
	return err != nil && !isNetwork(e.Text) && keyIn(strings.Join(e.Values, " ")) != ""
}

// keepsSense reports whether no rule has lost the mark of an exception or of its scope, and
// none that allows is listed like one that does not.
func (t *Trial) keepsSense() bool {
	if !t.isGeneric() || t.Format == "json" {
		return true
	}
	texts, senses := map[int64]string{}, map[bool]bool{}
	for _, r := range t.Rows {
		texts[r.Number] = r.Text
	}
	for _, e := range t.Entries {
		key := keyIn(e.Text)
		if key == "" {
			continue
		} else if _, _, err := domainrule.Parse(e.Text); err == nil {
			key = e.Text // which has kept its marks
		}
		before, _, _ := strings.Cut(texts[e.Number], key)
		allows, _ := cell.Verdicts(texts[e.Number])
		if senses[allows] = true; len(senses) > 1 || changesSense(before) {
			return false
		}
	}
	return true
}

// changesSense knows what, left before a rule, would have made it an exception or narrowed it.
var changesSense = cell.Matcher(`@@|(^|\s)!|(^\s*-|[!~*]|\*\.|(full|keyword|regexp):)['"]?$`)
