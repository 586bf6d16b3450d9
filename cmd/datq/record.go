package main

import (
	"iter"
	"strconv"

	"github.com/datdict/datdict/internal/escape"
	"github.com/datdict/datdict/loader"
)

// style says how records are printed. Its methods append a field and the
// separator after it; end turns the last separator into the end of the record.
type style struct {
	json     bool
	terminal bool
}

func (s style) begin(dst []byte) []byte {
	if s.json {
		return append(dst, '{')
	}
	return dst
}

func (s style) end(dst []byte) []byte {
	if s.json {
		return append(dst[:len(dst)-1], '}', '\n')
	}
	dst[len(dst)-1] = '\n'
	return dst
}

func (s style) text(dst []byte, key string, text []byte) []byte {
	switch {
	case s.json:
		return append(escape.Member(dst, key, text), ',')
	case s.terminal:
		return append(escape.TerminalField(dst, text), '\t')
	}
	return append(escape.Field(dst, text), '\t')
}

func (s style) number(dst []byte, key string, n int64) []byte {
	return s.separator(strconv.AppendInt(s.key(dst, key), n, 10))
}

func (s style) key(dst []byte, key string) []byte {
	if s.json {
		return append(append(append(dst, '"'), key...), '"', ':')
	}
	return dst
}

func (s style) separator(dst []byte) []byte {
	if s.json {
		return append(dst, ',')
	}
	return append(dst, '\t')
}

// values appends the values of an entry: a field each, or a JSON array.
func (q *query) values(dst []byte, id int) ([]byte, error) {
	if q.json {
		return q.jsonValues(dst, id)
	}
	if !q.hasValues() {
		return dst, nil
	}
	for value, err := range q.valuesOf(id) {
		if err != nil {
			return nil, err
		}
		dst = q.text(dst, "", value)
	}
	return dst, nil
}

func (q *query) jsonValues(dst []byte, id int) ([]byte, error) {
	if !q.hasValues() {
		return append(dst, `"values":[],`...), nil
	}
	dst, exact, err := q.jsonArray(append(dst, `"values":`...), id, false)
	if err == nil && !exact {
		dst, _, err = q.jsonArray(append(dst, `"values_base64":`...), id, true)
	}
	return dst, err
}

// jsonArray appends the values of an entry, and reports whether they are exact.
func (q *query) jsonArray(dst []byte, id int, base64 bool) ([]byte, bool, error) {
	dst = append(dst, '[')
	first, allExact := len(dst), true
	for value, err := range q.valuesOf(id) {
		if err != nil {
			return nil, false, err
		}
		if len(dst) > first {
			dst = append(dst, ',')
		}
		exact := true
		if base64 {
			dst = escape.Base64(dst, value)
		} else {
			dst, exact = escape.JSON(dst, value)
		}
		allExact = allExact && exact
	}
	return append(dst, ']', ','), allExact, nil
}

// printEntry prints the record of an entry.
func (q *query) printEntry(e loader.Entry) error { return q.endWithEntry(q.begin(q.out.Data), e) }

// endWithEntry adds an entry to the record begun in dst, and prints it.
func (q *query) endWithEntry(dst []byte, e loader.Entry) error {
	dst = q.text(dst, "word", []byte(e.Word))
	dst = q.number(dst, "id", int64(e.ID))
	if q.info.HasWeights {
		dst = q.number(dst, "weight", e.Weight)
	}
	dst, err := q.values(dst, e.ID)
	if err != nil {
		return err
	}
	return q.print(dst)
}

// printID prints the entry that has the given ID.
func (q *query) printID(id int) error {
	e, err := q.dict.Entry(id)
	if err != nil {
		return err
	}
	return q.printEntry(e)
}

// print ends the record that was appended to q.out.Data to make dst. Until
// then q.out lacks it, so an error never leaves half a record.
func (q *query) print(dst []byte) error {
	q.out.Data = q.end(dst)
	return q.out.Spill()
}

// printEach prints results, up to --limit and --top, and asks for no more.
func printEach[T any](q *query, results iter.Seq2[T, error], printOne func(T) error) error {
	limit, err := q.limit("limit", "top")
	if err != nil {
		return err
	}
	if limit == 0 {
		return foundIf(false)
	}
	var printed int64
	for result, err := range results {
		if err != nil {
			return err
		}
		if err := printOne(result); err != nil {
			return err
		}
		if printed++; printed == limit {
			break
		}
	}
	return foundIf(printed > 0)
}
