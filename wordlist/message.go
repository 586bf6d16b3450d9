package wordlist

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

// count spells a number of things, as in "1 word" and "1,024 words".
func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}

// quote shows the start of a user's text in a message.
func quote(s string) string { return cell.Quote(s) }

// fileError names the file once.
func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, textio.ErrWindow) {
		return fmt.Errorf("%s: %w, or raise --memory", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// badRow is an error that costs one row, and that SkipBadLines passes over.
type badRow string

func (b badRow) Error() string { return string(b) }

func badRowf(format string, args ...any) error { return badRow(fmt.Sprintf(format, args...)) }

// reject returns nil if the error in the current row may be passed over.
func (p *parser) reject(err error) error {
	bad, isBad := errors.AsType[badRow](err)
	switch {
	case !isBad:
		return err
	case !p.SkipBadLines:
		return p.errorf("%s, or drop such rows with --skip-bad-lines", p.explain(bad))
	case p.skipped == 0:
		p.firstSkipped, p.firstSkippedAt = bad, p.number
	}
	p.skipped++
	return nil
}

// reportSkipped warns of the rows that were passed over. If they are most, the list
// was misread as a whole, and what is left must not replace a good dictionary.
func (p *parser) reportSkipped() error {
	if p.skipped == 0 {
		return nil
	}
	first := fmt.Sprintf("the first was line %d: %s", p.firstSkippedAt, p.explain(p.firstSkipped))
	if p.skipped > p.taken {
		return fmt.Errorf("%s: %s of %s are bad, too many to skip; %s", p.name, humanize.Comma(p.skipped), count(p.skipped+p.taken, "row"), first)
	}
	if p.Warn != nil {
		p.Warn(fmt.Sprintf("%s: skipped %s; %s", p.name, count(p.skipped, "bad line"), first))
	}
	return nil
}

// reason says why sound rows give no entry. It completes "skipped 2".
type reason struct{ noun, clause string }

var (
	undecidable      = reason{"rule", "that a name alone cannot decide"}
	cancelsElsewhere = reason{"rule", "with $badfilter, which cancels only within its own list, so join the lists first"}
	allowsAddresses  = reason{"allowing rule", "for addresses, which have no exceptions, so give their networks alone, with no policy, to --exclude"}
)

// passed counts the rows that were passed over for one reason.
type passed struct {
	reason
	first line
	rows  int64
}

// pass is what a row's parser returns for a sound row that cannot be kept.
func (p *parser) pass(why reason, text string) error {
	p.notePassed(why, text)
	return nil
}

func (p *parser) notePassed(why reason, text string) {
	i := slices.IndexFunc(p.passed, func(other passed) bool { return other.reason == why })
	if i < 0 {
		i, p.passed = len(p.passed), append(p.passed, passed{reason: why, first: line{text: strings.Clone(text), number: p.number}})
	}
	p.passed[i].rows++
}

// reportPassed warns of the rows that cannot be kept, or fails if no others were.
func (p *parser) reportPassed() error {
	for i, rows := range p.passed {
		message := fmt.Sprintf("%s: skipped %s %s; the first was line %d: %s", p.name, count(rows.rows, rows.noun), rows.clause, rows.first.number, quote(rows.first.text))
		if p.taken == 0 && !p.Filter && i == len(p.passed)-1 {
			cause := "--format"
			if p.Pattern != "" {
				cause = "--pattern"
			}
			return fmt.Errorf("%s, and no %s is left; check %s", message, rows.noun, cause)
		}
		if p.Warn != nil {
			p.Warn(message)
		}
	}
	return nil
}

func (p *parser) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", p.name, p.number, fmt.Sprintf(format, args...))
}

// warnf gives each kind of warning once.
func (p *parser) warnf(number int64, format string, args ...any) {
	if p.Warn != nil && !p.warned[format] {
		p.Warn(fmt.Sprintf("%s: line %d: %s", p.name, number, fmt.Sprintf(format, args...)))
		p.warned[format] = true
	}
}

// doubt holds a warning about a word, which the format quotes at its %s. It is given
// if the whole list draws no better advice.
func (p *parser) doubt(format, word string) {
	if p.Warn != nil && p.doubted == "" {
		p.doubted = fmt.Sprintf("%s: line %d: %s", p.name, p.number, fmt.Sprintf(format, quote(word)))
	}
}
