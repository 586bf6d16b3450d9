package wordlist

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// csvDelimiters are those that are recognised without a flag.
const csvDelimiters = ",;\t|"

// csvTable reads a table whose cells may be quoted.
type csvTable struct {
	*table
	quoted []byte // a cell being unquoted
	crFile bool   // lines end in bare CR
}

func readCSV(l *list) error {
	if l.in.Cut != nil {
		marks := strings.ReplaceAll("#", l.Delimiter, "") // a semicolon may be the delimiter
		l.in.Cut = func(text string) string {
			if strings.Contains(text, `"`) {
				return text
			}
			return cutComment(text, marks, false)
		}
	}
	// The same table gives the same values, whichever delimiter it was saved with.
	separator, delimiter := cmp.Or(l.Delimiter, ","), cmp.Or(l.Delimiter, l.declared)
	if delimiter == "" {
		delimiter = detectDelimiter(l)
	}
	t := &csvTable{table: newTable(l, delimiter), crFile: !slices.ContainsFunc(l.in.Start(), func(r rows.Row) bool { return r.End == '\n' })}
	t.cut, t.rest = t.splitCSV, rest{separator: separator, quotes: true}
	return t.read()
}

// splitCSV visits the cells of a row that may span lines. Unlike encoding/csv it
// bounds the row, takes bare CR as a line end and allows padding around quotes.
// A quote is special only at the start of a cell.
func (t *csvTable) splitCSV(l rows.Row, visit func(field string)) error {
	row := csvRow{Row: l, bad: t.in.Check(l), first: l.Text, size: len(l.Text), padding: strings.ReplaceAll(" \t", t.Delimiter, "")}
	cells := 0
	for more := true; more; cells++ {
		var field string
		if opened, ok := strings.CutPrefix(strings.TrimLeft(row.Text, row.padding), `"`); !ok {
			field, row.Text, more = strings.Cut(row.Text, t.Delimiter)
			if !t.NoTrim {
				field = cell.Trim(field)
			}
		} else {
			row.Text = opened
			var err error
			if field, err = t.unquote(&row); err != nil {
				return err
			}
			row.Text, more = strings.CutPrefix(strings.TrimLeft(row.Text, row.padding), t.Delimiter)
			if !more && row.Text != "" {
				return t.afterQuote(&row)
			}
		}
		visit(t.out.Trim(field))
	}
	if row.Number != t.out.Line {
		t.checkJoined(&row, cells)
	}
	return row.bad
}

// csvRow is a row being split. Its text is what remains of its current line.
type csvRow struct {
	rows.Row
	size           int
	padding        string
	first, last    string // its whole lines
	inner, rowLike int    // lines between those, and those of them that look like rows
	bad            error  // held until the row's end, so that skipping it skips all its lines
}

const quoteCure = "double a quote that is part of a cell, or give --format lines, where quotes are ordinary"

// unquote reads a cell up to its closing quote.
func (t *csvTable) unquote(row *csvRow) (string, error) {
	t.quoted = t.quoted[:0]
	for {
		part, after, closed := strings.Cut(row.Text, `"`)
		switch {
		case !closed:
			t.quoted = append(append(t.quoted, part...), row.End)
			if err := t.continueRow(row); err != nil {
				return "", err
			}
		case strings.HasPrefix(after, `"`):
			t.quoted, row.Text = append(append(t.quoted, part...), '"'), after[1:]
		case len(t.quoted) == 0:
			row.Text = after
			return part, nil
		default:
			t.quoted, row.Text = append(t.quoted, part...), after
			if t.crFile { // there a CR is a line break, which other files spell LF
				return string(bytes.ReplaceAll(t.quoted, []byte{'\r'}, []byte{'\n'})), nil
			}
			return string(t.quoted), nil
		}
	}
}

func (t *csvTable) continueRow(row *csvRow) error {
	var ok bool
	if row.Row, ok = t.in.Continue(); !ok {
		return cmp.Or(t.in.Err(), t.out.Errorf("a quote opens in this row and never closes; %s", quoteCure))
	}
	if row.size += 1 + len(row.Text); row.size > textio.MaxLine {
		return t.out.Errorf("a quote opens in this row and does not close within the limit of 16 MiB; %s", quoteCure)
	}
	if row.last != "" {
		if row.inner++; t.looksLikeRow(row, row.last) {
			row.rowLike++
		}
	}
	row.last = row.Text
	row.bad = cmp.Or(row.bad, t.in.Check(row.Row))
	return nil
}

// looksLikeRow reports whether a line inside quotes is delimited as the row's first
// line is, and not as prose.
func (t *csvTable) looksLikeRow(row *csvRow, text string) bool {
	spaced := t.Delimiter + " "
	if !strings.Contains(row.first, t.Delimiter) {
		return !strings.Contains(text, t.Delimiter)
	}
	_, second, _ := strings.Cut(row.first, t.Delimiter)
	return strings.Contains(text, t.Delimiter) && (strings.HasPrefix(second, " ") || strings.Count(text, t.Delimiter) > strings.Count(text, spaced))
}

// checkJoined warns of a row of several lines that would each be a row, but for two
// stray quotes. With no line between them, both must be as wide as the whole.
func (t *csvTable) checkJoined(row *csvRow, cells int) {
	whole := func(text string) bool { return strings.Count(text, t.Delimiter) == cells-1 }
	joined := row.inner > 0 && row.rowLike*4 >= row.inner*3
	if row.inner == 0 {
		joined = cells > 1 && whole(row.first) && whole(row.last) && t.looksLikeRow(row, row.last)
	}
	if joined {
		t.out.Warnf(t.out.Line, "a quote opens here and closes on line %d, so lines that look like rows were read as one cell; if the quotes are stray, remove them", row.Number)
	}
}

func (t *csvTable) afterQuote(row *csvRow) error {
	if row.Number != t.out.Line { // the lines between may be good rows, so this is not one to skip
		return t.out.Errorf("a quote opens in this row, and text follows where it closes on line %d; %s", row.Number, quoteCure)
	}
	return cmp.Or(row.bad, report.Badf("%s follows a closing quote; check --delimiter, %s", cell.Quote(row.Text), quoteCure))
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
func detectDelimiter(l *list) string {
	rows := unquotedRows(l.in.First())
	var usages []usage
	for _, r := range csvDelimiters {
		u, widths := usage{delimiter: string(r)}, map[int]int{}
		for _, row := range rows {
			if r == '\t' && strings.ContainsAny(row, ",;") {
				row = cell.Trim(row) // there it is padding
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
		l.out.Warnf(l.in.Start()[0].Number, "the rows could be split at %q or at %q, and were split at the first; choose with --delimiter",
			best.delimiter, second.delimiter)
	} else if len(rows) == 1 && best.delimiter != "," && !l.Split {
		l.out.Warnf(l.in.Start()[0].Number, "the only row was split at %q, which may be part of the word; choose with --delimiter", best.delimiter)
	}
	return best.delimiter
}

// unquotedRows joins lines into rows and drops what their quotes enclose.
func unquotedRows(lines []rows.Row) (rows []string) {
	var row []byte
	inside := false
	for _, l := range lines {
		for _, c := range []byte(l.Text) {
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
