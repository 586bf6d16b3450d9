package advice

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

// This file holds the checks on fields that only a space parts from the word. They leave
// no frame, so they are known by what they hold.

// In these expressions an underscore is any space. The tags are jieba's, the Penn
// Treebank's and those of Universal Dependencies.
const (
	number     = `[-+−]?\d[\d.,'eE+-]*`
	tag        = `(` + cell.JiebaTags + `|` + englishTag + `|adj|adv|noun|verb)`
	englishTag = `CC|CD|DT|IN|JJ[RS]?|MD|NNP?S?|PRP|RBR?|RP|TO|UH|VB[DGNPZ]?|WDT|WP|WRB|ADJ|ADP|ADV|AUX|[CS]CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|VERB`
)

func fieldMatcher(expression string) func(string) bool {
	matches := cell.Matcher(strings.NewReplacer("_", `[\t\p{Zs}]+`, "WORD", `[^\t\p{Zs}]+`).Replace(expression))
	return func(text string) bool { return strings.ContainsFunc(text, unicode.IsSpace) && matches(text) }
}

var (
	startsWithNumber = fieldMatcher(`^\d([\d.,]*\d)?_[^\d\s]`)
	startsAsAddress  = fieldMatcher(`^WORD_\p{Lu}`)
	isTagged         = cell.Matcher(`^[^/]+/(` + englishTag + `)$|^[^/]*[^\x00-\x7f]/(` + cell.JiebaTags + `)$`)
	endsInNumber     = fieldMatcher(`_` + number + `(_WORD)?$`)
	// isAnnotated knows a row of numbers, a tag, a pronunciation, a reading and phonemes.
	isAnnotated = fieldMatcher(`\t|^WORD(_` + number + `(_(` + number + `|` + tag + `)){2,}|_` + tag + `(_` + number + `.*)?|_/.*/` +
		`|(_[\p{Latin}@ˈˌː]{1,2}\d?){3,}|(_[A-Z]{1,2}\d?){2})$|^WORD?[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]_\p{Ll}[^\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]*$`)
)

// annotated finds a number before each word, or a number, a tag or a reading after it.
func annotated(t *Trial) *Finding {
	var bare []Row // the words that nothing has been split from
	for _, e := range t.Entries {
		if t.Format == "fields" || !t.given("delimiter", "pattern") && len(e.Values) == 0 && !e.Weighted {
			bare = append(bare, e.Row)
		}
	}
	if t.Flags["delimiter"] == " " && t.Flags["word-column"] == "2" && t.Flags["weight-column"] == "1" && !t.given("value-column") &&
		slices.ContainsFunc(t.Rows, func(r Row) bool { return len(t.cells(r.Text)) != len(t.cells(t.Rows[0].Text)) }) {
		return found(t.Rows[0], "%s and the rows after it seem to hold phrases, which were cut after their first word", flag("word-column", "2-"))
	} else if len(bare) < 2 || 2*len(bare) < len(t.Entries) {
		return nil
	}
	space := " "
	for _, s := range []string{"\u00a0", "\u3000", "\t"} {
		if mostly(t.Rows, 0.5, func(text string) bool { return strings.Contains(cell.Trim(text), s) }) {
			space = s
		}
	}
	// Taking a column of whole numbers for the weight makes errors of the rows that differ,
	// which would otherwise be cut in the wrong place unnoticed.
	var weight Flags
	for column := 3; column > 0 && !t.given("weight-column"); column-- {
		if mostly(t.Rows, 0.6, func(text string) bool {
			cells := split(text, space)
			return len(cells) > column && cell.IsDigits(cells[column])
		}) {
			weight = flag("weight-column", strconv.Itoa(column+1))
		}
	}
	// "10 Downing Street" is a phrase, unless it is padded as uniq -c does.
	if first, ok := most(bare, 0.8, startsWithNumber); ok && t.Format != "csv" &&
		(t.Format == "fields" || !mostly(bare, 0.5, startsAsAddress) || mostly(t.Rows, 0.5, func(text string) bool { return text[0] == ' ' })) {
		rest := splitAt(space).with(flag("word-column", "2-"))
		cures := []Flags{rest.with(flag("weight-column", "1")), rest}
		if weight != nil {
			cures = []Flags{splitAt(space).with(flag("word-column", "2"), weight, flag("value-column", "none"))}
		}
		return found(first, "numbers seem to come before the words, as in %s", cures...)
	}
	const problem = "a value seems to follow the word in %s"
	if first, ok := most(bare, 0.6, isAnnotated); ok {
		return found(first, problem, splitAt(space).with(weight))
	} else if first, ok := most(bare, 0.8, func(word string) bool { return strings.Contains(word, "/") && isTagged(word) }); ok {
		return found(first, problem, splitAt("/"))
	} else if first, ok := most(bare, 0.7, func(word string) bool { return endsInNumber(word) && !isOrdinary(word) }); ok && (t.Format != "fields" || space == "\u00a0") {
		return found(first, problem, flag("format", "fields"), splitAt(space).with(weight))
	}
	return nil
}

// wordsInARow finds a list that is written along its lines instead of down them.
func wordsInARow(t *Trial) *Finding {
	if t.Format == "fields" || t.Headed || t.given("split", "word-column", "value-column", "weight-column", "pattern") {
		return nil
	}
	// A lone row needs so many cells, to be no phrase and no entry with its value.
	for i, mark := range []string{",", ";", "|", "、", "，", "；", "\t", " "} {
		least := []int{3, 3, 3, 3, 4, 4, 8, 200}[i]
		if len(t.Rows) > 1 && mark != "、" || t.given("delimiter") && t.Delimiter != mark { // 、 parts no columns
			continue
		}
		if first, ok := most(t.Rows, 0.7, func(text string) bool {
			cells, spaced := strings.Count(strings.Trim(text, " "+mark), mark)+1, strings.Contains(text, mark+" ")
			return cells >= least && (cells > 3 || !spaced && mark != t.Delimiter) && (!spaced || strings.Count(text, " ") < 2*cells) &&
				(mark == t.Delimiter || !strings.Contains(text, t.Delimiter)) && (cells >= 16 || !slices.ContainsFunc(split(text, mark), cell.IsNumeric))
		}); ok {
			c := flag("delimiter", mark).with(flag("split", ""))
			if first.Text[0] == '"' {
				c = flag("format", "csv").with(c)
			}
			return found(first, "%s looks like several words, but was read as one entry", c)
		}
	}
	return nil
}
