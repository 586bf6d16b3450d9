package wordlist

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

// noColumn, as the value column, keeps no values.
const noColumn = "none"

// Options say how to read. The zero value reads a plain list. Later releases may
// add fields.
type Options struct {
	// Format is the layout of the rows. Empty means that the name chooses.
	Format Format
	// Keys is what the builder will take the entries for. Unless that is words, a row that
	// is no rule is bad, and # starts a comment, as does ; for addresses. A format of
	// rules implies its kind here, but the builder must be told: see [Format.KeysFor].
	Keys builder.Keys
	// Encoding is a WHATWG or IANA name, or "binary" for raw bytes, which need
	// [builder.Options.Binary]. Empty means UTF-8, UTF-16 or UTF-32. A byte-order
	// mark overrides any but "binary".
	Encoding string

	// WordColumn holds the word; by default the first does. A column is a number
	// from 1, or a name in the header, which implies Header, or the name of a JSON
	// member. Under Lines, "2-" is column 2 and all the rest of the row.
	WordColumn string
	// ValueColumn holds the value; by default all other columns do. "none" keeps
	// no values.
	ValueColumn string
	// WeightColumn holds the weight; by default there is none.
	WeightColumn string
	// EndColumn holds the last address of a range whose first is the word.
	EndColumn string
	// MaskColumn holds the netmask or the prefix length of the word's address.
	MaskColumn string
	// Delimiter is the character between columns. By default it is a tab for
	// Lines, and is detected for CSV.
	Delimiter string
	// Split makes every cell a word of its own.
	Split bool
	// RowNumbers gives each word its row's number, from 0, as its first value.
	// Blank and bad rows count; skipped lines, comments and the header do not.
	RowNumbers bool

	// Pattern is a regular expression that reads each row, in place of a format. Its
	// groups named word, value and weight give the entry; with no names, the first
	// group is the word. One warning counts the rows that do not match.
	Pattern string
	// Extract takes every network, range and address outside comments, in place of a
	// format. It needs [builder.Addresses].
	Extract bool
	// Affixes gives every form of a Hunspell list's stems, with the stem as its value.
	// It needs [Open], and the .aff file beside the list. Other lists ignore it.
	Affixes bool
	// Suggestible leaves out of those forms the ones that Hunspell accepts but never
	// suggests (NOSUGGEST), such as obscenities. It needs Affixes.
	Suggestible bool
	// MaxForms is the most forms that Affixes may give; a list with more is refused
	// before any is added. Zero means 200 million.
	MaxForms int64

	// SkipLines is how many lines to pass over at the start.
	SkipLines int
	// Header passes over the first row after those.
	Header bool
	// Footer passes over the last row, such as one of totals.
	Footer bool
	// Comments are the prefixes of lines to pass over.
	Comments []string
	// NoTrim keeps the spaces around words and values.
	NoTrim bool
	// Strip holds characters to drop from both ends of each word, such as quotes.
	Strip string
	// SkipBadLines drops rows that do not decode or parse, with one warning. It is
	// still an error if most rows are bad.
	SkipBadLines bool

	// Filter marks a list that only selects among the words of other lists, as
	// that of datc --exclude does. It may be given their options: those that do
	// not fit it are ignored, so that a plain list is read whole. Its entries may
	// lack their values.
	Filter bool
	// OneOfMany says that other lists are read with the same options. It changes
	// only warnings and advice.
	OneOfMany bool

	// MaxWindow bounds the bytes of memory that a zstd stream may ask for. Zero
	// means 128 MiB. A quarter as much holds the rules of a format in which later
	// rows change earlier ones, such as Adblock.
	MaxWindow int64
	// TempDir holds the rest of those rules, and a dictionary that must be unpacked
	// before it is mapped. Empty means the system's temporary directory.
	TempDir string
	// Warn, if set, is told of each likely misreading, on the goroutine of
	// [Source.Read]. The wording may change between releases.
	Warn func(message string)
	// Progress, if set, is told now and then how far [Source.Read] has come. The
	// total is 0 if unknown.
	Progress func(done, total int64)
}

