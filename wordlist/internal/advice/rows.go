package advice

import (
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// This file holds the checks on rows that are no entries.

var (
	frontMatterEnd = cell.Matcher(`^(#.*\n)*(---\s*\n[^\s#:]+:\s(.*\n)*---|([#%-].*\n)*[^\s#:]+:\s(.*\n)*\.\.\.)\s*\n$`)
	// isEntryRest tells the word # with its weight, tag or value from "# a remark".
	isEntryRest = fieldMatcher(`^ *\t|^(_[-+]?\d[\d.,]*(_WORD)?|_` + tag + `(_` + number + `)?|_)$`)
)

// frontMatter finds a YAML header, as Rime's dictionaries have.
func frontMatter(t *Trial) *Finding {
	for i, r := range t.Rows[:min(len(t.Rows), 128)] {
		if text := cell.Trim(r.Text); (text == "..." || text == "---") && frontMatterEnd(rows.Join(t.Rows[:i+1])) {
			return found(t.Rows[0], "%s seems to start a YAML header, which was read as rows", flag("skip-lines", strconv.FormatInt(r.Number, 10)))
		}
	}
	return nil
}

// remarks finds comments. One is enough for the marks that no phrase starts with.
func remarks(t *Trial) *Finding {
	for _, mark := range []string{"#", "//", ";", "%", "!", "--", "|"} {
		var remarks []Row
		words := 0
		for _, r := range t.Rows {
			switch after := strings.TrimLeft(cell.Trim(r.Text), mark); {
			case !strings.HasPrefix(cell.Trim(r.Text), mark):
			case (strings.HasPrefix(after, " ") || mark == "//" && (strings.Contains(after, " ") || strings.ContainsFunc(after, cell.IsCJK))) && !isEntryRest(after):
				remarks = append(remarks, r)
			case strings.ContainsFunc(after, func(r rune) bool { return !isGap(r) }) && mark != "//" && mark != "|":
				words++
			}
		}
		if remarks == nil || len(remarks) == len(t.Rows) || t.given("pattern") || mark != "#" && mark != "//" && len(remarks) < 3 && remarks[0] != t.Rows[0] {
			continue
		}
		// Spare words such as #tag and ;SEMI-COLON, where a longer prefix can.
		if run, _, _ := strings.Cut(cell.Trim(remarks[0].Text), " "); words > 0 && run != mark {
			mark = run
		} else if words > 0 {
			mark += " "
		}
		return found(remarks[0], "%s looks like a remark, but was read as a row", flag("comment", mark))
	}
	return nil
}

// trailingRemarks finds remarks after some of the words, as in Snowball's lists of stop words.
func trailingRemarks(t *Trial) *Finding {
	for _, mark := range []string{"|", "#", ";", "!", "%"} {
		first, ok := most(t.words(), 0.1, func(word string) bool {
			before, _, has := strings.Cut(word, " "+mark+" ")
			return has && (mark == "|" || mark == "#" || strings.HasSuffix(before, " ")) // French sets a space before ; and !
		})
		if ok && !t.confirmed {
			return found(first, "%s seems to end in a remark, which was read as part of the word", splitAt(mark).with(flag("value-column", "none")))
		}
	}
	return nil
}

// totalNames head a row of sums, in lower case.
var totalNames = strings.Split("total,totals,grand total,sum,all,overall,summe,gesamt,totale,totaal,totalt,suma,razem,итого,всего,合计,总计,总数,合計,總計,総計,計,합계", ",")

// totalsRow finds a last row that is named like a sum, and is unlike the rows above it:
// narrower, a sentence such as "Total: 3 words", or with a number larger than theirs.
func totalsRow(t *Trial) *Finding {
	last, body := t.Rows[len(t.Rows)-1], t.Rows[:len(t.Rows)-1]
	cells := t.cells(strings.ReplaceAll(last.Text, "：", ": "))
	isTotal := func(text string) bool { return slices.Contains(totalNames, strings.ToLower(split(text, ":")[0])) }
	if t.given("footer") || len(body) < 2 || !slices.ContainsFunc(cells, isTotal) {
		return nil
	}
	number := func(text string) float64 { n, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64); return n } // or 0
	for i, text := range cells {
		smaller := func(above string) bool { row := t.cells(above); return i < len(row) && number(row[i]) < number(text) }
		wider := func(above string) bool { return t.Format == "csv" && len(cells) == 1 && len(t.cells(above)) > 1 }
		if mostly(body, 0.999, smaller) || mostly(body, 0.999, wider) || strings.Contains(text, ": ") && strings.ContainsAny(text, "0123456789") {
			return found(last, "%s looks like a row of totals, but was read as an entry", flag("footer", ""))
		}
	}
	return nil
}
