package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// table reads the formats that have columns: lines and csv. A row's cells are
// visited, never listed, so that a row of 16 million commas costs no more than
// its text.
type table struct {
	*list
	cut   func(l rows.Row, visit func(field string)) error // visits the trimmed cells of the row that starts with l
	visit func(field string)                               // place, bound once

	columns             [columnCount]column
	word, value, weight *column
	needsHeader         bool
	heading             string // the header line, if it has several cells
	unquoted            bool   // the format is lines
	plain               bool   // a line without a delimiter is a whole word
	toEnd               bool   // the word is the rest of its row

	// These are of the current row.
	parts [columnCount]string
	rest  rest
	cells int
	blank bool
}

func newTable(l *list, delimiter string) *table {
	t := &table{list: l, columns: l.columns(), needsHeader: l.Header}
	t.word, t.value, t.weight, t.visit = &t.columns[0], &t.columns[1], &t.columns[2], t.place
	t.Delimiter = delimiter
	return t
}

func readLines(l *list) error {
	if marks, touching := strings.ReplaceAll(l.in.Marks, l.Delimiter, ""), l.Keys == builder.Addresses && l.Delimiter == ""; l.in.Cut != nil {
		l.in.Cut = func(text string) string { return cutComment(text, marks, touching) }
	}
	t := newTable(l, cmp.Or(l.Delimiter, "\t"))
	t.cut, t.rest.separator, t.unquoted = t.splitLine, t.Delimiter, true
	if t.toEnd = isRange(l.WordColumn); t.toEnd {
		t.word.given = strings.TrimSuffix(t.word.given, "-")
	}
	t.checkHeader()
	return t.read()
}

func (t *table) read() error {
	for i := range t.columns {
		c := &t.columns[i]
		if n, err := strconv.Atoi(c.given); err == nil {
			c.index = n - 1
		} else if t.isNamed(c) {
			c.index, t.needsHeader = -1, true
		}
	}
	t.Header = t.needsHeader
	if err := t.in.EachLine(t.row); err != nil {
		return err
	}
	for _, c := range t.columns[1:] {
		if c.index >= 0 && !c.seen && t.word.seen && !t.Filter {
			return fmt.Errorf("%s: no row has a column %d when split at %q; check %s and --delimiter", t.out.Name, c.index+1, t.Delimiter, c.flag)
		}
	}
	return nil
}

// checkHeader warns of a header that may be a word.
func (t *table) checkHeader() {
	start := t.in.Start()
	if !t.Header || t.Filter || !t.OneOfMany || len(start) == 0 {
		return
	}
	if head := strings.Trim(start[0].Text, " \t\""+t.Delimiter); !strings.Contains(head, t.Delimiter) && !cell.IsHeading(head) {
		t.out.Warnf(start[0].Number, "%s was dropped as a header; if it is a word, compile this list by itself first", cell.Quote(head))
	}
}

func (t *table) isNamed(c *column) bool {
	_, err := strconv.Atoi(c.given)
	return err != nil && c.given != "" && (c != t.value || c.given != noColumn)
}

func (t *table) splitLine(l rows.Row, visit func(field string)) error {
	if !l.Sound() {
		return t.in.Check(l)
	}
	for cells, text, more := 0, l.Text, true; more; {
		if t.toEnd && cells == t.word.index {
			visit(t.out.Trim(strings.TrimRight(text, t.Delimiter)))
			break
		}
		var field string
		if field, text, more = strings.Cut(text, t.Delimiter); field != "" || t.Delimiter != " " || t.NoTrim { // a run of spaces is padding
			visit(t.out.Trim(field))
			cells++
		}
	}
	return nil
}

