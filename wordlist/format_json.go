package wordlist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// jsonList reads a stream of JSON values. An array is a list of rows, and an
// object maps words to values, unless the column flags make them rows themselves,
// as in JSON Lines.
type jsonList struct {
	jsonScanner
	columns  [columnCount]column
	rest     rest
	values   [1]string
	maps     int    // outermost objects so far
	firstKey string // of the first of them
	arrays   int    // outermost arrays so far
}

// jsonRow holds the cells of a row as JSON.
type jsonRow struct {
	chosen [columnCount][]byte // as the columns are ordered
	other  []byte              // the first of the other cells
	others int
	listed bool // the word is one of an array's
}

// errUnnamed ends the reading of objects whose word no flag names.
var errUnnamed = errors.New("the rows are objects")

var startsAsJSON = cell.Matcher(`^\s*[\[{][\[{\s]*"[^"]*"`)

func isJSON(first []rows.Row) bool {
	return strings.IndexAny(cell.Trim(first[0].Text), "[{") == 0 && startsAsJSON(rows.Join(first))
}

func readJSON(l *list) error {
	if l.Filter {
		l.Header, l.SkipLines, l.ValueColumn, l.WeightColumn = false, 0, noColumn, ""
	} else if l.Delimiter != "" || l.Split || l.Footer || isRange(l.WordColumn) {
		return fmt.Errorf("%s: the json format has no delimiter, footer or range of columns; drop the flag, or give --format lines or csv", l.out.Name)
	}
	j := &jsonList{jsonScanner: jsonScanner{list: l, r: l.in.Stream(), line: 1}, columns: l.columns(), rest: rest{separator: ",", quotes: true}}
	_, err := strconv.Atoi(l.WordColumn)
	numbered := err == nil
	for c := j.peek(); j.err == nil; c = j.peek() {
		switch {
		case c == '[' && (!numbered || j.holdsRows()):
			if j.arrays++; j.arrays == 2 {
				l.out.Warnf(l.out.Line, "each item of each array was read as a word; if an array is one row, give --word-column 1")
			}
			err = j.items(']', j.row)
		case c == '{' && (l.WordColumn == "" || numbered):
			err = j.readMap()
		case c == '{' && j.out.Row == 0:
			err = j.rowOrWrapper()
		default:
			err = j.row()
		}
		if err != nil {
			return err
		}
	}
	if !errors.Is(j.err, io.EOF) {
		return report.FileError(l.out.Name, j.err)
	}
	for _, c := range j.columns[1:] {
		if c.given != "" && c.given != noColumn && !c.seen && l.out.Taken > 0 {
			return fmt.Errorf("%s: no row has a member %q; check %s", l.out.Name, c.given, c.flag)
		}
	}
	return nil
}

// holdsRows reports whether the array that is next starts with an array or an object.
func (j *jsonList) holdsRows() bool {
	next, _ := j.r.Peek(256) // the next read repeats any error
	next = bytes.TrimLeft(next[1:], " \t\r\n")
	return len(next) == 0 || next[0] == '[' || next[0] == '{' || j.Filter && j.WordColumn == "1"
}

// row reads a word, or an array or object of cells.
func (j *jsonList) row() error {
	raw, err := j.value()
	if err != nil {
		return err
	}
	return j.parseRow(raw)
}

func (j *jsonList) parseRow(raw []byte) (err error) {
	if j.Header && raw[0] == '[' {
		j.Header = false
		return nil
	}
	var r jsonRow
	j.rest.reset()
	switch err = j.check(raw); {
	case err != nil:
	case raw[0] != '[' && raw[0] != '{':
		r.chosen[0] = raw
	default:
		n := 0
		err = jsonCells(raw, func(name string, value []byte) error {
			if n++; raw[0] == '[' {
				name = strconv.Itoa(n)
			}
			return j.place(&r, name, value)
		})
		if err == nil && r.chosen[0] == nil && n > 0 {
			if j.WordColumn == "" {
				return errUnnamed
			}
			err = report.Badf("the row has no member %q; check --word-column", j.WordColumn)
		}
	}
	return j.finish(&r, err)
}

