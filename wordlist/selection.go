package wordlist

import (
	"bytes"
	"cmp"
	"strings"
	"unicode"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// adaptToSelection keeps of the inputs' layout only what fits this file. Were
// a plain list to lose its first line as a header, that word would stay in.
func (l *list) adaptToSelection(sample []byte) {
	if l.Format == JSON {
		start := bytes.TrimLeft(sample, " \t\r\n\x00\ufeff\xff") // the last two cover the marks of each encoding
		if strings.Contains(textio.Ext(l.out.Name), "json") || len(start) == 0 || bytes.ContainsAny(start[:1], `[{"`) {
			return
		}
		l.Format = Lines
	}
	first := l.in.First()
	if re, err := compilePattern(l.Pattern); err == nil && rows.Share(first, re.MatchString) < 0.5 {
		l.Pattern = ""
	}
	if l.Format == CSV && l.Delimiter == "" && textio.Ext(l.out.Name) != ".csv" &&
		rows.Share(first, func(text string) bool { return isDelimited(text) || strings.ContainsAny(text, "\t|\"") }) < 0.5 {
		l.Format = Lines // "Smith, John" is one word
	}
	delimiters := cmp.Or(l.Delimiter, map[Format]string{Lines: "\t", CSV: csvDelimiters}[l.Format])
	tabular := (l.Format == Lines || l.Format == CSV) &&
		rows.Share(first, func(text string) bool { return strings.ContainsAny(cell.Trim(text), delimiters) }) > 0
	if l.Delimiter == " " && !l.Split && (l.WeightColumn == "1" || isRange(l.WordColumn)) { // "ice cream" has no count or bullet
		tabular = tabular && rows.Share(first, func(text string) bool {
			lead, after := cell.CutFirst(cell.Trim(text))
			return after != "" && !strings.ContainsFunc(lead, unicode.IsLetter)
		}) > 0.5
	}
	if !tabular && l.Pattern == "" {
		l.Header, l.Footer, l.Split, l.SkipLines = false, false, false, 0
		l.WordColumn, l.ValueColumn, l.WeightColumn, l.EndColumn, l.MaskColumn, l.Delimiter = "", "", "", "", "", ""
	}
}

// isDelimited tells "pear,fruit" from "Smith, John" and "1,000".
func isDelimited(text string) bool {
	i := strings.IndexAny(text, ",;")
	return i > 0 && i+1 < len(text) && text[i+1] != ' ' && !strings.Contains(text, "\t") && !cell.IsNumeric(text)
}
