package wordlist

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// jsonScanner cuts a stream of JSON into values, which encoding/json then checks
// and decodes. Unlike its Decoder, it bounds a value and counts lines.
type jsonScanner struct {
	*list
	r    *bufio.Reader
	line int64
	raw  []byte
	err  error // that ended the stream
}

// peek returns the next byte that is no space, mark or comment, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for {
		next, err := s.r.Peek(1)
		if s.err = err; err != nil {
			return 0
		}
		switch c := next[0]; {
		case s.line <= int64(s.SkipLines) || s.atComment():
			for _, err = s.r.ReadSlice('\n'); errors.Is(err, bufio.ErrBufferFull); {
				_, err = s.r.ReadSlice('\n')
			}
			s.line++
		case c == '\n':
			s.line++
			s.skip(1)
		case c == ' ' || c == '\t' || c == '\r' || c == '\x1a':
			s.skip(1)
		case c == 0xef && s.at("\ufeff"):
			s.skip(len("\ufeff"))
		default:
			s.out.Line = s.line
			return c
		}
	}
}

func (s *jsonScanner) skip(n int) { _, _ = s.r.Discard(n) } // they are buffered

func (s *jsonScanner) at(prefix string) bool {
	next, _ := s.r.Peek(len(prefix)) // the next read repeats any error
	return string(next) == prefix
}

func (s *jsonScanner) atComment() bool {
	for _, prefix := range s.Comments {
		if prefix != "" && s.at(prefix) {
			return true
		}
	}
	return false
}

// value returns the next value, which is valid until the next call.
func (s *jsonScanner) value() ([]byte, error) {
	if s.peek(); s.err != nil {
		return nil, s.unexpected("a value")
	}
	s.raw = s.raw[:0]
	depth, quoted, escaped := 0, false, false
	for whole := false; !whole; {
		c, err := s.r.ReadByte()
		if s.err = err; err != nil && (quoted || depth > 0 || !errors.Is(err, io.EOF)) {
			return nil, s.unexpected("the end of this value")
		}
		if err != nil {
			break
		}
		if !quoted && depth == 0 && strings.IndexByte(",:]} \t\r\n", c) >= 0 {
			_ = s.r.UnreadByte() // it was just read
			break
		}
		if s.raw = append(s.raw, c); len(s.raw) > textio.MaxLine {
			return nil, s.out.Errorf("the row is longer than the limit of 16 MiB; the rows must be the outermost array's or object's own")
		}
		switch {
		case c == '\n' && quoted:
			return nil, s.syntaxError("a string does not close on its line")
		case c == '\n':
			s.line++
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
			whole = !quoted && depth == 0
		case quoted:
			escaped = c == '\\'
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
			whole = depth == 0
		}
	}
	if len(s.raw) == 0 {
		return nil, s.unexpected("a value")
	}
	return s.raw, nil
}

const jsonCure = "mend the JSON, or give --format lines if it is a plain list"

// unexpected is the error for what stands where something else must.
func (s *jsonScanner) unexpected(want string) error {
	switch {
	case s.err == nil:
		next, _ := s.r.Peek(min(s.r.Buffered(), 16))
		next, _, _ = bytes.Cut(next, []byte{'\n'})
		return s.syntaxError("found " + cell.Quote(string(next)) + " in place of " + want)
	case errors.Is(s.err, io.EOF):
		return s.out.Errorf("the file ends before %s; if it was cut short, copy it again", want)
	}
	return report.FileError(s.out.Name, s.err)
}

// syntaxError blames the encoding if the last value does not decode: the second byte
// of a Shift-JIS or Big5 character may look like a backslash.
func (s *jsonScanner) syntaxError(problem string) error {
	if err := s.in.CheckBytes(s.raw); err != nil {
		return s.out.Errorf("%v", err)
	}
	return s.out.Errorf("%s; %s", problem, jsonCure)
}

// items calls visit before each item of the array or object that is next. It allows
// a comma after the last, as lists that are edited by hand have.
func (s *jsonScanner) items(end byte, visit func() error) error {
	s.skip(1)
	for s.peek() != end {
		if err := visit(); err != nil {
			return err
		}
		if c := s.peek(); c == ',' {
			s.skip(1)
		} else if c != end {
			return s.unexpected("a comma or " + string(end))
		}
	}
	s.skip(1)
	return nil
}

// nonNumbers mends what Python writes for a missing or an endless number.
var nonNumbers = strings.NewReplacer("NaN", "0", "Infinity", "0")

// check returns an error for a value that does not decode or is not JSON.
func (s *jsonScanner) check(raw []byte) error {
	switch err := s.in.CheckBytes(raw); {
	case err != nil:
		return err
	case json.Valid(raw):
		return nil
	case json.Valid([]byte(nonNumbers.Replace(string(raw)))):
		return report.Badf("%s holds NaN or Infinity, which JSON does not have; write null in its place", cell.Quote(string(raw)))
	}
	return report.Badf("%s is not JSON; %s", cell.Quote(string(raw)), jsonCure)
}

// jsonText returns a valid value as text: a string's characters, nothing for null,
// and anything else as JSON without spaces.
func jsonText(raw []byte) (text string, err error) {
	switch {
	case len(raw) == 0 || raw[0] == 'n':
		return "", nil
	case raw[0] != '"':
		var compact bytes.Buffer
		err = json.Compact(&compact, raw)
		return compact.String(), err
	case bytes.IndexByte(raw, '\\') < 0:
		return string(raw[1 : len(raw)-1]), nil
	}
	err = json.Unmarshal(raw, &text)
	if n := strings.Count(text, "\ufffd"); n > 0 && n > bytes.Count(raw, []byte("\ufffd"))+bytes.Count(bytes.ToLower(raw), []byte(`\ufffd`)) {
		return "", report.Badf("%s holds half a surrogate pair, which is no character; mend it", cell.Quote(string(raw)))
	}
	return text, err
}

// jsonCells visits the members of a valid object, or the items of an array, whose
// names are then empty.
func jsonCells(raw []byte, visit func(name string, value []byte) error) error {
	d := json.NewDecoder(bytes.NewReader(raw))
	_, err := d.Token()
	for err == nil && d.More() {
		var name string
		if raw[0] == '{' {
			var key json.Token
			key, err = d.Token()
			name, _ = key.(string)
		}
		var value json.RawMessage
		if err == nil {
			err = d.Decode(&value)
		}
		if err == nil {
			err = visit(name, value)
		}
	}
	return err
}
