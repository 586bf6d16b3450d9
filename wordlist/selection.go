package wordlist

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

// adaptToSelection keeps of the inputs' layout only what fits this file. Were
// a plain list to lose its first line as a header, that word would stay in.
func (p *parser) adaptToSelection() {
	if re, err := compilePattern(p.Pattern); err == nil && share(p.startRows(), func(l line) bool { return re.MatchString(l.text) }) < 0.5 {
		p.Pattern = ""
	}
	if p.Format == CSV && p.Delimiter == "" && textio.Ext(p.name) != ".csv" &&
		share(p.startRows(), func(l line) bool { return isDelimited(l) || strings.ContainsAny(l.text, "\t|\"") }) < 0.5 {
		p.Format = Lines // "Smith, John" is one word
	}
	delimiters := cmp.Or(p.Delimiter, map[Format]string{Lines: "\t", CSV: csvDelimiters}[p.Format])
	tabular := (p.Format == Lines || p.Format == CSV) &&
		slices.ContainsFunc(p.startRows(), func(l line) bool { return strings.ContainsAny(trimBlanks(l.text), delimiters) })
	if p.Delimiter == " " && !p.Split && (p.WeightColumn == "1" || isRange(p.WordColumn)) { // "ice cream" has no count or bullet
		tabular = tabular && share(p.startRows(), func(l line) bool {
			first, after := cutFirst(trimBlanks(l.text))
			return after != "" && !strings.ContainsFunc(first, unicode.IsLetter)
		}) > 0.5
	}
	if !tabular && p.Pattern == "" {
		p.Header, p.Footer, p.Split, p.SkipLines = false, false, false, 0
		p.WordColumn, p.ValueColumn, p.WeightColumn, p.EndColumn, p.MaskColumn, p.Delimiter = "", "", "", "", "", ""
	}
}

// plainBesideJSON reports whether a selection is a plain list, though the inputs are JSON.
func (p *parser) plainBesideJSON() bool {
	start := bytes.TrimLeft(p.text.Sample(), " \t\r\n\x00\ufeff\xff") // the last two cover the marks of each encoding
	return p.Filter && p.Format == JSON && !strings.Contains(textio.Ext(p.name), "json") && len(start) > 0 && !bytes.ContainsAny(start[:1], `[{"`)
}

// isDelimited tells "pear,fruit" from "Smith, John" and "1,000".
func isDelimited(l line) bool {
	i := strings.IndexAny(l.text, ",;")
	return i > 0 && i+1 < len(l.text) && l.text[i+1] != ' ' && !strings.Contains(l.text, "\t") && !cell.IsNumeric(l.text)
}

// share returns the fraction of rows that fit.
func share(rows []line, fits func(line) bool) float64 {
	n := 0
	for _, l := range rows {
		if fits(l) {
			n++
		}
	}
	return float64(n) / float64(max(1, len(rows)))
}
