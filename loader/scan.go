package loader

import (
	"iter"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Match is an occurrence of a word. Start and End are offsets in the original
// text, also under folding; End is exclusive. They count bytes, unless
// [ScanOptions.Offsets] says otherwise.
type Match struct {
	Start, End int64
	ID         int
}

// Mode says which occurrences a scan reports.
type Mode int

const (
	// All reports every occurrence, ordered by End, then Start.
	All Mode = iota
	// Longest reports the match that starts first, the longest if several do, and
	// goes on from its end.
	Longest
)

// Unit is what the offsets of a match count.
type Unit int

const (
	// Bytes index Go's strings.
	Bytes = Unit(scan.Bytes)
	// Chars are code points, which index Python's strings. A byte that is not UTF-8
	// is one. An offset inside a character, which only a binary dictionary gives, is rounded up.
	Chars = Unit(scan.Chars)
	// UTF16 units index the strings of JavaScript, Java and C#.
	UTF16 = Unit(scan.UTF16)
)

// ScanOptions say which matches count. The zero value is all of them.
type ScanOptions struct {
	Mode Mode
	// Words counts a match only if neither neighbour is a letter, digit or
	// underscore. No boundary is needed where the neighbour or the match's own
	// edge is Han, Hiragana, Katakana, Thai, Lao, Khmer or Myanmar. Invisible
	// characters are looked through, and a mark counts as what it sits on. A match
	// never ends before a mark, nor cuts an emoji or a flag. The test comes before
	// Longest chooses, so a rejected match hides no other.
	Words bool
	// Allow, if set, drops each match that lies wholly inside an occurrence of one of
	// its words, which are found by its own folding. That too comes before Longest
	// chooses.
	Allow *Dict
	// Also, if set, has more words, which are found by its own folding and conditions, as if the
	// two dictionaries were one. Where both match the same span, its word is the one reported. Its
	// IDs count on from the last of the first: take that one's Len from an ID to get its own.
	// Neither may hold rules.
	Also *Dict
	// Offsets is the unit of a match's Start and End.
	Offsets Unit
}

// core returns the options of the pipeline, but for the other dictionaries, which need scanners.
func (o *ScanOptions) core() scan.Options {
	return scan.Options{Longest: o.Mode == Longest, Words: o.Words, Unit: scan.Unit(o.Offsets)}
}

// needsStages reports whether o asks for more than the engines do by themselves.
func (o *ScanOptions) needsStages() bool { return o.Allow != nil || o.Offsets != Bytes }

func (o *ScanOptions) known() bool {
	return uint(o.Mode) <= uint(Longest) && uint(o.Offsets) <= uint(UTF16)
}

// Scan yields the matches in text, in time linear in the text and the matches;
// under Words, Allow or Also, those that are rejected count too. Bytes that are not UTF-8 match no UTF-8 word.
//
// Range over the call directly, and it does not allocate. It is fastest in a named function,
// where the compiler merges it with the loop; [Dict.AppendMatches] does not depend on that.
func (d *Dict) Scan(text []byte, o ScanOptions) iter.Seq2[Match, error] {
	// This stays small, with one call of yield, so that the compiler merges it with
	// the caller's loop.
	return func(yield func(Match, error) bool) {
		var room scan.Short
		var from, to int64
		var err error
		s, hits := d.begin(&room, symbols.String(text), o)
	batches:
		for {
			for _, h := range hits {
				if !yield(match(from, to, h), err) {
					break batches
				}
			}
			if s == nil || !s.next() {
				break
			}
			hits, from, to, err = s.batch.Hits, s.batch.StartOrigin, s.batch.EndOrigin, s.err
		}
		if s != nil {
			s.release()
		}
	}
}

// ScanString is like [Dict.Scan] for a text in a string.
func (d *Dict) ScanString(text string, o ScanOptions) iter.Seq2[Match, error] {
	return d.Scan(symbols.Bytes(text), o)
}

func match(startOrigin, endOrigin int64, h scan.Hit) Match {
	return Match{Start: startOrigin + int64(h.Start()), End: endOrigin + int64(h.End()), ID: int(h.ID())}
}
