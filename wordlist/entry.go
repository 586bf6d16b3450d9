package wordlist

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
)

// emit adds the current row's entry.
func (p *parser) emit(word, value, weight string) error {
	return p.emitAll(word, p.valuesOf(value), weight)
}

// valuesOf returns a value as an entry's values. An empty one is none.
func (p *parser) valuesOf(value string) []string {
	if value == "" {
		return nil
	}
	p.values[0] = value
	return p.values[:]
}

func (p *parser) emitAll(word string, values []string, weight string) (err error) {
	if p.Strip != "" {
		word = p.strip(word)
	}
	switch {
	case word == "":
		return badRow("the word is empty, but the row is not; mend it")
	case len(word) > format.MaxWordLen:
		return badRowf("the word has %s, and the limit is 65,535; put one word on each line", count(int64(len(word)), "byte"))
	case p.Keys != builder.Words:
		if word, err = p.checkRule(word); err != nil {
			return err
		}
	case word[0] == '#' && isSpreadsheetError(word):
		p.warnf(p.number, "%s is a spreadsheet's error value, but was read as a word; mend the cell, or remove the row", quote(word))
	case word[0] >= utf8.RuneSelf || word[len(word)-1] >= utf8.RuneSelf:
		p.checkEdges(word)
	}
	e := builder.Entry{Word: word, Values: values, HasWeight: weight != ""}
	if e.HasWeight {
		if e.Weight, err = p.weigh(weight); err != nil {
			return err
		}
	}
	return p.deliver(e)
}

// strip drops Strip's characters from the ends of a word, unless that leaves nothing.
func (p *parser) strip(word string) string { return cmp.Or(p.trim(strings.Trim(word, p.Strip)), word) }

// withExtent completes an address with the end of its range or with its mask, if the row
// has either.
func withExtent(word, end, mask string) string {
	switch {
	case end != "":
		return word + "-" + end
	case mask != "":
		if length, ok := parseWeight(mask); ok { // a spreadsheet may write 24.0
			mask = strconv.FormatInt(length, 10)
		}
		return word + "/" + strings.TrimPrefix(mask, "/")
	}
	return word
}

// deliver adds an entry that has been checked.
func (p *parser) deliver(e builder.Entry) error {
	if p.RowNumbers {
		p.numbered = append(append(p.numbered[:0], strconv.FormatInt(p.row, 10)), e.Values...)
		e.Values = p.numbered
	}
	p.taken++
	return p.add(e)
}

// wideSpace is the ideographic space, which a Chinese or Japanese keyboard types.
const wideSpace = "\u3000"

// trim drops the spaces around a cell, unless NoTrim keeps them. A wide space that
// stands alone is a word.
func (p *parser) trim(s string) string {
	if s == "" || s[0] != ' ' && s[0] != wideSpace[0] && s[len(s)-1] != ' ' && s[len(s)-1] != wideSpace[2] {
		return s
	}
	return p.trimSlowly(s)
}

func (p *parser) trimSlowly(s string) string {
	if p.NoTrim {
		return s
	}
	if s[0] == ' ' || s[len(s)-1] == ' ' {
		s = strings.Trim(s, " ")
	}
	if (strings.HasPrefix(s, wideSpace) || strings.HasSuffix(s, wideSpace)) && s != wideSpace && !p.binary {
		return strings.Trim(s, " "+wideSpace)
	}
	return s
}

func trimBlanks(s string) string { return strings.Trim(s, " \t") }
