// Package wordlist reads the inputs of a build: wordlists in each format, and
// compiled dictionaries. What is wrong with a list is an error, and what is
// doubtful a warning, that names the file, the line and the datc flag to cure it.
package wordlist

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
)

// Format is the layout of a wordlist's rows.
type Format string

// The formats. The empty Format is chosen by the file's name.
const (
	Lines    Format = "lines"
	CSV      Format = "csv"
	Fields   Format = "fields"
	Hunspell Format = "hunspell"
	Hosts    Format = "hosts"
)

// noColumn, as the value column, keeps no values.
const noColumn = "none"

// Options say how to read. The zero value reads a plain list.
type Options struct {
	Format Format
	// A column is a number from 1 or a name in the header, which implies Header.
	WordColumn, ValueColumn, WeightColumn string
	Header                                bool
	SkipLines                             int
	Delimiter                             string
	Comments                              []string
	Encoding                              textio.Encoding
	NoTrim                                bool
	SkipBadLines                          bool

	// Exclusions marks a list of words to leave out. It shares its options with
	// the build's inputs, but may be a plain list whatever their layout.
	Exclusions bool
	// OneOfMany says that other files share these options.
	OneOfMany bool

	// MaxWindow is [textio.Options.MaxWindow].
	MaxWindow int64
	// TempDir holds a dictionary that must be unpacked before it is mapped.
	TempDir string
	// Warn, if set, is told of each likely misreading.
	Warn func(message string)
	// Progress, if set, is told how far the reading of a source has come. The total
	// is 0 if unknown.
	Progress func(done, total int64)
}

// Check returns an error for options that no file could be read with.
func (o *Options) Check() error {
	switch {
	case !slices.Contains([]Format{"", Lines, CSV, Fields, Hunspell, Hosts}, o.Format):
		return fmt.Errorf("unknown format %q; the formats are lines, csv, fields, hunspell and hosts", o.Format)
	case o.SkipLines < 0:
		return errors.New("--skip-lines cannot be negative")
	case utf8.RuneCountInString(o.Delimiter) > 1 || strings.ContainsAny(o.Delimiter, "\"\r\n"):
		return fmt.Errorf("--delimiter needs one character that is no quote or line end, or tab, not %q", o.Delimiter)
	}
	for _, c := range o.columns() {
		if n, err := strconv.Atoi(c.given); err == nil && n < 1 {
			return fmt.Errorf("%s counts from 1, so it cannot be %d", c.flag, n)
		}
	}
	return nil
}

// column is where one part of an entry stands in a row.
type column struct {
	flag, given string
	index       int  // from 0; negative if not given
	seen        bool // some row reached it
}

func (o *Options) columns() [3]column {
	return [...]column{
		{flag: "--word-column", given: o.WordColumn},
		{flag: "--value-column", given: o.ValueColumn, index: -1},
		{flag: "--weight-column", given: o.WeightColumn, index: -1},
	}
}

// formatOf returns the format to read the named file in.
func (o *Options) formatOf(name string) Format {
	named := map[string]Format{".csv": CSV, ".dic": Hunspell}[strings.ToLower(filepath.Ext(unpackedName(name)))]
	switch {
	case named != "" && (o.Format == "" || o.Exclusions):
		return named
	case o.Format != "":
		return o.Format
	}
	return Lines
}

func unpackedName(name string) string {
	if ext := filepath.Ext(name); slices.Contains([]string{".gz", ".zst", ".zstd"}, strings.ToLower(ext)) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// Stem returns a file's name without its extension, nor that of its compression.
func Stem(name string) string {
	name = unpackedName(name)
	if ext := filepath.Ext(name); ext != filepath.Base(name) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}
