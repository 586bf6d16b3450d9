package record

import (
	"bytes"
	"cmp"
	"fmt"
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
		r.addRecord(size, 1, r.field.Header)
		return size, nil
	case r.line == 1 && len(declared) == len("sep=,") && bytes.EqualFold(declared[:4], []byte("sep=")): // as spreadsheets write it
		r.field.Delimiter = cmp.Or(r.field.Delimiter, string(declared[4:]))
		if err := checkDelimiter(r.field.Delimiter); err != nil {
			return 0, err
		}
		r.addRecord(size, 1, true)
		return size, nil
	}

	var outside []byte // of quotes
	for i, part := range bytes.Split(text, []byte{'"'}) {
		if i%2 == 0 {
			outside = append(append(outside, part...), '"')
		}
	}
	delimiter := r.field.Delimiter
	if delimiter == "" {
		if delimiter, err = detectDelimiter(outside); err != nil {
			return 0, err
		}
	}
	if err := r.row.split(data, start, cmp.Or(delimiter, ",")[0], r.ended); err != nil || r.row.size == 0 {
		return 0, err
	}
	if r.column == 0 {
		if r.column, err = r.findColumn(data); err != nil {
			return 0, err
		}
	}
	// A row of one cell, such as a title, says nothing of how a later column is set off.
	if r.settled = delimiter != "" || r.column == 1; r.settled {
		r.field.Delimiter = cmp.Or(delimiter, ",")
	}
	if !r.field.Header {
		r.addRow(data)
		return r.row.size, nil
	}
	if r.column > len(r.row.cells) {
		return 0, fmt.Errorf("the header ends before column %d; it is %.80q", r.column, text)
	}
	r.field.Header = false
	r.addRecord(r.row.size, r.row.lines, true)
	return r.row.size, nil
}

// detectDelimiter returns the delimiter that a row holds, or "" if it holds none. One before a
// space is more likely prose, and counts only if all are. It never chooses between two, since
// with the wrong one a field would go unsearched, and unredacted, in silence.
func detectDelimiter(row []byte) (string, error) {
	var found, inProse []string
	for delimiter := range strings.SplitSeq(delimiters, "") {
		if n := bytes.Count(row, []byte(delimiter)); n > bytes.Count(row, []byte(delimiter+" ")) {
			found = append(found, delimiter)
		} else if n > 0 {
			inProse = append(inProse, delimiter)
		}
	}
	if found == nil {
		found = inProse
	}
	if len(found) > 1 {
		return "", fmt.Errorf("the row could be split at %q or at %q; choose with --delimiter", found[0], found[1])
	}
	return cmp.Or(found...), nil
}

// findColumn returns the number of the named column in the header that was just split. Case
// matters only where it tells two columns apart.
func (r *Reader) findColumn(data []byte) (int, error) {
	var names []string
	for _, c := range r.row.cells {
		names = append(names, strings.TrimSpace(string(c.text(data, &r.room))))
	}
	for _, equal := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		var columns []int
		for i, name := range names {
			if equal(name, strings.TrimSpace(r.field.Column)) {
				columns = append(columns, i+1)
			}
		}
		if len(columns) == 1 {
			return columns[0], nil
		}
		if len(columns) > 1 {
			return 0, fmt.Errorf("columns %d and %d are both named %q; give a number", columns[0], columns[1], r.field.Column)
		}
	}
	return 0, fmt.Errorf("the header has no column named %q; it starts with %.40q", r.field.Column, names[:min(len(names), 12)])
}
