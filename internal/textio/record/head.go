package record

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// delimiters are those that are recognised without being named.
const delimiters = ",;\t|"

// takeHead is takeCSV for the first rows, which settle the delimiter and the column. It judges by
// one row at a time, so that the sizes of reads do not matter, and a live pipe is not held up.
func (r *Reader) takeHead(data []byte, start int) (size int, err error) {
	size = r.Splitter().End(data[start:], 0) + start
	if size < start {
		if !r.ended {
			return 0, nil
		}
		size = len(data)
	}
	text := bytes.TrimRight(data[start:size], "\r\n")
	declared := bytes.Trim(text, `"`)
	switch {
	case len(bytes.Trim(text, " ")) == 0:
		r.addRecord(size, 1, r.fields.Header)
		return size, nil
	case r.line == 1+int64(r.fields.SkipLines) && len(declared) == len("sep=,") && bytes.EqualFold(declared[:4], []byte("sep=")): // as spreadsheets write it
		r.fields.Delimiter = cmp.Or(r.fields.Delimiter, string(declared[4:]))
		if err := checkDelimiter(r.fields.Delimiter); err != nil {
			return 0, err
		}
		r.addRecord(size, 1, true)
		return size, nil
	}

	delimiter := r.fields.Delimiter
	if r.doubts.detected = delimiter == ""; r.doubts.detected {
		if delimiter, err = detectDelimiter(text); err != nil {
			return 0, err
		}
	}
	if err := r.row.split(data, start, cmp.Or(delimiter, ",")[0], nil, r.ended); err != nil || r.row.size == 0 {
		return 0, err
	}
	if r.doubts.first = r.names(data); r.fields.Header {
		if err := r.findColumns(r.doubts.first); err != nil {
			return 0, err
		}
	}
	// A row of one cell, such as a title, says nothing of how a later column is set off.
	last := r.columns[len(r.columns)-1]
	if r.settled = delimiter != "" || last.number == 1; r.settled {
		r.fields.Delimiter = cmp.Or(delimiter, ",")
	}
	if !r.fields.Header {
		return r.takeRow(data, start, cmp.Or(delimiter, ","))
	}
	if last.number > r.row.width {
		return 0, fmt.Errorf("the header ends before column %d; it is %.80q. %s", last.number, text, r.columnCure(last))
	}
	r.fields.Header = false
	r.watchRow(data, true)
	r.addRecord(r.row.size, r.row.lines, true)
	return r.row.size, nil
}

// detectDelimiter returns the delimiter that a row holds, or "" if it holds none. One before a
// space is more likely prose, and counts only if all are. It never chooses between two, since
// with the wrong one a field would go unsearched, and unredacted, in silence.
func detectDelimiter(row []byte) (string, error) {
	var tight, spaced [256]bool // outside quotes
	quoted := false
	for i, c := range row {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case at(row, i+1) == ' ':
			spaced[c] = true
		default:
			tight[c] = true
		}
	}
	var found, inProse []string
	for delimiter := range strings.SplitSeq(delimiters, "") {
		if tight[delimiter[0]] {
			found = append(found, delimiter)
		} else if spaced[delimiter[0]] {
			inProse = append(inProse, delimiter)
		}
	}
	if found == nil {
		found = inProse
	}
	if len(found) > 1 {
		return "", fmt.Errorf("the row could be split at %q or at %q; choose with --delimiter, or give --skip-lines if it is a title", found[0], found[1])
	}
	return cmp.Or(found...), nil
}

// findColumns gives the columns that were named their numbers.
func (r *Reader) findColumns(header []string) (err error) {
	for i, c := range r.columns {
		if c.number == 0 {
			if r.columns[i].number, err = findColumn(header, c.label.text); err != nil {
				return err
			}
		} else if named := slices.Index(header, c.label.text) + 1; named > 0 && named != c.number && c.number <= len(header) && r.fields.Warn != nil {
			r.fields.Warn(fmt.Errorf("column %d is searched, not the one named %[1]d; for that one, give --csv-column %d", c.number, named))
		}
	}
	r.orderColumns()
	return nil
}

// orderColumns also drops a column that was named twice.
func (r *Reader) orderColumns() {
	slices.SortStableFunc(r.columns, func(a, b column) int { return cmp.Compare(a.number, b.number) })
	r.columns = slices.CompactFunc(r.columns, func(a, b column) bool { return a.number == b.number })
}

// findColumn returns the number of a column in a header. Case matters only where it tells two
// columns apart.
func findColumn(header []string, wanted string) (int, error) {
	for _, equal := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		var columns []int
		for i, name := range header {
			if equal(name, strings.TrimSpace(wanted)) {
				columns = append(columns, i+1)
			}
		}
		if len(columns) == 1 {
			return columns[0], nil
		}
		if len(columns) > 1 {
			return 0, fmt.Errorf("columns %d and %d are both named %q; give a number", columns[0], columns[1], wanted)
		}
	}
	return 0, fmt.Errorf("the header has no column named %q; it starts with %.40q. If that is a title, give --skip-lines", wanted, header[:min(len(header), 12)])
}
