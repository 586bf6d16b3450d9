package record

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// doubts watches the first records for signs that a field is not the one meant. A redaction would
// then leave the text as it is, in silence.
type doubts struct {
	seen    []bool // by member or column: some record has it. It is nil when nothing is watched.
	records int    // that are neither blank nor headers

	rows      int      // likewise, but with a header
	widest    int      // the most cells in a row
	first     []string // the cells of the row that settled the delimiter
	width     int      // their number
	detected  bool     // that row chose the delimiter
	misjudged string   // the delimiter that the next row has in its place
}

// maxNames is the most cells of a first row that are looked at.
const maxNames = 1 << 18

// watchRow takes a row of CSV that was just split.
func (r *Reader) watchRow(data []byte, header bool) {
	d, text := &r.doubts, data[:r.row.size]
	if d.seen == nil || len(bytes.Trim(text, " \r\n")) == 0 {
		return
	}
	if d.widest = max(d.widest, r.row.width); !header {
		d.records++
		for i, c := range r.columns {
			d.seen[i] = d.seen[i] || c.number <= r.row.width
		}
	}
	if !r.settled {
		return
	}
	if d.rows++; d.rows == 1 {
		d.width = r.row.width
	} else if d.rows == 2 && d.detected && r.row.width != d.width {
		if other, _ := detectDelimiter(text); other != r.fields.Delimiter {
			d.misjudged = other
		}
	}
}

// raiseDoubts gives its warnings and ends the watch, once there are records to judge by.
func (r *Reader) raiseDoubts() {
	d := &r.doubts
	if r.err == nil && (d.records == 0 || r.fields.JSON == nil && d.rows < 2 && (d.detected || !r.settled)) {
		return
	}
	seen := d.seen
	if d.seen = nil; d.records == 0 {
		return
	}
	if d.misjudged != "" {
		r.fields.Warn(fmt.Errorf("rows are split at %q, as the first one is, but the next has %q; if the first is a title, give --skip-lines %d, and otherwise --delimiter",
			r.fields.Delimiter, d.misjudged, r.fields.SkipLines+1))
		return
	}
	for i, name := range r.fields.JSON {
		if !seen[i] {
			r.fields.Warn(fmt.Errorf("none of the first records has a string at %q, so nothing there can match; check --json-field", name))
		}
	}
	for i, c := range r.columns {
		if !seen[i] {
			r.fields.Warn(fmt.Errorf("none of the first rows has a column %d, so nothing there can match; the widest has %d. %s", c.number, d.widest, r.columnCure(c)))
		}
	}
}

// columnCure says what to try if the rows are too short for a column.
func (r *Reader) columnCure(c column) string {
	if i := slices.Index(r.doubts.first, strconv.Itoa(c.number)); i >= 0 {
		return fmt.Sprintf("For the column named %d, give --csv-column %d --header", c.number, i+1)
	}
	return "Check --csv-column and --delimiter, or give --skip-lines if a title comes first"
}

// names returns the cells of the row that was just split with all of them.
func (r *Reader) names(data []byte) (names []string) {
	for _, c := range r.row.cells {
		if c.end-c.start > readSize { // too long for a name
			c.end, c.doubled = c.start, false
		}
		names = append(names, strings.TrimSpace(string(c.text(data, &r.room))))
	}
	return names
}
