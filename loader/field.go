package loader

import (
	"fmt"
	"slices"

	"github.com/datdict/datdict/internal/textio/record"
)

// Field names the parts of each record that are searched: members of JSON Lines, or columns of
// CSV. The text of each is searched unescaped, and on its own. A record that lacks a field, or has
// null there, has no match in it. One that does not parse ends the call with a [RecordError].
//
// The calls that take a Field hold one whole record, of up to 256 MiB, in at most four times its
// size. On a live pipe they answer for each record that has ended before they read again.
type Field struct {
	// JSON is a member of each line's object, or a JSON Pointer if it starts with a slash. In a
	// pointer, * stands for every item or member, as in /messages/*/content. The value must be a
	// string or null, but a last * passes over numbers and booleans. What is not Unicode is read
	// as U+FFFD.
	JSON string
	// Column is a number from 1, or a name in the header, which implies Header.
	Column string
	// Header says that the first row is a header, which is never searched.
	Header bool
	// Delimiter is one ASCII character. If it is empty, the first row must hold just one of
	// comma, semicolon, tab and bar, or name one, as in "sep=;".
	Delimiter string
	// SkipLines is how many lines at the start are titles. They are never searched, and are
	// otherwise treated as a header is.
	SkipLines int

	// These are pointers so that a Field stays comparable.
	more *[]string
	warn *func(error)
}

// And returns f with more members or columns, which are written as JSON or Column is. All are read
// in one pass, and one that is named twice is treated once.
func (f Field) And(names ...string) Field {
	more := slices.Clone(names)
	if f.more != nil {
		more = slices.Concat(*f.more, names)
	}
	f.more = &more
	return f
}

// OnWarning returns f with a function that is called if the first records suggest that a field is
// not the one meant: none of them has it, or a title seems to have chosen the delimiter. Such a
// redaction would leave the text as it is, and report no error.
func (f Field) OnWarning(warn func(error)) Field {
	f.warn = &warn
	return f
}

func (f Field) fields() record.Fields {
	named := func(first string) []string {
		switch {
		case first == "":
			return nil
		case f.more == nil:
			return []string{first}
		}
		return append([]string{first}, *f.more...)
	}
	fields := record.Fields{JSON: named(f.JSON), Columns: named(f.Column), Header: f.Header, Delimiter: f.Delimiter, SkipLines: f.SkipLines}
	if f.warn != nil {
		fields.Warn = *f.warn
	}
	return fields
}

// RecordError is the error for a record that does not parse.
type RecordError struct {
	Line int64 // on which the record starts, from 1
	Err  error
}

// Error names the line and the fault.
func (e *RecordError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Unwrap returns the fault.
func (e *RecordError) Unwrap() error { return e.Err }
