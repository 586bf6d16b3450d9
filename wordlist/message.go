package wordlist

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/datdict/datdict/internal/textio"
)

// count spells a number of things, as in "1 word" and "1,024 words".
func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}

// quote shows the start of a user's text in a message.
func quote(s string) string {
	const most = 40
	if utf8.RuneCountInString(s) > most {
		return fmt.Sprintf("%.*q...", most, s)
	}
	return strconv.Quote(s)
}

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
