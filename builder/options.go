package builder

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/fold"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Keys is a kind of entry.
type Keys int

const (
	// Words are matched as they are written, but for folding.
	Words Keys = iota
	// Domains are rules that cover names by whole labels: "example.com" or ".example.com"
	// covers that name and all below it, "*.example.com" only those below it, and
	// "full:example.com" only that name. With "@@" before it a rule is an exception: what it
	// covers is covered by no rule. Case and a final dot are ignored, and Unicode is stored
	// as xn--.
	Domains
	// Addresses are IP addresses, networks such as "10.1.0.0/16", and ranges such as
	// "10.0.0.7-10.0.0.22", whose ends may be whole numbers. A range is stored as the
	// fewest networks. Excluding and keeping subtract and intersect addresses.
	Addresses
)

// Options configure a build. The zero value is ready to use.
type Options struct {
	// Keys says whether entries are words, or rules for names or addresses.
	Keys Keys

	// FoldCase makes every query ignore case, by Unicode simple folding.
	FoldCase bool
	// FoldWidth makes every query treat full-width and half-width forms as their
	// ordinary characters, one for one: a voiced half-width kana is two, and does
	// not match the one that it stands for.
	FoldWidth bool
	// FoldUnicode equates the spellings that have one NFKC form, and drops default
	// ignorable characters. With FoldCase it is NFKC_Casefold, so ß is ss.
	FoldUnicode bool
	// FoldAccents is FoldUnicode, and also drops the accents of Latin, Greek and
	// Cyrillic and the vowel points of Arabic and Hebrew.
	FoldAccents bool
	// FoldSpace equates any run of white space, line breaks too, with one space.
	FoldSpace bool
	// FoldPunct equates typographic apostrophes, quotes and dashes with ASCII's.
	FoldPunct bool
	// FoldMap says what some characters become: 1 to 8 others. It applies once, after
	// the folds, which apply to its rows too.
	FoldMap map[rune]string
	// These drop characters from words and texts, last: white space other than line
	// breaks, punctuation, symbols and emoji, digits, and those given.
	IgnoreSpace, IgnorePunct, IgnoreSymbol, IgnoreDigit bool
	IgnoreChars                                         string

	// Wildcards makes words match in a text only as whole words, except on a side that has
	// a star: darn* is found in darned, *darn in goshdarn, and *darn* anywhere. The star is
	// no part of the word. One inside a word, or after a backslash, is literal.
	Wildcards bool
	// ExactCapitals needs FoldCase. A word that is added only in capitals, and has two or
	// more, then matches in a text only in capitals: US is not found in "tell us".
	ExactCapitals bool

	// Meta is stored for people to read: a source, a version, a licence. Keys and values
	// are UTF-8, and with 4 bytes for each pair take at most 65,535. A key has no space,
	// control character or =. A pair with an empty value is left out.
	Meta map[string]string

	// Binary makes words raw bytes rather than UTF-8. FoldCase then covers ASCII
	// letters only, and any other folding is an error.
	Binary bool
	// NoScan leaves out what only text scans need.
	NoScan bool
	// Compact stores the same entries in a succinct layout, at about a tenth of the
	// size. Queries on it are slower, and it needs no scan data, so NoScan adds nothing.
	Compact bool
	// Only keeps just the words that are also given to [Builder.Keep].
	Only bool
	// Compress writes the file as a zstd stream.
	Compress bool

	// Sources names the compiled dictionaries that the build reads: the path of each, and the
	// Checksum in its loader.Info. If the output is one of them, and holds other content by
	// the time it would be replaced, Finish returns [ErrChanged]. So two builds that update
	// one file at once lose no change in silence.
	Sources map[string]uint32

	// Memory bounds the bytes that the build holds in memory. What does not fit
	// goes to mapped temporary files. Zero means [DefaultMemory].
	Memory int64
	// TempDir holds the temporary files. Empty means the output's directory, or under [NewTo]
	// the system's.
	TempDir string
	// Jobs is how many goroutines sort. Zero means one for each core.
	Jobs int
	// Progress, if set, is called now and then by Finish, on its goroutine. The
	// stage is a word to show to a person, such as "sorting".
	Progress func(stage string, done, total int64)
	// Warn, if set, is told of words that are skipped or will be missed, in a sentence
	// to show to a person.
	Warn func(message string)
}

func (o *Options) kind() keys.Kind {
	switch {
	case o.Keys == Domains:
		return keys.Domain
	case o.Keys == Addresses:
		return keys.IP
	case o.Binary:
		return keys.Bytes
	}
	return keys.Text
}

func (o *Options) folder() (*fold.Folder, error) {
	sound := utf8.ValidString(o.IgnoreChars)
	for char, target := range o.FoldMap {
		sound = sound && utf8.ValidRune(char) && utf8.ValidString(target)
	}
	if !sound {
		return nil, errors.New("the characters to map or to ignore are not UTF-8; convert them")
	}
	settings := symbols.Settings{
		Unicode: o.FoldUnicode, Accents: o.FoldAccents, Space: o.FoldSpace, Punct: o.FoldPunct, Map: symbols.NewMap(o.FoldMap),
		IgnoreSpace: o.IgnoreSpace, IgnorePunct: o.IgnorePunct, IgnoreSymbol: o.IgnoreSymbol, IgnoreDigit: o.IgnoreDigit, IgnoreChars: o.IgnoreChars,
	}
	switch {
	case o.Keys == Words:
		return fold.New(fold.Simple{Case: o.FoldCase, Width: o.FoldWidth, Kind: o.kind()}, settings)
	case o.Keys != Domains && o.Keys != Addresses:
		return nil, fmt.Errorf("unknown kind of key %d", o.Keys)
	case o.Binary || o.FoldWidth || settings != symbols.Settings{}:
		return nil, errors.New("rules for names and addresses are text, and fold only case, as they always do; drop the other folding, or compile words")
	}
	return fold.New(fold.Simple{Kind: o.kind()}, settings)
}
