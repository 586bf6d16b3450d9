package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/datdict/datdict/internal/textio"
)

// affixes is what the .aff file beside a Hunspell dictionary says of its stems.
type affixes struct {
	encoding  string // SET
	flagType  string // FLAG
	forbidden string // FORBIDDENWORD, which marks misspellings
	// aliases (AF) let a stem give a number from 1 for its flags. Each says whether
	// those forbid it.
	aliases []bool
}

// loadAffixes reads the .aff file beside a dictionary, if there is one. It returns
// the dictionary's encoding: the one given, or else the one declared.
func loadAffixes(path, given string) (a affixes, encoding string, err error) {
	name := textio.Stem(path) + ".aff"
	if a, err = readAffixes(name); errors.Is(err, fs.ErrNotExist) {
		name = textio.Stem(path) + ".AFF"
		a, err = readAffixes(name)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) && given == "" {
		return a, "", fmt.Errorf("%w; give the dictionary's --encoding", fileError(name, err))
	}
	encoding = cmp.Or(given, a.encoding)
	e, err := textio.Lookup(encoding)
	switch {
	case err != nil || e.IsBinary() && given == "":
		return a, "", fmt.Errorf("%s declares the unknown encoding %s; give the dictionary's --encoding", name, quote(encoding))
	case e.IsUTF8():
		return a, given, nil // the default reads it, as well as a copy saved as UTF-16
	case a.forbidden != "" && a.forbidden[0] >= 0x80:
		a.forbidden, err = decode(a.forbidden, e)
	}
	return a, encoding, err
}

func decode(s string, e textio.Encoding) (string, error) {
	r, err := textio.NewReader(strings.NewReader(s), textio.Options{Encoding: e})
	if err != nil {
		return "", err
	}
	defer r.Close()
	decoded, err := io.ReadAll(r)
	return string(decoded), err
}

func readAffixes(name string) (a affixes, err error) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return a, err
	}
	err = eachDirective(name, func(directive, argument string) {
		switch directive {
		case "SET":
			a.encoding = cmp.Or(a.encoding, argument)
		case "FLAG":
			a.flagType = argument
		case "FORBIDDENWORD":
			a.forbidden = argument
		}
	})
	if err != nil || a.forbidden == "" {
		return a, err
	}
	// Aliases may come before the flag that they hold. The first line counts them, and
	// fills the place of number 0.
	err = eachDirective(name, func(directive, argument string) {
		if directive == "AF" {
			a.aliases = append(a.aliases, a.holdsForbidden(argument))
		}
	})
	return a, err
}

// eachDirective visits the first two fields of an affix file's lines.
func eachDirective(name string, visit func(directive, argument string)) error {
	return textio.EachLine(name, func(line string, _ *textio.Lines) error {
		directive, rest := cutFirst(trimBlanks(line))
		argument, _ := cutFirst(rest)
		visit(directive, argument)
		return nil
	})
}

// forbids reports whether the flags after a stem's slash mark it as no word.
func (a *affixes) forbids(flags string) bool {
	if a.aliases == nil {
		return a.forbidden != "" && a.holdsForbidden(flags)
	}
	n, err := strconv.Atoi(flags)
	return err == nil && 0 < n && n < len(a.aliases) && a.aliases[n]
}

func (a *affixes) holdsForbidden(flags string) bool {
	switch a.flagType {
	case "num":
		for flag := range strings.SplitSeq(flags, ",") {
			if strings.TrimLeft(flag, "0") == strings.TrimLeft(a.forbidden, "0") {
				return true
			}
		}
	case "long":
		for pairs := []rune(flags); len(pairs) >= 2; pairs = pairs[2:] {
			if string(pairs[:2]) == a.forbidden {
				return true
			}
		}
	default:
		return strings.Contains(flags, a.forbidden)
	}
	return false
}
