package wordlist

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// Format is the layout of a wordlist's rows.
type Format string

// The formats, which docs/wordlists.md describes. The empty Format is chosen by
// the list's name, and is Lines for a name that no other format claims.
const (
	Lines    Format = "lines"    // a word, then optionally a tab and its value
	CSV      Format = "csv"      // columns, perhaps quoted; the default for .csv
	Fields   Format = "fields"   // a word, an optional weight and an optional tag
	Hunspell Format = "hunspell" // a stem and its flags; the default for .dic
	Hosts    Format = "hosts"    // an address and host names
	JSON     Format = "json"     // strings, an object from word to value, or objects; the default for .json and .jsonl
	Adblock  Format = "adblock"  // ||name^ and @@||name^, for [builder.Domains]
	Dnsmasq  Format = "dnsmasq"  // address=/name/ and its like, for [builder.Domains]
	RPZ      Format = "rpz"      // the records of a response policy zone, for [builder.Domains]
	Unbound  Format = "unbound"  // local-zone: and local-data:, for [builder.Domains]
	Clash    Format = "clash"    // the rules of Clash and Surge, for [builder.Domains] or [builder.Addresses]
	RIR      Format = "rir"      // the registries' delegation statistics, for [builder.Addresses]
)

// formats has a row for each format. A list is taken for the first that recognizes it.
var formats = []layout{
	{name: Lines, read: readLines, columns: true},
	{name: Fields, read: readFields},
	{name: Adblock, read: readAdblock, keys: onlyNames, recognize: isAdblock, ownComments: true, remarks: "!"},
	{name: Dnsmasq, read: readDnsmasq, keys: onlyNames, recognize: isDnsmasq},
	{name: Unbound, read: readUnbound, keys: onlyNames, recognize: isUnbound, ownComments: true, marks: "#", remarks: "#"},
	{name: RPZ, read: readZone, keys: onlyNames, recognize: isZone, ownComments: true, marks: "#;", remarks: ";"},
	{name: Clash, read: readClash, keys: []builder.Keys{builder.Domains, builder.Addresses}, recognize: isClash},
	{name: RIR, read: readRIR, keys: []builder.Keys{builder.Addresses}, recognize: isRIR},
	{name: Hosts, read: readHosts, recognize: isHosts, remarks: "#"},
	{name: JSON, read: readJSON, extensions: []string{".json", ".jsonl", ".ndjson"}, recognize: isJSON, columns: true, stream: true},
	{name: Hunspell, read: readHunspell, extensions: []string{".dic"}, recognize: isHunspell, ownComments: true, marks: "#"},
	{name: CSV, read: readCSV, extensions: []string{".csv"}, columns: true, declares: declaredDelimiter},
}

var onlyNames = []builder.Keys{builder.Domains}

// layout is all that the rest of the package knows of a format.
type layout struct {
	name       Format
	read       func(*list) error
	extensions []string                    // of the files that have it by default
	keys       []builder.Keys              // that it gives, the default first; nil for any
	recognize  func(first []rows.Row) bool // tells whether a list plainly has it; may be nil

	columns     bool                     // it heeds the flags for columns
	stream      bool                     // its rows are not lines, so it reads Stream
	declares    func(text string) string // returns what a line before the rows declares, if anything
	ownComments bool                     // # and ; start no comments in it, even among rules
	marks       string                   // what starts a line of comment instead
	remarks     string                   // what starts a remark, which may be in any encoding
}

// layout returns the format's row of the table, or the zero layout.
func (f Format) layout() layout {
	return findLayout(func(l layout) bool { return l.name == f })
}

func findLayout(fits func(layout) bool) layout {
	if i := slices.IndexFunc(formats, fits); i >= 0 {
		return formats[i]
	}
	return layout{}
}

// KeysFor returns the kind of key that the format's entries are, when the given kind is
// asked for. That is the given kind, unless the format cannot hold it.
func (f Format) KeysFor(given builder.Keys) builder.Keys {
	if keys := f.layout().keys; keys != nil && !slices.Contains(keys, given) {
		return keys[0]
	}
	return given
}

// formatOf returns the format that the options and a file's name choose.
func (o *Options) formatOf(name string) Format {
	named := findLayout(func(l layout) bool { return slices.Contains(l.extensions, textio.Ext(name)) }).name
	switch {
	case o.Extract || o.Pattern != "":
	case named != "" && (o.Format == "" || o.Filter):
		return named
	case o.Filter && o.Format.layout().keys != nil: // its rows will tell
	case o.Format != "":
		return o.Format
	}
	return Lines
}

// recognize returns the format that a list's first rows plainly have, or "".
func recognize(first []rows.Row) Format {
	return findLayout(func(l layout) bool { return len(first) > 0 && l.recognize != nil && l.recognize(first) }).name
}

// mostRows recognizes a list of which most rows match an expression, remarks and headings
// aside. Each such row holds one of the hints, which spares other lists the expression.
func mostRows(hints, expression string) func(first []rows.Row) bool {
	matches := cell.Matcher(expression)
	return func(first []rows.Row) bool {
		telling := slices.DeleteFunc(slices.Clone(first), func(r rows.Row) bool {
			return strings.IndexAny(cell.Trim(r.Text), "#!;[)") == 0 || strings.HasSuffix(r.Text, ":")
		})
		return rows.Share(telling, func(text string) bool { return strings.ContainsAny(text, hints) && matches(text) }) > 0.5
	}
}
