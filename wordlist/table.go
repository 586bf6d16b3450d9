package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/advice"
)

// table reads the formats that have columns: lines and csv. A row's cells are
// visited, never listed, so that a row of 16 million commas costs no more than
// its text.
type table struct {
	*parser
	word, value, weight, end, mask *column
	columns                        [columnCount]column
	needsHeader                    bool
	heading                        string // the header line, if it has several cells
	plain                          bool   // a line without a delimiter is a whole word
	toEnd                          bool   // the word is the rest of its row
	rest                           rest
	quoted                         []byte // a CSV cell being unquoted
	crFile                         bool   // lines end in bare CR
}

func (p *parser) readTable() error {
	p.delimiter = cmp.Or(p.Delimiter, p.declared)
	t := &table{parser: p, columns: p.columns(), needsHeader: p.Header}
	t.word, t.value, t.weight, t.end, t.mask = &t.columns[0], &t.columns[1], &t.columns[2], &t.columns[3], &t.columns[4]
	if p.Format == Lines {
		t.delimiter = cmp.Or(t.delimiter, "\t")
		t.rest.separator = t.delimiter
	} else {
		if t.delimiter == "" {
			t.delimiter = p.detectDelimiter()
		}
		t.crFile = !slices.ContainsFunc(p.start, func(l line) bool { return l.end == '\n' })
		// The same table gives the same values, whichever delimiter it was saved with.
		t.rest.separator, t.rest.quotes = cmp.Or(p.Delimiter, ","), true
	}
	if t.toEnd = p.Format == Lines && isRange(p.WordColumn); t.toEnd {
		t.word.given = strings.TrimSuffix(t.word.given, "-")
	}
	for i := range t.columns {
		c := &t.columns[i]
		if n, err := strconv.Atoi(c.given); err == nil {
			c.index = n - 1
		} else if t.isNamed(c) {
			c.index, t.needsHeader = -1, true
		}
	}
	p.headed = t.needsHeader
	t.checkHeader()
	if err := p.each(t.row); err != nil {
		return err
	}
	for _, c := range t.columns[1:] {
		if c.index >= 0 && !c.seen && t.word.seen && !p.Filter {
			return fmt.Errorf("%s: no row has a column %d when split at %q; check %s and --delimiter", p.name, c.index+1, t.delimiter, c.flag)
		}
	}
	return nil
}

// checkHeader warns of a header that may be a word.
func (t *table) checkHeader() {
	if !t.Header || t.Filter || !t.OneOfMany || t.Format != Lines || len(t.start) == 0 {
		return
	}
	if head := strings.Trim(t.start[0].text, " \t\""+t.delimiter); !strings.Contains(head, t.delimiter) && !advice.IsHeading(head) {
		t.warnf(t.start[0].number, "%s was dropped as a header; if it is a word, compile this list by itself first", quote(head))
	}
}

func (t *table) isNamed(c *column) bool {
	_, err := strconv.Atoi(c.given)
	return err != nil && c.given != "" && (c != t.value || c.given != noColumn)
}

// split visits the trimmed cells of the row that starts with l.
func (t *table) split(l line, visit func(cell string)) error {
	if t.Format == CSV {
		return t.splitCSV(l, visit)
	}
	if !l.sound {
		return t.unsound(l.text)
	}
	for cells, text, more := 0, l.text, true; more; {
		if t.toEnd && cells == t.word.index {
			visit(t.trim(strings.TrimRight(text, t.delimiter)))
			break
		}
		var cell string
		if cell, text, more = strings.Cut(text, t.delimiter); cell != "" || t.delimiter != " " || t.NoTrim { // a run of spaces is padding
			visit(t.trim(cell))
			cells++
		}
	}
	return nil
}

