// Package entries checks what a format finds in its rows, and passes it on as entries.
package entries

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// Options say what is done to every entry.
type Options struct {
	Keys               builder.Keys
	Strip              string
	NoTrim, RowNumbers bool
}

// Writer takes a format's entries, and through its log the format's warnings.
type Writer struct {
	*report.Log
	Options
	binary   bool // the words are raw bytes
	add      func(builder.Entry) error
	value    [1]string
	numbered []string // a row's number and its values
}

// NewWriter returns a writer that passes each entry to add.
func NewWriter(log *report.Log, binary bool, add func(builder.Entry) error) *Writer {
	return &Writer{Log: log, binary: binary, add: add}
}

// Add adds the current row's entry. Its value and its weight may be empty.
func (w *Writer) Add(word, value, weight string) error {
	return w.AddAll(word, w.Values(value), weight)
}

// Values returns a value as an entry's values, until the next call. An empty one is none.
func (w *Writer) Values(value string) []string {
	if value == "" {
		return nil
	}
	w.value[0] = value
	return w.value[:]
}

// AddAll is like Add for any number of values.
func (w *Writer) AddAll(word string, values []string, weight string) (err error) {
	if w.Strip != "" {
		word = w.Stripped(word)
	}
	switch {
	case word == "":
		return report.Badf("the word is empty, but the row is not; mend it")
	case len(word) > format.MaxWordLen:
		return report.Badf("the word has %s, and the limit is 65,535; put one word on each line", report.Count(int64(len(word)), "byte"))
	case w.Keys != builder.Words:
		if word, err = w.CheckRule(word); err != nil {
			return err
		}
	case word[0] == '#' && cell.IsSpreadsheetError(word):
		w.Warnf(w.Line, "%s is a spreadsheet's error value, but was read as a word; mend the cell, or remove the row", cell.Quote(word))
	case word[0] >= utf8.RuneSelf || word[len(word)-1] >= utf8.RuneSelf:
		w.checkEdges(word)
	}
	var n int64
	if weight != "" {
		if n, err = w.weigh(weight); err != nil {
			return err
		}
	}
	return w.Deliver(word, values, n, weight != "")
}

// Stripped drops Strip's characters from the ends of a word, unless that leaves nothing.
func (w *Writer) Stripped(word string) string {
	return cmp.Or(w.Trim(strings.Trim(word, w.Strip)), word)
}

// Deliver adds an entry that has been checked.
func (w *Writer) Deliver(word string, values []string, weight int64, hasWeight bool) error {
	if w.RowNumbers {
		w.numbered = append(append(w.numbered[:0], strconv.FormatInt(w.Row, 10)), values...)
		values = w.numbered
	}
	w.Taken++
	return w.add(builder.Entry{Word: word, Values: values, Weight: weight, HasWeight: hasWeight})
}

// Trim drops the spaces around a cell, unless NoTrim keeps them. A wide space that
// stands alone is a word.
func (w *Writer) Trim(s string) string {
	if s == "" || s[0] != ' ' && s[0] != cell.WideSpace[0] && s[len(s)-1] != ' ' && s[len(s)-1] != cell.WideSpace[2] {
		return s
	}
	return w.trimSlowly(s)
}

func (w *Writer) trimSlowly(s string) string {
	if w.NoTrim {
		return s
	}
	if s[0] == ' ' || s[len(s)-1] == ' ' {
		s = strings.Trim(s, " ")
	}
	if (strings.HasPrefix(s, cell.WideSpace) || strings.HasSuffix(s, cell.WideSpace)) && s != cell.WideSpace && !w.binary {
		return strings.Trim(s, " "+cell.WideSpace)
	}
	return s
}

// weigh reads the current row's weight.
func (w *Writer) weigh(s string) (int64, error) {
	n, ok := cell.ParseWeight(s)
	if !ok {
		return 0, report.Badf("the weight %s is not a whole number of 64 bits; write plain digits", cell.Quote(s))
	}
	if strings.HasSuffix(s, ".000") && n != 0 && -1000 < n && n < 1000 {
		w.Warnf(w.Line, "the weight %s was read as %d; if its point marks thousands, write plain digits", cell.Quote(s), n)
	}
	return n, nil
}

// checkEdges warns of padding that cannot be seen and is not trimmed.
func (w *Writer) checkEdges(word string) {
	if last := word[len(word)-1]; word[0] != 0xc2 && word[0] != 0xe2 && last != 0xa0 && last != 0x8b {
		return
	}
	for _, pad := range []string{"\u00a0", "\u200b"} {
		if word != pad && (strings.HasPrefix(word, pad) || strings.HasSuffix(word, pad)) && !w.NoTrim && !w.binary {
			w.Warnf(w.Line, "%s starts or ends with a no-break or zero-width space, which was kept; remove it, or confirm it with --no-trim", cell.Quote(word))
		}
	}
}

// CheckRule returns a rule as the builder should get it, or what is wrong with it.
func (w *Writer) CheckRule(rule string) (string, error) {
	if w.Keys == builder.Domains {
		if _, _, err := domainrule.Parse(rule); err != nil {
			return "", report.Badf("%s %v; mend it, or check --format and --keys", cell.Quote(rule), err)
		}
		return rule, nil
	}
	r, cleared, err := route.ParseRule(rule)
	first, _, _ := strings.Cut(rule, ",")
	switch {
	case err == nil:
	case strings.HasPrefix(rule, "@@"):
		return "", report.Badf("%s is an exception, which only names can have; subtract addresses with --exclude", cell.Quote(rule))
	case cell.IsDigits(first):
		return "", report.Badf("%s %v; for a table of ranges give --format csv --end-column 2", cell.Quote(rule), err)
	default:
		return "", report.Badf("%s %v; mend it, or check --format, --delimiter and --keys", cell.Quote(rule), err)
	}
	if cleared {
		for n := range r.Networks() {
			w.Warnf(w.Line, "%s has host bits, so it is read as %s; any later such row is cleared too", cell.Quote(rule), n.Prefix())
			return n.Prefix().String(), nil
		}
	}
	return rule, nil
}
