// Package report words the errors and warnings about one list, and counts the rows that
// gave no entry.
package report

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

// Log knows where the reading of a list stands, and what has been said of it.
type Log struct {
	Name    string
	Warn    func(message string) // may be nil
	SkipBad bool                 // a [Bad] row is counted, and is no error

	Line, Row      int64    // the line that the current row starts on, and that row's number from 0
	Taken, Skipped int64    // entries, and bad rows
	Passed         []Passed // sound rows that gave no entry
	Stopped        bool     // a bad row ended the reading
	Doubted        string   // see [Log.Doubt]

	warned   []string
	firstBad Bad
	badLine  int64
}

// Bad is an error that costs one row. It is worded only if it is shown.
type Bad func() string

func (b Bad) Error() string { return b() }

// Badf returns a [Bad].
func Badf(format string, args ...any) error {
	return Bad(func() string { return fmt.Sprintf(format, args...) })
}

// Count spells a number of things, as in "1 word" and "1,024 words".
func Count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}

// FileError names the file once.
func FileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, textio.ErrWindow) {
		return fmt.Errorf("%s: %w, or raise --memory", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (l *Log) at(line int64, format string, args []any) string {
	return fmt.Sprintf("%s: line %d: %s", l.Name, line, fmt.Sprintf(format, args...))
}

// Errorf returns an error in the current row that ends the reading.
func (l *Log) Errorf(format string, args ...any) error { return errors.New(l.at(l.Line, format, args)) }

// Warnf gives each kind of warning once.
func (l *Log) Warnf(line int64, format string, args ...any) {
	if l.Warn != nil && !slices.Contains(l.warned, format) {
		l.Warn(l.at(line, format, args))
		l.warned = append(l.warned, format)
	}
}

// Doubt holds back a warning about a word, which the format quotes at its %s, in case
// something better can be said of the whole list.
func (l *Log) Doubt(format, word string) {
	if l.Doubted == "" {
		l.Doubted = l.at(l.Line, format, []any{cell.Quote(word)})
	}
}

// Reject returns nil if there is no error in the current row, or it may be passed over.
func (l *Log) Reject(err error) error {
	bad, isBad := errors.AsType[Bad](err)
	switch {
	case !isBad:
		return err
	case !l.SkipBad:
		l.Stopped = true
		return l.Errorf("%s", bad())
	case l.Skipped == 0:
		l.firstBad, l.badLine = bad, l.Line
	}
	l.Skipped++
	return nil
}

// Reason says why sound rows give no entry. It completes "skipped 2".
type Reason struct{ Noun, Clause string }

// Passed counts the rows that were passed over for one reason.
type Passed struct {
	Reason
	Rows  int64
	first string
}

// Pass counts the current row, which is sound but cannot be kept. It returns nil, for a
// format to return in turn.
func (l *Log) Pass(why Reason, text string) error {
	i := slices.IndexFunc(l.Passed, func(p Passed) bool { return p.Reason == why })
	if i < 0 {
		i, l.Passed = len(l.Passed), append(l.Passed, Passed{Reason: why, first: fmt.Sprintf("line %d: %s", l.Line, cell.Quote(text))})
	}
	l.Passed[i].Rows++
	return nil
}

// Close warns of the rows that gave no entry. It fails if most rows were bad, since what is
// left must not replace a good dictionary. If all were passed over, it blames the given
// flag, unless that is empty.
func (l *Log) Close(blame string) error {
	var messages []string
	if l.Skipped > 0 {
		first := fmt.Sprintf("the first was line %d: %s", l.badLine, l.firstBad())
		if l.Skipped > l.Taken {
			return fmt.Errorf("%s: %s of %s are bad, too many to skip; %s", l.Name, humanize.Comma(l.Skipped), Count(l.Skipped+l.Taken, "row"), first)
		}
		messages = append(messages, fmt.Sprintf("%s: skipped %s; %s", l.Name, Count(l.Skipped, "bad line"), first))
	}
	for _, p := range l.Passed {
		messages = append(messages, fmt.Sprintf("%s: skipped %s %s; the first was %s", l.Name, Count(p.Rows, p.Noun), p.Clause, p.first))
	}
	for i, message := range messages {
		if l.Taken == 0 && blame != "" && i == len(messages)-1 {
			return fmt.Errorf("%s, and no %s is left; check %s", message, l.Passed[i].Noun, blame)
		} else if l.Warn != nil {
			l.Warn(message)
		}
	}
	return nil
}
