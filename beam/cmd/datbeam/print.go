package main

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	datbeam "github.com/datdict/datdict/beam"
	"github.com/datdict/datdict/internal/escape"
)

func init() {
	register.DoFn1x1[datbeam.Count, []byte](&countFn{})
	register.DoFn1x1[datbeam.Match, []byte](&matchFn{})
	register.DoFn1x1[datbeam.Line, []byte](&lineFn{})
	register.DoFn1x1[datbeam.Reject, []byte](&rejectFn{})
	register.DoFn3x0[string, int64, func([]byte)](&totalFn{})
	register.Emitter1[[]byte]()
	register.Function1x2(fileOfLine)
	register.Function1x2(fileOfMatch)
	register.Function1x2(noneIn)
}

// style says how results are printed. The tests hold every line to datq's.
type style struct {
	JSON                    bool
	Names, Numbers, Offsets bool // what starts a line
}

// number appends some text and then a number.
func number(dst []byte, before string, n int64) []byte {
	return strconv.AppendInt(append(dst, before...), n, 10)
}

// member appends a comma or a brace, and then a JSON member.
func member(dst []byte, before byte, key string, text []byte) []byte {
	return escape.Member(append(dst, before), key, text)
}

// fileColumn appends what starts a line of scan's output.
func (s style) fileColumn(dst []byte, file string) []byte {
	switch {
	case s.JSON:
		return member(dst, '{', "file", []byte(file))
	case s.Names:
		return append(escape.Field(dst, []byte(file)), '\t')
	}
	return dst
}

// grepLine returns a line as grep prints it.
func (s style) grepLine(l datbeam.Line) []byte {
	dst := make([]byte, 0, len(l.File)+len(l.Text)+24)
	if s.Names {
		dst = append(append(dst, l.File...), ':')
	}
	if s.Numbers {
		dst = append(number(dst, "", l.Number), ':')
	}
	if s.Offsets {
		dst = append(number(dst, "", l.Offset), ':')
	}
	return append(append(dst, l.Text...), '\n')
}

type countFn struct{ Style style }

func (f *countFn) ProcessElement(c datbeam.Count) []byte {
	if f.Style.JSON {
		dst := member(number(nil, `{"count":`, c.Count), ',', "word", c.Word)
		return append(number(dst, `,"id":`, int64(c.ID)), "}\n"...)
	}
	return append(escape.Field(append(number(nil, "", c.Count), '\t'), c.Word), '\n')
}

type matchFn struct{ Style style }

func (f *matchFn) ProcessElement(m datbeam.Match) []byte {
	dst := f.Style.fileColumn(make([]byte, 0, 64), m.File)
	if !f.Style.JSON {
		dst = number(number(dst, "", m.Start), "\t", m.End)
		dst = escape.Field(append(dst, '\t'), m.Word)
		for _, value := range m.Values {
			dst = escape.Field(append(dst, '\t'), value)
		}
		return append(dst, '\n')
	}
	dst = number(number(number(dst, `,"line":`, m.Line), `,"start":`, m.Start), `,"end":`, m.End)
	dst = member(member(number(dst, `,"id":`, int64(m.ID)), ',', "word", m.Word), ',', "text", m.Text)
	dst = array(dst, "values", m.Values, func(dst, value []byte) []byte {
		dst, _ = escape.JSON(dst, value)
		return dst
	})
	if slices.ContainsFunc(m.Values, func(value []byte) bool { return !utf8.Valid(value) }) {
		dst = array(dst, "values_base64", m.Values, escape.Base64)
	}
	return append(dst, "}\n"...)
}

// array appends a comma and a JSON member that lists values.
func array(dst []byte, key string, values [][]byte, quote func(dst, value []byte) []byte) []byte {
	dst = append(append(append(dst, `,"`...), key...), `":[`...)
	for i, value := range values {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = quote(dst, value)
	}
	return append(dst, ']')
}

type lineFn struct{ Style style }

func (f *lineFn) ProcessElement(l datbeam.Line) []byte { return f.Style.grepLine(l) }

// rejectFn prints a rejected line as grep -Hb does.
type rejectFn struct{}

func (*rejectFn) ProcessElement(r datbeam.Reject) []byte {
	return style{Names: true, Offsets: true}.grepLine(r.Line)
}

func fileOfLine(l datbeam.Line) (string, int64)   { return l.File, 1 }
func fileOfMatch(m datbeam.Match) (string, int64) { return m.File, 1 }
func noneIn(f datbeam.File) (string, int64)       { return f.URL, 0 }

// totalFn prints how many results a file has, or with List its name if it has any.
type totalFn struct {
	Style      style
	Grep, List bool
}

func (f *totalFn) ProcessElement(file string, total int64, emit func([]byte)) {
	switch {
	case f.List && total == 0:
	case f.List:
		emit([]byte(file + "\n"))
	case f.Grep:
		emit(style{Names: f.Style.Names}.grepLine(datbeam.Line{File: file, Text: number(nil, "", total)}))
	case f.Style.JSON:
		emit(append(number(f.Style.fileColumn(nil, file), `,"count":`, total), "}\n"...))
	default:
		emit(append(number(f.Style.fileColumn(nil, file), "", total), '\n'))
	}
}
