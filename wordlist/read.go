package wordlist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/entries"
	"github.com/datdict/datdict/wordlist/internal/hunspell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// list is what a format is given: rows to read, a place for its entries and warnings, and
// the options. Their Format and Keys are settled; a table settles Delimiter and Header.
type list struct {
	Options
	in  *rows.Reader
	out *entries.Writer

	byName   bool               // no flag chose the format
	declared string             // see layout.declares
	language *hunspell.Language // nil unless the list is a Hunspell file
}

// parse passes each entry of a wordlist to add, and returns the format that it was read in.
func parse(name string, text *textio.Reader, o Options, language *hunspell.Language, add func(builder.Entry) error) (Format, error) {
	log := &report.Log{Name: name, Warn: o.Warn, SkipBad: o.SkipBadLines}
	in := rows.NewReader(text, log)
	l := &list{in: in, out: entries.NewWriter(log, in.Binary(), add), language: language}
	if err := cmp.Or(l.adopt(o), l.in.RefuseKnownBinary()); err != nil {
		return l.Format, err
	}
	if l.Extract {
		in.CutLongLines()
	}
	if l.Filter {
		l.adaptToSelection(text.Sample())
		o = l.Options
	}
	if !l.Format.layout().stream {
		l.begin()
		if err := l.in.CheckStart(); err != nil {
			return l.Format, err
		}
	}
	if err := watch(l, o); err != nil {
		return l.Format, err
	}
	blame := "--format"
	if l.Filter {
		blame = ""
	} else if l.Pattern != "" {
		blame = "--pattern"
	}
	return l.Format, log.Close(blame)
}

// adopt takes the options, and settles what they and the list's name imply.
func (l *list) adopt(o Options) error {
	name := l.out.Name
	l.Options = o
	l.Keys, l.Format = o.Format.KeysFor(o.Keys), o.formatOf(name)
	l.byName = l.Format != o.Format
	switch l.configure(); {
	case l.Keys == builder.Addresses:
	case o.EndColumn != "":
		return fmt.Errorf("%s: --end-column ends a range of addresses, so it needs --keys ip", name)
	case o.MaskColumn != "":
		return fmt.Errorf("%s: --mask-column makes a network of an address, so it needs --keys ip", name)
	case o.Extract:
		return fmt.Errorf("%s: --extract finds addresses, so it needs --keys ip; for other entries give a --pattern", name)
	}
	return nil
}

// configure tells the stages before and after the format their part of the options.
func (l *list) configure() {
	f := l.Format.layout()
	l.in.Cut = nil
	if !f.ownComments {
		f.marks = map[builder.Keys]string{builder.Domains: "#", builder.Addresses: "#;"}[l.Keys]
	}
	if !f.ownComments && f.marks != "" {
		l.in.Cut = func(text string) string { return cutComment(text, f.marks, false) }
	}
	l.in.Options = rows.Options{
		SkipLines: l.SkipLines, Header: l.Header, Footer: l.Footer, NoTrim: l.NoTrim,
		Comments: l.Comments, Marks: f.marks, Remarks: f.remarks, OneOfMany: l.OneOfMany && l.Encoding != "",
	}
	l.out.Options = entries.Options{Keys: l.Keys, Strip: l.Strip, NoTrim: l.NoTrim, RowNumbers: l.RowNumbers}
}

// begin goes to the first row. It chooses the format of a list of rules by its rows, which
// under Lines would be errors or lose their meaning.
func (l *list) begin() {
	declares := l.Format.layout().declares
	l.configure()
	l.in.SkipPreamble(func(text string) bool {
		if declares == nil || l.declared != "" {
			return false
		}
		l.declared = declares(text)
		return l.declared != ""
	})
	if l.Keys == builder.Words || l.Format != Lines || !l.byName && !l.Filter || l.hasLayout() || l.Pattern != "" || l.Extract {
		return
	}
	if f := recognize(l.in.First()); f == Hosts && l.Keys == builder.Domains || slices.Contains(f.layout().keys, l.Keys) {
		l.Format = f
		l.configure()
	}
}

// read hands the list to its format, or to what the options put in place of one.
func (l *list) read() error {
	switch f := l.Format.layout(); {
	case l.Pattern != "":
		return readPattern(l)
	case l.Extract:
		return readAddresses(l)
	case l.hasLayout() && !f.columns:
		return fmt.Errorf("%s: the %s format has no columns or delimiter to choose; drop the flag, or give --format lines or csv", l.out.Name, l.Format)
	default:
		return f.read(l)
	}
}

// cutComment drops a comment from a row of rules. Unless it may touch them, a mark right
// after a name or a value is part of it, so that "example.com##.ad" is not widened to the name.
func cutComment(text, marks string, touching bool) string {
	if strings.IndexByte(text, '#') < 0 && strings.IndexByte(text, ';') < 0 {
		return text
	}
	for i := 1; i < len(text); i++ {
		touching = touching && text[i-1] != '\t'
		if strings.IndexByte(marks, text[i]) >= 0 && (text[i-1] == ' ' || text[i-1] == '\t' || touching) {
			return strings.TrimRight(text[:i], " \t")
		}
	}
	return text
}
