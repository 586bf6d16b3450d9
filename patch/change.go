package patch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/content/entries"
	"github.com/datdict/datdict/internal/trie"
)

// What starts the line of a change.
const (
	opRemove = '-'
	opAdd    = '+'
	opChange = '~'
)

// What starts each field after the word, and what stands between the old ones and the new.
const (
	markWeight    = '#'
	markCondition = '?'
	markValue     = '='
	arrow         = "->"
)

func isMark(c byte) bool { return c == markWeight || c == markCondition || c == markValue }

// change is one line about an entry.
type change struct {
	op       byte
	word     []byte
	old, new parts
}

// parts are some of what an entry holds beside its word.
type parts struct {
	hasWeight, hasCondition, hasValues bool

	weight    int64
	condition format.Condition
	values    [][]byte
}

// partsOf returns the parts of e in which it differs from other.
func partsOf(e, other *entries.Entry) parts {
	return parts{
		hasWeight: e.Weight != other.Weight, hasCondition: e.Condition != other.Condition, hasValues: !slices.EqualFunc(e.Values, other.Values, bytes.Equal),
		weight: e.Weight, condition: e.Condition, values: e.Values,
	}
}

func (p parts) any() bool { return p.hasWeight || p.hasCondition || p.hasValues }

// heldBy reports whether e has these parts. Its time does not depend on e's other parts.
func (p parts) heldBy(e *entries.Entry) bool {
	return (!p.hasWeight || p.weight == e.Weight) && (!p.hasCondition || p.condition == e.Condition) &&
		(!p.hasValues || slices.EqualFunc(p.values, e.Values, bytes.Equal))
}

// put returns e with these parts in place of its own.
func (p parts) put(e entries.Entry) *entries.Entry {
	if p.hasWeight {
		e.Weight = p.weight
	}
	if p.hasCondition {
		e.Condition = p.condition
	}
	if p.hasValues {
		e.Values = p.values
	}
	return &e
}

var conditionNames = map[format.Condition]string{0: "anywhere", format.WordEdge: "edge", format.WordEnd: "end", format.WordStart: "start", format.WholeWord: "whole"}

const capitalsSuffix = ",capitals"

func (c *change) appendTo(dst []byte) []byte {
	dst = c.old.appendTo(appendField(append(dst, c.op, ' '), c.word))
	if c.op == opChange {
		dst = append(dst, "\t"+arrow...)
	}
	return c.new.appendTo(dst)
}

func (p parts) appendTo(dst []byte) []byte {
	if p.hasWeight {
		dst = strconv.AppendInt(append(dst, '\t', markWeight), p.weight, 10)
	}
	if p.hasCondition {
		if dst = append(append(dst, '\t', markCondition), conditionNames[p.condition&^format.Capitals]...); p.condition&format.Capitals != 0 {
			dst = append(dst, capitalsSuffix...)
		}
	}
	if !p.hasValues {
		return dst
	}
	if len(p.values) == 0 {
		return append(dst, '\t', markValue)
	}
	for _, value := range p.values {
		dst = appendField(append(dst, '\t', markValue), value)
	}
	return dst
}

// checkWord refuses a change in whose word some white space is more likely a slip than a part
// of the word. Only in a patch that may be written by hand is more than the ASCII space suspect.
func checkWord(line string, byHand bool) error {
	word, _, _ := strings.Cut(strings.TrimLeft(line[1:], spaces+"\t"), "\t")
	word = strings.TrimRight(word, spaces)
	for at, char := range word {
		if char != ' ' && (!byHand || !unicode.IsSpace(char)) {
			continue
		}
		switch rest := word[at+utf8.RuneLen(char):]; {
		case at == 0 || rest == "":
			return fmt.Errorf("the word starts or ends with %U; remove that, or if it is part of the word write it as %s", char, appendField(nil, []byte(string(char))))
		case isMark(rest[0]):
			return fmt.Errorf("put a tab before %.20q, or if it is part of the word write the space as %s", rest, appendField(nil, []byte(string(char))))
		}
	}
	return nil
}

// parseChange reads a line that starts with an operation.
func parseChange(ctx context.Context, line string) (c change, err error) {
	fields := splitFields(line[1:])
	if c.op = line[0]; len(fields) == 0 {
		return c, errors.New(`the word is missing; if it is a space, write \x20 or \u3000`)
	}
	word, fields := fields[0], fields[1:]
	var old []string
	if at := slices.Index(fields, arrow); c.op == opRemove {
		old, fields = fields, nil
	} else if c.op == opChange && at >= 0 {
		old, fields = fields[:at], fields[at+1:]
	}
	if c.op == opChange && len(fields) == 0 {
		return c, errors.New("it changes nothing; after a tab, give #WEIGHT, ?CONDITION or =VALUE")
	}
	if c.word, err = parseField(word); err != nil {
		return c, err
	}
	if err := c.old.parse(ctx, old); err != nil {
		return c, err
	}
	return c, c.new.parse(ctx, fields)
}

func (p *parts) parse(ctx context.Context, fields []string) (err error) {
	p.values = make([][]byte, 0, len(fields))
	for i, field := range fields {
		if i%trie.ReportEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		switch mark, text := field[0], field[1:]; {
		case mark == markValue:
			var value []byte
			if value, err = parseField(text); len(value) > 0 { // an empty value is none
				p.values = append(p.values, value)
			}
			p.hasValues = true
		case mark == markWeight && !p.hasWeight:
			p.hasWeight = true
			if p.weight, err = strconv.ParseInt(text, 10, 64); err != nil {
				err = fmt.Errorf("the weight %.40q is no whole number of 64 bits", text)
			}
		case mark == markCondition && !p.hasCondition:
			p.hasCondition = true
			p.condition, err = parseCondition(text)
		default:
			err = fmt.Errorf("%.40q is out of place; after the word come one #WEIGHT, one ?CONDITION and each =VALUE", field)
		}
		if err != nil {
			return err
		}
	}
	p.values = entries.Distinct(p.values)
	return nil
}

func parseCondition(text string) (format.Condition, error) {
	name, inCapitals := strings.CutSuffix(text, capitalsSuffix)
	for c, its := range conditionNames {
		if its == name && inCapitals {
			return c | format.Capitals, nil
		} else if its == name {
			return c, nil
		}
	}
	return 0, fmt.Errorf("%.40q is no condition; give whole, start, end, edge or anywhere, and perhaps %s", text, capitalsSuffix)
}
