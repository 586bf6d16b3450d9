package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/internal/textio"
)

// batchSize is enough lookups to overlap their cache misses, and few enough
// that their states are still cached when the entries are printed.
const batchSize = 256

// eachBatch calls answer with the arguments, or with the lines of standard input
// where they are missing or one is a dash.
func (q *query) eachBatch(answer func(words []string) error) error {
	if len(q.args) == 0 {
		return q.eachStdinBatch(answer)
	}
	for i := range q.args {
		var err error
		if cliapp.IsStdin(q.ctx, i+1) {
			err = q.eachStdinBatch(answer)
		} else {
			err = answer(q.args[i : i+1])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eachStdinBatch skips blank lines. It prints all answers before each read.
func (q *query) eachStdinBatch(answer func(words []string) error) error {
	if err := q.claimStdin(); err != nil {
		return err
	}
	encoding, err := q.encoding()
	if err != nil {
		return err
	}
	if q.info.Binary && !q.ctx.IsSet("encoding") {
		encoding, _ = textio.Lookup("binary") // a name that it knows
	}
	if err := q.out.Flush(); err != nil {
		return err
	}
	stdin, err := textio.NewReader(os.Stdin, textio.Options{Kind: textio.Words, Encoding: encoding})
	if err != nil {
		return fmt.Errorf("standard input: %w", err)
	}
	defer stdin.Close()

	lines, warned := textio.NewLines(stdin), false
	batch := make([]string, 0, batchSize)
	for line, ok := lines.NextQuery(); ok; line, ok = lines.NextQuery() {
		// White space around a name or an address is ignored, so a line of it is blank too.
		if line != "" && (!q.hasRules() || strings.TrimSpace(line) != "") {
			batch = append(batch, line)
		}
		if !warned && !lines.Sound() {
			warned = q.warnOfEncoding(lines, line)
		}
		if len(batch) == batchSize || !lines.Buffered() {
			err, batch = answer(batch), batch[:0]
		}
		if err == nil && !lines.Buffered() {
			err = q.out.Flush()
		}
		if err != nil {
			return err
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, textio.ErrLongLine):
		return fmt.Errorf("standard input:%d: %w", lines.Number(), err)
	case err != nil:
		return fmt.Errorf("standard input: %w", err)
	}
	return nil
}

// warnOfEncoding warns of a line that did not decode, and reports whether it did.
func (q *query) warnOfEncoding(lines *textio.Lines, line string) bool {
	if utf8.ValidString(line) {
		return false
	}
	cure := "give its --encoding"
	if lines.Tally().UTF8() && !q.ctx.IsSet("encoding") {
		cure = "the other lines are UTF-8, so mend this one"
	} else if likely := textio.Guess([]byte(line + "\n" + lines.Ahead())); len(likely) > 0 && !q.ctx.IsSet("encoding") {
		cure = "try --encoding " + likely[0]
	}
	cliapp.Warnf(q.ctx.App, "standard input:%d: warning: this line does not decode, so it is no word; %s", lines.Number(), cure)
	return true
}
