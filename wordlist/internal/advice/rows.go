package advice

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

// This file holds the checks on rows that are no entries.

var (
	frontMatterEnd = matcher(`^(#.*\n)*(---\s*\n[^\s#:]+:\s(.*\n)*---|([#%-].*\n)*[^\s#:]+:\s(.*\n)*\.\.\.)\s*\n$`)
	// isEntryRest tells the word # with its weight, tag or value from "# a remark".
	isEntryRest = fieldMatcher(`^ *\t|^(_[-+]?\d[\d.,]*(_WORD)?|_` + tag + `(_` + number + `)?|_)$`)
)

// frontMatter finds a YAML header, as Rime's dictionaries have.
func frontMatter(t *Trial) *finding {
	for i, r := range t.Rows[:min(len(t.Rows), 128)] {
		if text := trim(r.Text); (text == "..." || text == "---") && frontMatterEnd((&Trial{Rows: t.Rows[:i+1]}).text()) {
			return found(t.Rows[0], "%s seems to start a YAML header, which was read as rows", flag("skip-lines", strconv.FormatInt(r.Number, 10)))
		}
	}
	return nil
}

// remarks finds comments. One is enough for the marks that no phrase starts with.
func remarks(t *Trial) *finding {
	for _, mark := range []string{"#", "//", ";", "%", "!", "--"} {
		var remarks []Row
		words := 0
		for _, r := range t.Rows {
			switch after := strings.TrimLeft(trim(r.Text), mark); {
			case !strings.HasPrefix(trim(r.Text), mark):
			case (strings.HasPrefix(after, " ") || mark == "//" && (strings.Contains(after, " ") || strings.ContainsFunc(after, cell.IsCJK))) && !isEntryRest(after):
				remarks = append(remarks, r)
			case strings.IndexFunc(after, unicode.IsLetter) == 0:
				words++
			}
		}
		if remarks == nil || len(remarks) == len(t.Rows) || t.given("pattern") || mark != "#" && mark != "//" && len(remarks) < 3 && remarks[0] != t.Rows[0] {
			continue
		}
		// Spare words such as #tag and ;SEMI-COLON, where a longer prefix can.
		if run, _, _ := strings.Cut(trim(remarks[0].Text), " "); words > 0 && mark != "//" && run != mark {
			mark = run
		} else if words > len(remarks) && mark != "//" {
			mark += " "
		}
		return found(remarks[0], "%s looks like a remark, but was read as a row", flag("comment", mark))
	}
	return nil
}

// totalNames head a row of sums, in lower case.
var totalNames = strings.Split("total,totals,grand total,sum,all,overall,summe,gesamt,totale,totaal,totalt,suma,razem,итого,всего,合计,总计,总数,合計,總計,総計,計,합계", ",")

// totalsRow finds a last row that is named like a sum, and is at least as large as
// that of the sample.
func totalsRow(t *Trial) *finding {
	last, body := t.Rows[len(t.Rows)-1], t.Rows[:len(t.Rows)-1]
	cells := t.cells(last.Text)
	if t.given("footer") || len(body) < 2 || !slices.ContainsFunc(cells, func(text string) bool {
		name, _, _ := strings.Cut(strings.ReplaceAll(text, "：", ":"), ":")
		return slices.Contains(totalNames, strings.ToLower(name))
	}) {
		return nil
	}
	// A row such as "Total: 3 words" needs no sum, nor one whose cells are left empty.
	isSum := strings.Contains(last.Text, ": ") && strings.ContainsAny(last.Text, "0123456789") ||
		t.Format == "csv" && len(cells) == 1 && !slices.ContainsFunc(body, func(r Row) bool { return len(t.cells(r.Text)) == 1 })
	for i, text := range cells {
		sum := 0.0
		for _, r := range body {
			if row := t.cells(r.Text); i < len(row) {
				n, _ := strconv.ParseFloat(row[i], 64) // what is no number adds nothing
				sum += n
			}
		}
		n, err := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
		isSum = isSum || err == nil && (sum > 0 && n >= sum*0.999 || sum == 0 && (n == float64(len(body)) || n == float64(len(body)-1)))
	}
	if !isSum {
		return nil
	}
	return found(last, "%s looks like a row of totals, but was read as an entry", flag("footer", ""))
}
