package wordlist

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/internal/textio"
)

// Names that head columns, in lower case.
var (
	wordHeadings = strings.Fields(`word words term terms keyword keywords phrase phrases lemma headword token surface
		wort begriff mot palabra parola słowo слово 词 词语 词条 单词 关键词 敏感词 詞 詞語 単語 表層形 見出し語 단어`)
	otherHeadings = strings.Fields(`key name entry text pattern domain host url source target from to id no code rank index value values
		weight count freq frequency score tag pos label type category class meaning definition description translation
		replacement reading note notes comment wert anzahl valeur valor 词频 词性 频率 权重 释义 読み 品詞 頻度 意味`)
)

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

// checkTable warns of first rows that suggest other flags.
func (t *table) checkTable() {
	rows := t.startRows()
	if len(rows) == 0 || t.checkMarkup(rows) {
		return
	}
	if t.Format == Lines && t.Delimiter == "" && t.checkFormat(rows) {
		return
	}
	var cells [][]string
	for _, l := range rows {
		row := strings.SplitN(strings.TrimRight(l.text, t.delimiter+" "), t.delimiter, 64)
		for i := 0; t.Format == CSV && i+1 < len(row); i++ { // rejoin what quotes hold together
			for i+1 < len(row) && strings.HasPrefix(trimBlanks(row[i]), `"`) && strings.Count(row[i], `"`)%2 == 1 {
				row = slices.Replace(row, i, i+2, row[i]+t.delimiter+row[i+1])
			}
		}
		for i := range row {
			row[i] = strings.Trim(row[i], " \t\"")
		}
		cells = append(cells, row)
	}
	if head := cells[0]; t.Header && !t.Filter {
		if len(head) == 1 && t.Format == Lines && t.OneOfMany && countHeadings(head) == 0 {
			t.warnf(rows[0].number, "%s was dropped as a header; if it is a word, compile this list by itself first", quote(head[0]))
		} else if len(head) > 1 && t.WordColumn == "" && slices.Contains([]string{"", "id", "index", "rank", "no"}, strings.ToLower(head[0])) {
			t.warnf(rows[0].number, "the first column looks like row numbers, but was read as the words; choose with --word-column")
		}
	}
	t.checkHead(rows, cells, t.needsHeader)
}

func (p *parser) checkFields() {
	rows := p.startRows()
	p.mostlyBare = share(rows, func(l line) bool { _, number, tag := splitFields(trimBlanks(l.text)); return number+tag != "" }) < 0.8
	if len(rows) == 0 || p.Filter || p.checkMarkup(rows) {
		return
	}
	switch first := rows[0]; {
	case share(rows, startsWithNumber) > 0.8 && (len(rows) > 1 || !weighted(first)):
		p.warnf(first.number, numbersFirst)
	case share(rows, weighted) == 0 && share(rows, isDelimited) > 0.8:
		p.warnf(first.number, "the rows look like CSV, and were read as whole words; give --format csv")
	case p.Header || weighted(first):
	case countHeadings(strings.Fields(first.text[:min(len(first.text), 256)])) >= 2:
		p.warnHeader(first)
	}
}

const numbersFirst = `the numbers seem to come before the words; give --format lines --delimiter " " --weight-column 1 --word-column 2`

func weighted(l line) bool { _, number, _ := splitFields(trimBlanks(l.text)); return number != "" }

// startsWithNumber reports whether a number comes before the row's word.
func startsWithNumber(l line) bool {
	first, after := cutFirst(trimBlanks(l.text))
	second, _ := cutFirst(trimBlanks(after))
	return isNumeric(first) && second != "" && !isNumeric(second)
}

// checkMarkup warns of comments and of files that are no list at all.
func (p *parser) checkMarkup(rows []line) bool {
	first := strings.ToLower(trimBlanks(rows[0].text))
	for _, start := range []string{"<!doctype ", "<html", "<?xml ", `{"`, `["`, `[{`, "```"} {
		if strings.HasPrefix(first, start) || len(rows) > 1 && (first == "[" || first == "{") && strings.Contains(rows[1].text, `"`) {
			p.warnf(rows[0].number, "the file looks like HTML, XML, JSON or Markdown, whose markup was read as words; save it with one word a line")
			return true
		}
	}
	if len(p.Comments) == 0 && strings.HasPrefix(first, "# ") && !isNumeric(strings.Fields(first + " .")[1]) && share(rows, isHostsRow) == 0 {
		p.warnf(rows[0].number, "%s was read as a row; if it is a comment, give --comment '#'", quote(rows[0].text))
	}
	return false
}

func isHostsRow(l line) bool {
	first, names := cutFirst(trimBlanks(l.text))
	return first != "0" && isAddress(first) && names != "" && (first == "0.0.0.0" || first == "127.0.0.1" || !strings.Contains(l.text, "\t"))
}

