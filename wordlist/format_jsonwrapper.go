package wordlist

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

// A wrapper is a file's only object, whose members hold the list: {"words": [...]}. The
// word column names such a member, or a member of the objects in its array.

// rowOrWrapper reads the first object of a file.
func (j *jsonList) rowOrWrapper() error {
	raw, err := j.value()
	if err != nil {
		return err
	}
	number := j.out.Line
	j.peek()
	j.out.Line = number
	if !errors.Is(j.err, io.EOF) || !json.Valid(raw) {
		return j.parseRow(raw)
	}
	var lists, others []string
	named, isRow := false, false
	err = jsonCells(raw, func(name string, value []byte) error {
		switch members := firstMembers(value); {
		case name == j.WordColumn:
			named = value[0] == '[' || value[0] == '{'
			isRow = !named
		case slices.Contains(members, j.WordColumn):
			lists = append(lists, name)
		case len(members) > 0:
			others = append(others, name)
		}
		return nil
	})
	switch {
	case err != nil || isRow || !named && lists == nil:
		return j.parseRow(raw)
	case named:
		lists, j.WordColumn, j.columns[0].given = []string{j.WordColumn}, "", ""
	case others != nil:
		j.out.Warnf(number, "the objects in %s have no member %q, and were passed over; if they hold words too, compile them by themselves", cell.Quote(others[0]), j.WordColumn)
	}
	// It is scanned again, so that each row has its line.
	j.jsonScanner = jsonScanner{list: j.list, r: bufio.NewReader(bytes.NewReader(raw)), line: number}
	return j.items('}', func() error { return j.wrappedList(lists) })
}

// wrappedList reads a member of a valid wrapper, and its rows if it is one of the lists.
func (j *jsonList) wrappedList(lists []string) error {
	key, err := j.value()
	if err != nil {
		return err
	}
	name, _ := jsonText(key) // a name that is no text is none of the lists
	j.peek()
	j.skip(1) // the colon
	switch c := j.peek(); {
	case !slices.Contains(lists, name):
		_, err = j.value()
		return err
	case c == '{':
		return j.readMap()
	case c == '[':
		return j.items(']', j.row)
	}
	return j.row() // a name that is given twice
}

// firstMembers returns the names in an array's first item, if that is an object.
func firstMembers(raw []byte) (names []string) {
	var first json.RawMessage
	if raw[0] != '[' || json.NewDecoder(bytes.NewReader(raw[1:])).Decode(&first) != nil || first[0] != '{' {
		return nil
	}
	_ = jsonCells(first, func(name string, _ []byte) error { // it has just been decoded
		names = append(names, name)
		return nil
	})
	return names
}
