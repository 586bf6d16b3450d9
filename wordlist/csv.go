package wordlist

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
)

// csvDelimiters are those that are recognised without a flag.
const csvDelimiters = ",;\t|"

// splitCSV visits the cells of a row that may span lines. Unlike encoding/csv it
// bounds the row, takes bare CR as a line end and allows padding around quotes.
// A quote is special only at the start of a cell.
func (t *table) splitCSV(l line, visit func(cell string)) error {
	row := csvRow{line: l, first: l.text, size: len(l.text), padding: strings.ReplaceAll(" \t", t.delimiter, "")}
	if !l.sound {
		row.bad = t.unsound(l.text)
	}
	cells := 0
	for more := true; more; cells++ {
		var cell string
		if opened, ok := strings.CutPrefix(strings.TrimLeft(row.text, row.padding), `"`); !ok {
			cell, row.text, more = strings.Cut(row.text, t.delimiter)
			if !t.NoTrim {
				cell = trimBlanks(cell)
			}
		} else {
			row.text = opened
			var err error
			if cell, err = t.unquote(&row); err != nil {
				return err
			}
			row.text, more = strings.CutPrefix(strings.TrimLeft(row.text, row.padding), t.delimiter)
			if !more && row.text != "" {
				return t.afterQuote(&row)
			}
		}
		visit(t.trim(cell))
	}
	if row.number != t.number {
		t.checkJoined(&row, cells)
	}
	return row.bad
}

// csvRow is a row being split. Its text is what remains of its current line.
type csvRow struct {
	line
	size           int
	padding        string
	first, last    string // its whole lines
	inner, rowLike int    // lines between those, and those of them that look like rows
	bad            error  // held until the row's end, so that skipping it skips all its lines
}

const quoteCure = "double a quote that is part of a cell, or give --format lines, where quotes are ordinary"

// unquote reads a cell up to its closing quote.
func (t *table) unquote(row *csvRow) (string, error) {
	t.quoted = t.quoted[:0]
	for {
		part, after, closed := strings.Cut(row.text, `"`)
		switch {
		case !closed:
			t.quoted = append(append(t.quoted, part...), row.end)
			if err := t.continueRow(row); err != nil {
				return "", err
			}
		case strings.HasPrefix(after, `"`):
			t.quoted, row.text = append(append(t.quoted, part...), '"'), after[1:]
		case len(t.quoted) == 0:
			row.text = after
			return part, nil
		default:
			t.quoted, row.text = append(t.quoted, part...), after
			if t.crFile { // there a CR is a line break, which other files spell LF
				return string(bytes.ReplaceAll(t.quoted, []byte{'\r'}, []byte{'\n'})), nil
			}
			return string(t.quoted), nil
		}
	}
}

func (t *table) continueRow(row *csvRow) error {
	var ok bool
	if row.line, ok = t.next(); !ok {
		return cmp.Or(t.readError(), t.errorf("a quote opens in this row and never closes; %s", quoteCure))
	}
	if row.size += 1 + len(row.text); row.size > textio.MaxLine {
		return t.errorf("a quote opens in this row and does not close within the limit of 16 MiB; %s", quoteCure)
	}
	t.nonRows++
	if row.last != "" {
		if row.inner++; t.looksLikeRow(row, row.last) {
			row.rowLike++
		}
	}
	row.last = row.text
	if !row.sound && row.bad == nil {
		row.bad = t.unsound(row.text)
	}
	return nil
}

// looksLikeRow reports whether a line inside quotes is delimited as the row's first
// line is, and not as prose.
func (t *table) looksLikeRow(row *csvRow, text string) bool {
	spaced := t.delimiter + " "
	if !strings.Contains(row.first, t.delimiter) {
		return !strings.Contains(text, t.delimiter)
	}
	_, second, _ := strings.Cut(row.first, t.delimiter)
	return strings.Contains(text, t.delimiter) && (strings.HasPrefix(second, " ") || strings.Count(text, t.delimiter) > strings.Count(text, spaced))
}

