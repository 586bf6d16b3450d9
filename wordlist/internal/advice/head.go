package advice

import (
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

// This file holds the checks on a table's first rows.

func countHeadings(cells []string) int {
	return len(cells) - len(slices.DeleteFunc(slices.Clone(cells), cell.IsHeading))
}

// titleOrHeader finds titles and a header that were read as entries.
func titleOrHeader(t *Trial) *Finding {
	if len(t.Rows) < 2 || t.given("split", "pattern") {
		return nil
	}
	var cells [][]string
	for _, r := range t.Rows[:min(len(t.Rows), 64)] {
		cells = append(cells, t.cells(r.Text))
	}
	for i := 1; i < min(len(cells)-1, 8) && t.Format != "fields"; i++ {
		gap := t.Rows[i].Number > t.Rows[i-1].Number+1
		headed := len(cells[i]) > 1 && countHeadings(cells[0]) < 2 && t.isHeader(cells[i], cells[i+1:]) &&
			(len(cells[i]) > len(cells[0]) || gap || countHeadings(cells[i]) == len(cells[i]) && cell.IsWordHeading(cells[i][0]))
		// Lone phrases above a table are ordinary in the lines format, so there it takes more.
		phrases := !slices.ContainsFunc(cells[:i], func(row []string) bool { return len(row) > 1 || !strings.Contains(row[0], " ") })
		body, wide := len(cells)-i, len(slices.DeleteFunc(slices.Clone(cells[i:]), func(row []string) bool { return len(row) < 2 }))
		if headed || phrases && (gap && 2*wide > body || wide == body && (t.Format == "csv" || wide >= 8)) {
			return found(t.Rows[0], "%s looks like a title above the table", flag("skip-lines", strconv.FormatInt(t.Rows[i].Number-1, 10)))
		}
	}
	if !t.Headed && !t.given("header") && t.isHeader(cells[0], cells[1:]) {
		return found(t.Rows[0], "%s looks like a header, but was read as a row", flag("header", ""))
	}
	return nil
}

// isHeader reports whether a row names the columns of those below it.
func (t *Trial) isHeader(head []string, body [][]string) bool {
	n := countHeadings(head)
	switch {
	case t.Format == "fields":
		return n >= 2 && !t.Selection && !slices.ContainsFunc(head, cell.IsNumeric)
	case t.Keys != "words" && (len(head) == 1 || slices.ContainsFunc(head, isKey)):
		return false
	case n >= 2 && 2*n >= len(head), cell.IsWordHeading(head[0]) && (t.Format == "csv" || len(head) == 1 && head[0] != strings.ToLower(head[0])):
		return true
	}
	// Otherwise it takes a column of numbers, or of rules, below something else.
	for i, name := range head {
		unlike := func(row []string) bool {
			return i >= len(row) || !cell.IsNumeric(row[i]) && (t.Keys == "words" || !isKey(row[i]))
		}
		if len(head) > 1 && name != "" && !cell.IsNumeric(name) && !slices.ContainsFunc(body, unlike) && (len(body) >= 2 || n > 0 || t.Keys != "words") {
			return true
		}
	}
	return false
}