// Check returns an error for options that no list could be read with. [Open] and
// [OpenReader] call it.
func (o Options) Check() error {
	switch {
	case o.Format != "" && o.Format.layout().read == nil:
		var names []string
		for _, f := range formats {
			names = append(names, string(f.name))
		}
		return fmt.Errorf("unknown format %q; the formats are %s", o.Format, strings.Join(names, ", "))
	case o.Keys != builder.Words && o.Format.KeysFor(o.Keys) != o.Keys:
		return fmt.Errorf("--format %s can only give --keys %s", o.Format, keyNames[o.Format.KeysFor(o.Keys)])
	case o.Pattern != "" && (o.Extract || o.hasLayout() || o.Format != "" && o.Format != Lines):
		return errors.New("--pattern reads the whole row, so drop --format, --extract, --delimiter, --split and the column flags")
	case o.Extract && (o.hasLayout() || !slices.Contains([]Format{"", Lines, CSV, JSON}, o.Format)):
		return errors.New("--extract reads the whole file, so drop --format, --delimiter, --split and the column flags")
	case o.Affixes && (o.Pattern != "" || o.Extract || o.Format != "" && o.Format != Hunspell):
		return errors.New("--affixes is only for --format hunspell")
	case o.Suggestible && !o.Affixes:
		return errors.New("--suggestible chooses among the forms of a Hunspell dictionary, so it needs --affixes")
	case o.MaxForms < 0:
		return errors.New("--max-forms cannot be negative")
	case o.EndColumn != "" && o.MaskColumn != "":
		return errors.New("a row has a range or a mask, so give either --end-column or --mask-column")
	case o.MaxWindow < 0:
		return errors.New("MaxWindow cannot be negative")
	case o.SkipLines < 0:
		return errors.New("--skip-lines cannot be negative")
	case utf8.RuneCountInString(o.Delimiter) > 1 || strings.ContainsAny(o.Delimiter, "\"\r\n"):
		return fmt.Errorf("--delimiter needs one character that is no quote or line end, or tab, not %q", o.Delimiter)
	case o.Split && o.hasColumns():
		return errors.New("--split makes every cell a word, so there are no columns to choose")
	}
	from, _ := strconv.Atoi(strings.TrimSuffix(o.WordColumn, "-"))
	if isRange(o.WordColumn) && from < 1 {
		return errors.New("--word-column counts from 1")
	}
	for _, c := range o.columns() {
		if n, err := strconv.Atoi(c.given); err == nil && n < 1 {
			return fmt.Errorf("%s counts from 1, so it cannot be %d", c.flag, n)
		} else if isRange(o.WordColumn) && n >= from {
			return fmt.Errorf("--word-column %s takes the rest of the row, so %s must come before it", o.WordColumn, c.flag)
		}
	}
	if _, err := textio.Lookup(o.Encoding); err != nil {
		return fmt.Errorf("--encoding: %w", err)
	}
	_, err := compilePattern(o.Pattern)
	return err
}

func (o *Options) hasColumns() bool {
	return o.WordColumn+o.ValueColumn+o.WeightColumn+o.EndColumn+o.MaskColumn != ""
}

// hasLayout reports whether the options say how to cut a table's rows.
func (o *Options) hasLayout() bool { return o.hasColumns() || o.Delimiter != "" || o.Split }

// isRange reports whether a column is given as "2-", which runs to the row's end.
func isRange(given string) bool {
	from, open := strings.CutSuffix(given, "-")
	return open && cell.IsDigits(from)
}

// column is where one part of an entry stands in a row.
type column struct {
	flag, given string
	index       int  // from 0; negative if not given
	seen        bool // some row reached it
}

// columnCount is how many parts an entry has: word, value, weight, end and mask.
const columnCount = 5

func (o *Options) columns() [columnCount]column {
	return [...]column{
		{flag: "--word-column", given: o.WordColumn},
		{flag: "--value-column", given: o.ValueColumn, index: -1},
		{flag: "--weight-column", given: o.WeightColumn, index: -1},
		{flag: "--end-column", given: o.EndColumn, index: -1},
		{flag: "--mask-column", given: o.MaskColumn, index: -1},
	}
}

// withExtent completes an address with the end of its range or with its mask, if the row
// has either.
func withExtent(word, end, mask string) string {
	switch {
	case end != "":
		return word + "-" + end
	case mask != "":
		if length, ok := cell.ParseWeight(mask); ok { // a spreadsheet may write 24.0
			mask = strconv.FormatInt(length, 10)
		}
		return word + "/" + strings.TrimPrefix(mask, "/")
	}
	return word
}