// checkJoined warns of a row of several lines that would each be a row, but for two
// stray quotes. With no line between them, both must be as wide as the whole.
func (t *table) checkJoined(row *csvRow, cells int) {
	whole := func(text string) bool { return strings.Count(text, t.delimiter) == cells-1 }
	joined := row.inner > 0 && row.rowLike*4 >= row.inner*3
	if row.inner == 0 {
		joined = cells > 1 && whole(row.first) && whole(row.last) && t.looksLikeRow(row, row.last)
	}
	if joined {
		t.warnf(t.number, "a quote opens here and closes on line %d, so lines that look like rows were read as one cell; if the quotes are stray, remove them", row.number)
	}
}

func (t *table) afterQuote(row *csvRow) error {
	if row.number != t.number { // the lines between may be good rows, so this is not one to skip
		return t.errorf("a quote opens in this row, and text follows where it closes on line %d; %s", row.number, quoteCure)
	}
	return cmp.Or(row.bad, badRowf("%s follows a closing quote; check --delimiter, %s", quote(row.text), quoteCure))
}

// declaredDelimiter returns the delimiter of a spreadsheet's sep= line, or "".
func declaredDelimiter(text string) string {
	text = strings.TrimLeft(text, ` "`)
	if len(text) < len("sep=,") || !strings.EqualFold(text[:len("sep=")], "sep=") {
		return ""
	}
	text = text[len("sep="):]
	_, size := utf8.DecodeRuneInString(text)
	if text[0] == '"' || strings.Trim(text[size:], ` "`+csvDelimiters) != "" {
		return ""
	}
	return text[:size]
}

// usage is how a delimiter occurs outside quotes in the first rows.
type usage struct {
	delimiter string
	rows      int // that hold it
	even      int // that hold it the commonest number of times
	leading   int // in which it comes before any other, and is not the comma of "Smith, John"
}

// detectDelimiter returns the delimiter that splits the most rows, and the most
// evenly.
func (p *parser) detectDelimiter() string {
	rows := unquotedRows(p.startRows())
	var usages []usage
	for _, r := range csvDelimiters {
		u, widths := usage{delimiter: string(r)}, map[int]int{}
		for _, row := range rows {
			if r == '\t' && strings.ContainsAny(row, ",;") {
				row = trimBlanks(row) // there it is padding
			}
			if n := strings.Count(row, u.delimiter); n > 0 {
				widths[n]++
				u.rows, u.even = u.rows+1, max(u.even, widths[n])
				if i := strings.IndexRune(row, r); i == strings.IndexAny(row, csvDelimiters) && !strings.HasPrefix(row[i:], ", ") {
					u.leading++
				}
			}
		}
		usages = append(usages, u)
	}
	comma := usages[0]
	slices.SortStableFunc(usages, func(a, b usage) int { return cmp.Or(b.rows-a.rows, b.even-a.even, b.leading-a.leading) })
	best, second := usages[0], usages[1]
	if best.rows*2 < len(rows) {
		best, second = comma, best
	}
	if best != second && second.rows > 0 && second.even >= best.even && (best != comma || best.leading < best.rows || best.rows == 0) {
		p.warnf(p.start[0].number, "the rows could be split at %q or at %q, and were split at the first; choose with --delimiter",
			best.delimiter, second.delimiter)
	} else if len(rows) == 1 && best.delimiter != "," && !p.Split {
		p.warnf(p.start[0].number, "the only row was split at %q, which may be part of the word; choose with --delimiter", best.delimiter)
	}
	return best.delimiter
}

// unquotedRows joins lines into rows and drops what their quotes enclose.
func unquotedRows(lines []line) (rows []string) {
	var row []byte
	inside := false
	for _, l := range lines {
		for _, c := range []byte(l.text) {
			switch {
			case c == '"' && (inside || len(row) == 0 || strings.IndexByte(csvDelimiters+" ", row[len(row)-1]) >= 0):
				inside = !inside
			case !inside:
				row = append(row, c)
			}
		}
		if !inside {
			rows, row = append(rows, string(row)), row[:0]
		}
	}
	return rows
}