func (t *table) row(l line) error {
	if t.plain && l.sound && strings.IndexByte(l.text, t.delimiter[0]) < 0 {
		if word := t.trim(l.text); word != "" {
			return t.emitAll(word, nil, "")
		}
	}
	if t.needsHeader {
		return t.header(l)
	}
	if l.text == t.heading || t.Format == CSV && declaredDelimiter(l.text) == t.delimiter {
		t.nonRows++
		return nil // the start of another file, joined to this one
	}
	if t.Split {
		return t.splitRow(l)
	}
	var word, value, weight, end, mask string
	cells, blank := 0, true
	t.rest.reset()
	err := t.split(l, func(cell string) {
		blank = blank && cell == ""
		if cells == t.word.index {
			word = cell
		}
		if cells == t.weight.index {
			weight = trimBlanks(cell)
		}
		if cells == t.end.index {
			end = cell
		}
		if cells == t.mask.index {
			mask = cell
		}
		if cells == t.value.index {
			value = cell
		} else if t.value.given == "" && cells != t.word.index && cells != t.weight.index && cells != t.end.index && cells != t.mask.index {
			t.rest.add(cell)
		}
		cells++
	})
	switch {
	case err != nil || blank:
		return err
	case t.toEnd && word == "" && t.rest.String() == "" && value == "":
		return nil // uniq -c counts blank lines too
	case cells <= t.word.index:
		return badRowf("the row has no column %d when split at %q; check --word-column and --delimiter", t.word.index+1, t.delimiter)
	case word == "":
		return badRowf("the word in column %d is empty, but the row is not; choose another with --word-column", t.word.index+1)
	case t.value.given == "":
		value = t.rest.String()
	}
	for i := range t.columns {
		t.columns[i].seen = t.columns[i].seen || cells > t.columns[i].index
	}
	t.plain = t.Format == Lines && t.word.index == 0 && t.value.index != 0 && t.weight.index != 0
	return t.emit(withExtent(word, end, mask), value, weight)
}

// splitRow adds each cell as a word, which counts as a row.
func (t *table) splitRow(l line) error {
	var addErr error
	err := t.split(l, func(cell string) {
		if t.parser.row = t.taken + t.skipped; cell != "" && addErr == nil {
			if addErr = t.emit(cell, "", ""); addErr != nil {
				addErr = t.reject(addErr)
			}
		}
	})
	return cmp.Or(addErr, err)
}

// header finds the named columns. A name in another case will do, if none has
// the same.
func (t *table) header(l line) error {
	var exact [len(t.columns)]bool
	var shown []string
	cells := 0
	err := t.split(l, func(cell string) {
		for i := range t.columns {
			c, name := &t.columns[i], trimBlanks(cell)
			if t.isNamed(c) && !exact[i] && strings.EqualFold(name, c.given) && (c.index < 0 || name == c.given) {
				c.index, c.seen, exact[i] = cells, true, name == c.given
			}
		}
		if cells++; cell != "" && len(shown) < 12 {
			shown = append(shown, quote(cell))
		}
	})
	if bad, ok := errors.AsType[badRow](err); ok {
		return t.errorf("%s", t.explain(bad)) // skipping it would make the next row the header
	}
	if err != nil || shown == nil {
		return err
	}
	t.nonRows += t.parser.row + 1
	if t.needsHeader = false; cells > 1 { // a lone heading may be a word too
		t.heading = l.text
	}
	for i := range t.columns {
		if c := &t.columns[i]; c.index < 0 && t.isNamed(c) {
			return t.errorf("the header has no column %q, only %s; check %s, or pass over titles with --skip-lines",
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

func (r *rest) add(cell string) {
	r.cells++
	switch {
	case r.cells == 1:
		r.first, r.kept = cell, 1
	case cell != "":
		if r.kept == 1 {
			r.join(r.first)
		}
		for ; r.kept < r.cells; r.kept++ {
			r.joined = append(r.joined, r.separator...)
		}
		r.join(cell)
	}
}

func (r *rest) join(cell string) {
	if r.quotes && (strings.Contains(cell, r.separator) || strings.ContainsAny(cell, "\"\r\n")) {
		cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	r.joined = append(r.joined, cell...)
}

func (r *rest) String() string {
	if r.kept > 1 {
		return string(r.joined)
	}
	return r.first
}
