// Package hunspell reads Hunspell's dictionaries: a .dic file of stems with their
// flags, and the .aff file beside it, which says what the flags mean.
//
// The stems alone need only a [Language], and no fault in its affixes matters. Every form
// needs an [Expander], which first reads both files for itself. Compounds are not made.
package hunspell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
)

// Language is what an .aff file says of a dictionary, short of the affixes themselves.
type Language struct {
	// AffixFile is the path of the .aff file, or empty if there is none.
	AffixFile string
	// Encoding is that of the dictionary: the one given to Open, or else the one
	// declared. It is empty for a declared UTF-8, since the default reads that as
	// well as a copy saved as UTF-16.
	Encoding string
	// LooksUTF8 is the first line of affixes that seem to be in UTF-8 and not in Encoding, or 0.
	LooksUTF8 int64

	ctx        context.Context
	dictionary string
	encoding   textio.Encoding // of the dictionary
	legacy     textio.Encoding // the same, unless that is Unicode

	flagType string    // FLAG
	aliases  []flagSet // AF, which lets a number from 1 stand for a set of flags

	// Each of these is noFlag if the language does not use it.
	forbidden, warned, noSuggest, needAffix, circumfix, onlyInCompound flag

	forbidWarned    bool   // the words that are marked as rare are misspellings too
	fullStrip       bool   // an affix may replace the whole stem
	complexPrefixes bool   // prefixes come in two levels, and suffixes in one
	ignored         string // characters that are dropped from stems and affixes
}

// Open reads the .aff file beside a dictionary. It is no error if there is none.
// An encoding that is not empty overrides the one that the file declares. Once ctx is
// done, all work on the language stops.
func Open(ctx context.Context, dictionary, encoding string) (*Language, error) {
	l := &Language{ctx: ctx, dictionary: dictionary, Encoding: encoding}
	declared, err := l.findAffixFile()
	if err != nil && encoding == "" {
		return nil, fmt.Errorf("%w; give the dictionary's --encoding", err)
	}
	name := cmp.Or(encoding, declared)
	if l.encoding, err = textio.Lookup(name); err != nil || l.encoding.IsBinary() && encoding == "" {
		return nil, fmt.Errorf("%s declares the unknown encoding %q; give the dictionary's --encoding", l.AffixFile, name)
	}
	if !l.encoding.IsUTF8() {
		l.Encoding = name
	}
	if !slices.ContainsFunc([]string{"utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"}, l.encoding.Is) {
		l.legacy = l.encoding
	}
	if l.AffixFile == "" {
		return l, nil
	}
	return l, cmp.Or(l.readSettings(), l.checkEncoding())
}

// findAffixFile looks for the .aff file, and reads the two settings that the rest of
// it depends on: the type of its flags, and its encoding, which it returns.
func (l *Language) findAffixFile() (encoding string, err error) {
	for _, extension := range []string{".aff", ".AFF"} {
		name := textio.Stem(l.dictionary) + extension
		if info, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
			continue
		}
		err = l.eachDirective(name, textio.Encoding{}, func(fields []string) error {
			switch fields[0] {
			case "SET":
				encoding = cmp.Or(encoding, fields[1])
			case "FLAG":
				l.flagType = fields[1]
			}
			return nil
		})
		if err == nil {
			l.AffixFile = name
		}
		break
	}
	return encoding, err
}

func (l *Language) readSettings() error {
	return l.eachDirective(l.AffixFile, l.legacy, func(fields []string) error {
		switch argument := fields[1]; fields[0] {
		case "AF": // The first of these lines counts the rest, and fills the place of number 0.
			l.aliases = append(l.aliases, l.parseFlags(argument))
		case "FORBIDDENWORD":
			l.forbidden = l.parseFlag(argument)
		case "WARN":
			l.warned = l.parseFlag(argument)
		case "FORBIDWARN":
			l.forbidWarned = true
		case "NOSUGGEST":
			l.noSuggest = l.parseFlag(argument)
		case "NEEDAFFIX", "PSEUDOROOT":
			l.needAffix = l.parseFlag(argument)
		case "CIRCUMFIX":
			l.circumfix = l.parseFlag(argument)
		case "ONLYINCOMPOUND":
			l.onlyInCompound = l.parseFlag(argument)
		case "FULLSTRIP":
			l.fullStrip = true
		case "COMPLEXPREFIXES":
			l.complexPrefixes = true
		case "IGNORE":
			l.ignored = argument
		}
		return nil
	})
}

// Forbids reports whether the row is marked as a misspelling.
func (l *Language) Forbids(row Row) bool {
	return (l.forbidden != noFlag || l.forbidWarned) && l.forbids(l.flagsOf(row.Flags))
}

func (l *Language) forbids(flags flagSet) bool {
	return flags.has(l.forbidden) || l.forbidWarned && flags.has(l.warned)
}

// dropIgnored returns s without the characters that the language ignores.
func (l *Language) dropIgnored(s string) string {
	for _, c := range l.ignored {
		s = strings.ReplaceAll(s, string(c), "")
	}
	return s
}

// eachDirective visits the fields of each line of an .aff file. There are at least
// two, of which the second is empty if the line lacks it.
func (l *Language) eachDirective(name string, e textio.Encoding, visit func(fields []string) error) error {
	return l.eachLine(name, e, func(line string, _ int64) error {
		fields := strings.FieldsFunc(line, func(c rune) bool { return c == ' ' || c == '\t' })
		for len(fields) < 2 {
			fields = append(fields, "")
		}
		return visit(fields)
	})
}

// eachLine visits a file's lines up to the first error, to which it adds the place.
func (l *Language) eachLine(name string, e textio.Encoding, visit func(line string, number int64) error) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it is only read
	text, err := textio.NewReader(file, textio.Options{Kind: textio.Wordlist, Encoding: e})
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer text.Close()
	lines := textio.NewLines(text)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if err := cmp.Or(l.ctx.Err(), visit(line, lines.Number())); err != nil {
			return fmt.Errorf("%s: line %d: %w", name, lines.Number(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// checkEncoding sets LooksUTF8. It judges by the affixes alone, since a long licence may
// come first, in any encoding.
func (l *Language) checkEncoding() error {
	var sample []byte
	var first int64
	err := l.eachLine(l.AffixFile, textio.Encoding{}, func(line string, number int64) error {
		if strings.HasPrefix(line[min(1, len(line)):], "FX") && len(sample) < 1<<16 && strings.ContainsFunc(line, func(c rune) bool { return c >= utf8.RuneSelf }) {
			sample, first = append(append(sample, line...), '\n'), cmp.Or(first, number)
		}
		return nil
	})
	if l.legacy.String() != "" && l.legacy.PlainlyUTF8(sample) {
		l.LooksUTF8 = first
	}
	return err
}