// isDelimited tells "pear,fruit" from "Smith, John" and "1,000".
func isDelimited(l line) bool {
	i := strings.IndexAny(l.text, ",;")
	return i > 0 && i+1 < len(l.text) && l.text[i+1] != ' ' && !strings.Contains(l.text, "\t") && !isNumeric(l.text)
}

// checkFormat warns of another format read as lines.
func (p *parser) checkFormat(rows []line) bool {
	uncommented := slices.DeleteFunc(slices.Clone(rows), func(l line) bool { return strings.HasPrefix(l.text, "#") })
	var format Format
	switch {
	case share(uncommented, isHostsRow) > 0.6:
		format = Hosts
	case len(rows) < 2:
		return false
	case share(rows, func(l line) bool { return l.text[0] == ' ' && startsWithNumber(l) }) > 0.8: // as uniq -c pads them
		p.warnf(rows[0].number, numbersFirst)
		return true
	case share(rows, func(l line) bool { return weighted(l) && !strings.Contains(l.text, "\t") }) > 0.7:
		format = Fields
	case isCount(rows[0].text) && share(rows[1:], func(l line) bool { return strings.Contains(l.text, "/") }) > 0.25:
		format = Hunspell
	case declaredDelimiter(rows[0].text) != "", share(rows, isDelimited) > 0.7, share(rows, func(l line) bool {
		word, _, _ := strings.Cut(trimBlanks(l.text), "\t")
		return len(word) > 2 && word[0] == '"' && word[len(word)-1] == '"'
	}) > 0.7:
		format = CSV
	case textio.Ext(p.name) == ".tsv" &&
		share(rows, func(l line) bool { return l.text[0] == '"' || strings.Contains(l.text, "\t\"") }) > 0:
		format = CSV // as a spreadsheet quotes it
	default:
		return false
	}
	p.warnf(rows[0].number, "the rows look like the %s format, but were read as lines; if they are, give --format %[1]s", format)
	return true
}

// checkHead warns of titles and a header that would be read as entries.
func (p *parser) checkHead(rows []line, cells [][]string, hasHeader bool) {
	if len(rows) < 2 {
		return
	}
	for i := 1; i < min(len(rows)-1, 8); i++ {
		gap := rows[i].number > rows[i-1].number+1
		headed := len(cells[i]) > 1 && countHeadings(cells[0]) < 2 && p.isHeader(cells[i:]) &&
			(len(cells[i]) > len(cells[0]) || gap || countHeadings(cells[i]) == len(cells[i]) && isWordHeading(cells[i][0]))
		if headed || p.isTitled(cells, i, gap) {
			flag := ""
			if headed && !hasHeader {
				flag = " --header"
			}
			p.warnf(rows[0].number, "%s looks like a title above the table; if it is, give --skip-lines %d%s", quote(rows[0].text), rows[i].number-1, flag)
			return
		}
	}
	if !hasHeader && p.isHeader(cells) {
		p.warnHeader(rows[0])
	}
}

// isTitled reports whether the rows before the first are lone phrases above a
// table. In the lines format those are ordinary too, and it takes more to say so.
func (p *parser) isTitled(cells [][]string, first int, gap bool) bool {
	if slices.ContainsFunc(cells[:first], func(row []string) bool { return len(row) > 1 || !strings.Contains(row[0], " ") }) {
		return false
	}
	body := cells[first:]
	wide := len(slices.DeleteFunc(slices.Clone(body), func(row []string) bool { return len(row) < 2 }))
	return gap && 2*wide > len(body) || wide == len(body) && (p.Format == CSV || wide >= 8)
}

func (p *parser) warnHeader(l line) {
	p.warnf(l.number, "%s looks like a header, but was read as a row; if it is one, give --header", quote(l.text))
}

// isHeader reports whether the first of some rows names the columns of the rest.
func (p *parser) isHeader(cells [][]string) bool {
	head, body := cells[0], cells[1:]
	if isWordHeading(head[0]) && (p.Format == CSV || len(head) == 1 && head[0] != strings.ToLower(head[0])) {
		return true
	}
	if n := countHeadings(head); n >= 2 && 2*n >= len(head) {
		return true
	}
	for i, name := range head {
		numbers := 0
		for _, row := range body {
			if i < len(row) && isNumeric(row[i]) {
				numbers++
			}
		}
		if len(head) > 1 && name != "" && !isNumeric(name) && numbers == len(body) && (numbers >= 2 || countHeadings(head) > 0) {
			return true
		}
	}
	return false
}

func isWordHeading(cell string) bool { return slices.Contains(wordHeadings, strings.ToLower(cell)) }

func countHeadings(cells []string) (n int) {
	for _, cell := range cells {
		if isWordHeading(cell) || slices.Contains(otherHeadings, strings.ToLower(cell)) {
			n++
		}
	}
	return n
}