// readMap reads an object whose members are rows of two columns. The members of a
// value that is an object are columns too.
func (j *jsonList) readMap() error {
	j.maps++
	var key []byte
	members, repeats := 0, false
	err := j.items('}', func() error {
		if j.peek() != '"' {
			return j.unexpected("a member's name in quotes")
		}
		raw, err := j.value()
		if err != nil {
			return err
		}
		key = append(key[:0], raw...)
		number, name := j.out.Line, string(key[1:len(key)-1])
		if j.peek() != ':' {
			return j.unexpected("a colon")
		}
		j.skip(1)
		if raw, err = j.value(); err != nil {
			return err
		}
		if j.out.Line, members = number, members+1; members == 1 {
			repeats, j.firstKey = j.maps == 2 && name == j.firstKey, name
		}
		r, err := j.member(key, raw)
		return j.finish(&r, err)
	})
	plain := j.WordColumn+j.WeightColumn == "" && (j.ValueColumn == "" || j.Filter)
	if err == nil && plain && repeats && (members > 1 || cell.IsHeading(j.firstKey)) {
		return errUnnamed
	}
	return err
}

func (j *jsonList) member(key, value []byte) (r jsonRow, err error) {
	j.rest.reset()
	if err := cmp.Or(j.check(key), j.check(value)); err != nil {
		return r, err
	}
	if err := j.place(&r, "1", key); err != nil {
		return r, err
	}
	if value[0] == '{' && slices.ContainsFunc(j.columns[1:], func(c column) bool { return c.given != "" && c.given != noColumn && !cell.IsDigits(c.given) }) {
		return r, jsonCells(value, func(name string, value []byte) error { return j.place(&r, name, value) })
	}
	return r, j.place(&r, "2", value)
}

// place files a cell under the columns that name it, or else among the others.
func (j *jsonList) place(r *jsonRow, name string, value []byte) error {
	chosen := false
	for i := range j.columns {
		if c := &j.columns[i]; name == c.given && name != "" && (i != 1 || name != noColumn) || i == 0 && c.given == "" && name == "1" {
			r.chosen[i], c.seen, chosen = value, true, true
		}
	}
	if chosen || j.ValueColumn != "" {
		return nil
	}
	if r.others++; r.others == 1 {
		r.other = value
	}
	text, err := jsonText(value)
	j.rest.add(text)
	return err
}

// finish adds a row's entry, unless reading it gave an error.
func (j *jsonList) finish(r *jsonRow, err error) error {
	if err == nil {
		err = j.addRow(r)
	}
	j.out.Row++
	if err != nil {
		return j.out.Reject(err)
	}
	return nil
}

func (j *jsonList) addRow(r *jsonRow) error {
	if w := r.chosen[0]; len(w) > 0 && w[0] == '[' && j.WordColumn != "" && !r.listed {
		r.listed = true
		return jsonCells(w, func(_ string, word []byte) error {
			r.chosen[0] = word
			return j.addRow(r)
		})
	} else if len(w) > 0 && strings.IndexByte("[{tf", w[0]) >= 0 {
		return report.Badf("the word %s is no string; check --word-column", cell.Quote(string(w)))
	}
	word, wordErr := jsonText(r.chosen[0])
	weight, weightErr := jsonText(r.chosen[2])
	end, endErr := jsonText(r.chosen[3])
	mask, maskErr := jsonText(r.chosen[4])
	word = withExtent(word, end, mask)
	if err := cmp.Or(wordErr, weightErr, endErr, maskErr); err != nil || word == "" && r.others == 0 && r.chosen[1] == nil && weight == "" {
		return err
	}
	values, value := j.values[:0], r.chosen[1]
	collect := func(_ string, raw []byte) error {
		text, err := jsonText(raw)
		if text != "" {
			values = append(values, text)
		}
		return err
	}
	if r.others == 1 {
		value = r.other
	}
	var err error
	switch {
	case r.others > 1:
		values = append(values, j.rest.String())
	case len(value) > 0 && value[0] == '[':
		err = jsonCells(value, collect)
	default:
		err = collect("", value)
	}
	if err != nil {
		return err
	}
	return j.out.AddAll(word, values, weight)
}
