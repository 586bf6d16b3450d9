package wordlist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file holds the shapes of a table's first rows.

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

// cells splits a line roughly: well enough to judge a table by.
func (p *parser) cells(l line) []string {
	if p.Format == Fields || p.delimiter == " " {
		if fields := strings.FieldsFunc(l.text[:min(len(l.text), sampleWidth)], isSpace); len(fields) > 0 {
			return fields
		}
		return []string{""}
	}
	row := strings.SplitN(strings.TrimRight(l.text, p.delimiter+" "), p.delimiter, 64)
	for i := 0; p.Format == CSV && i+1 < len(row); i++ { // rejoin what quotes hold together
		for i+1 < len(row) && strings.HasPrefix(trimBlanks(row[i]), `"`) && strings.Count(row[i], `"`)%2 == 1 {
			row = slices.Replace(row, i, i+2, row[i]+p.delimiter+row[i+1])
		}
	}
	for i := range row {
		row[i] = strings.Trim(row[i], " \t\"")
	}
	return row
}

// checkHeader warns of a header that may be a word.
func (t *table) checkHeader() {
	if !t.Header || t.Filter || !t.OneOfMany || t.Format != Lines || len(t.start) == 0 {
		return
	}
	if head := t.cells(t.start[0]); len(head) == 1 && countHeadings(head) == 0 {
		t.warnf(t.start[0].number, "%s was dropped as a header; if it is a word, compile this list by itself first", quote(head[0]))
	}
}

// titleOrHeader finds titles and a header that were read as entries, and a column
// of row numbers that was read as the words.
func titleOrHeader(t *trial) *finding {
	const problem = "%s looks like a header, but was read as a row"
	rows, header := t.rows[:min(len(t.rows), startLines)], flag{"header", ""}
	if t.Format == Fields {
		if !t.Header && !t.Filter && !weighted(rows[0].text) && countHeadings(t.cells(rows[0])) >= 2 {
			return found(rows[0], problem, cure{header})
		}
		return nil
	}
	if len(rows) < 2 || t.Split {
		return nil
	}
	var cells [][]string
	for _, l := range rows {
		cells = append(cells, t.cells(l))
	}
	for i := 1; i < min(len(rows)-1, 8); i++ {
		gap := rows[i].number > rows[i-1].number+1
		headed := len(cells[i]) > 1 && countHeadings(cells[0]) < 2 && t.isHeader(cells[i:]) &&
			(len(cells[i]) > len(cells[0]) || gap || countHeadings(cells[i]) == len(cells[i]) && isWordHeading(cells[i][0]))
		if headed || t.isTitled(cells, i, gap) {
			c := cure{{"skip-lines", fmt.Sprint(rows[i].number - 1)}}
			if headed && !t.headed {
				c = append(c, header)
			}
			return found(rows[0], "%s looks like a title above the table", c)
		}
	}
	head := cells[0]
	switch {
	case !t.headed && t.isHeader(cells):
		return found(rows[0], problem, cure{header})
	case t.Header && !t.Filter && len(head) > 1 && t.WordColumn == "" && slices.Contains([]string{"", "id", "index", "rank", "no"}, strings.ToLower(head[0])):
		column := strconv.Itoa(2 + slices.Index(head[1:], likeliestWord(head[1:])))
		return found(rows[0], "the first column of %s looks like row numbers, but was read as the words", cure{{"word-column", column}})
	}
	return nil
}

// likeliestWord returns the name, of at least one, that most likely heads the words.
func likeliestWord(names []string) string {
	return names[max(0, slices.IndexFunc(names, isWordHeading))]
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