func (t *table) row(l rows.Row) error {
	if t.plain && l.Sound() && strings.IndexByte(l.Text, t.Delimiter[0]) < 0 {
		if word := t.out.Trim(l.Text); word != "" {
			return t.out.AddAll(word, nil, "")
		}
	}
	if t.needsHeader {
		return t.header(l)
	}
	if l.Text == t.heading || !t.unquoted && declaredDelimiter(l.Text) == t.Delimiter {
		t.in.Uncount(1)
		return nil // the start of another file, joined to this one
	}
	if t.Split {
		return t.splitRow(l)
	}
	t.cells, t.blank, t.parts = 0, true, [columnCount]string{}
	t.rest.reset()
	err := t.cut(l, t.visit)
	word, value, cells := t.parts[0], t.parts[1], t.cells
	switch {
	case err != nil || t.blank:
		return err
	case t.toEnd && word == "" && t.rest.String() == "" && value == "" && (t.parts[2] == "" || cell.IsDigits(t.parts[2])):
		return nil // uniq -c counts blank lines too
	case cells <= t.word.index:
		return report.Badf("the row has no column %d when split at %q; check --word-column and --delimiter", t.word.index+1, t.Delimiter)
	case word == "":
		return report.Badf("the word in column %d is empty, but the row is not; remove any indentation, or check --word-column", t.word.index+1)
	case t.value.given == "":
		value = t.rest.String()
	}
	for i := range t.columns {
		t.columns[i].seen = t.columns[i].seen || cells > t.columns[i].index
	}
	t.plain = t.unquoted && t.word.index == 0 && t.value.index != 0 && t.weight.index != 0
	return t.out.Add(withExtent(word, t.parts[3], t.parts[4]), value, cell.Trim(t.parts[2]))
}

// place files the next cell under the columns that name it, or else in the default value.
func (t *table) place(field string) {
	chosen := t.value.given != ""
	for i := range t.columns {
		if t.columns[i].index == t.cells {
			t.parts[i], chosen = field, true
		}
	}
	if !chosen {
		t.rest.add(field)
	}
	t.cells, t.blank = t.cells+1, t.blank && field == ""
}

// splitRow adds each cell as a word, which counts as a row.
func (t *table) splitRow(l rows.Row) error {
	var addErr error
	err := t.cut(l, func(field string) {
		if t.out.Row = t.out.Taken + t.out.Skipped; field != "" && addErr == nil {
			if addErr = t.out.Add(field, "", ""); addErr != nil {
				addErr = t.out.Reject(addErr)
			}
		}
	})
	return cmp.Or(addErr, err)
}

// header finds the named columns. A name in another case will do, if none has
// the same.
func (t *table) header(l rows.Row) error {
	var exact [len(t.columns)]bool
	var shown []string
	cells := 0
	err := t.cut(l, func(field string) {
		for i := range t.columns {
			c, name := &t.columns[i], cell.Trim(field)
			if t.isNamed(c) && !exact[i] && strings.EqualFold(name, c.given) && (c.index < 0 || name == c.given) {
				c.index, c.seen, exact[i] = cells, true, name == c.given
			}
		}
		if cells++; field != "" && len(shown) < 12 {
			shown = append(shown, cell.Quote(field))
		}
	})
	if bad, ok := errors.AsType[report.Bad](err); ok {
		return t.out.Errorf("%s", bad()) // skipping it would make the next row the header
	}
	if err != nil || shown == nil {
		return err
	}
	t.in.Uncount(t.out.Row + 1)
	if t.needsHeader = false; cells > 1 { // a lone heading may be a word too
		t.heading = l.Text
	}
	for i := range t.columns {
		if c := &t.columns[i]; c.index < 0 && t.isNamed(c) {
			return t.out.Errorf("the header has no column %q, only %s; check %s, or pass over titles with --skip-lines",
				c.given, strings.Join(shown, ", "), c.flag)
		}
	}
	return nil
}

// rest joins the cells that make the default value, less empty ones at the end.
// One cell is the value as it is; among several, CSV's quoting keeps them apart.
type rest struct {
	separator string
	quotes    bool
	first     string
	joined    []byte
	cells     int // added so far
	kept      int // of those, up to the last that is not empty
}

func (r *rest) reset() { r.first, r.joined, r.cells, r.kept = "", r.joined[:0], 0, 0 }

func (r *rest) add(field string) {
	r.cells++
	switch {
	case r.cells == 1:
		r.first, r.kept = field, 1
	case field != "":
		if r.kept == 1 {
			r.join(r.first)
		}
		for ; r.kept < r.cells; r.kept++ {
			r.joined = append(r.joined, r.separator...)
		}
		r.join(field)
	}
}

func (r *rest) join(field string) {
	if r.quotes && (strings.Contains(field, r.separator) || strings.ContainsAny(field, "\"\r\n")) {
		field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	r.joined = append(r.joined, field...)
}

func (r *rest) String() string {
	if r.kept > 1 {
		return string(r.joined)
	}
	return r.first
}
