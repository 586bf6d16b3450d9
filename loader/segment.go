package loader

import (
	"io"
	"iter"

	"github.com/datdict/datdict/internal/text/symbols"
)

// SegmentOptions say how a text is cut into tokens.
type SegmentOptions struct {
	// Words lets no cut fall inside a word of a script that is written with spaces, by the rule of
	// [ScanOptions.Words], nor inside a number such as 3.5 or 1,200.50.
	Words bool
	// Also, if set, is a user's dictionary. Its leftmost longest matches within a line are always
	// tokens, even with spaces in them, and the rest is cut by weight. Its IDs are as under
	// [ScanOptions.Also]. The text is then taken a line at a time, so where the methods speak of
	// ASCII white space, only a newline counts.
	Also *Dict
}

// Segmenter cuts text as its dictionary's methods of the same names do, with options.
type Segmenter struct {
	dict *Dict
	opts SegmentOptions
}

// Segmenter returns a Segmenter. It costs nothing, and any number of goroutines may share it.
func (d *Dict) Segmenter(o SegmentOptions) Segmenter { return Segmenter{d, o} }

// AppendTokens cuts text into its most probable words, and appends them with their
// offsets in bytes. With an error it returns dst as it was.
//
// A word's probability is its share of all weights, and a weight below 1 counts as 1. A
// character outside the chosen words is just less probable than a word of weight 1. So without
// weights the fewest words and such characters win, and then the cut with the fewest of those
// characters. Of cuts that are still equal, the one with the shorter tokens at its end wins, on
// every processor.
//
// No token starts or ends inside a grapheme cluster. A cluster outside the chosen words is a token
// with the ID -1, and such letters and digits of a script with spaces join. White space is in no
// token, unless a mark sits on it, so a word that holds any is never chosen.
//
// Time is linear in the text and the matches. A run of more than 16 KiB without ASCII white
// space is cut piece by piece, looking 2 KiB ahead. The first call on a dictionary sums its
// weights and takes 4 bytes for each. Later ones allocate only to grow dst, or for the first text
// in a script.
func (d *Dict) AppendTokens(dst []Match, text []byte) ([]Match, error) {
	return Segmenter{dict: d}.AppendTokens(dst, text)
}

// AppendTokens is like [Dict.AppendTokens].
func (g Segmenter) AppendTokens(dst []Match, text []byte) ([]Match, error) {
	s, err := g.start()
	if err != nil {
		return dst, err
	}
	defer s.release()
	all := dst
	for {
		joins, first := s.Partial, len(all)
		if all, err = s.next(all, s.Begin(text, 0, true)); err != nil {
			return dst, err
		}
		if joins {
			all[first-1].End = all[first].End
			all = append(all[:first], all[first+1:]...)
		}
		if s.At == int64(len(text)) {
			return all, nil
		}
	}
}

// AppendTokensString is like [Dict.AppendTokens] for a text in a string.
func (d *Dict) AppendTokensString(dst []Match, text string) ([]Match, error) {
	return d.AppendTokens(dst, symbols.Bytes(text))
}

// AppendTokensString is like [Dict.AppendTokensString].
func (g Segmenter) AppendTokensString(dst []Match, text string) ([]Match, error) {
	return g.AppendTokens(dst, symbols.Bytes(text))
}

// StreamToken is a token in a stream.
type StreamToken struct {
	Match
	Line int64  // from 1
	Text []byte // valid until the next step of the iteration
	// Partial says that the next StreamToken is more of this one. Only a token that is no word and
	// has over 14 KiB comes in parts.
	Partial bool
}

// SegmentReader yields the tokens that [Dict.AppendTokens] would find in a stream, in
// constant memory however long its lines are. It suits a live pipe: once it has read
// ASCII white space, it yields every token before that before it reads again.
func (d *Dict) SegmentReader(r io.Reader) iter.Seq2[StreamToken, error] {
	return Segmenter{dict: d}.SegmentReader(r)
}

// SegmentReader is like [Dict.SegmentReader].
func (g Segmenter) SegmentReader(r io.Reader) iter.Seq2[StreamToken, error] {
	return func(yield func(StreamToken, error) bool) {
		s, err := g.start()
		if err == nil {
			defer s.release()
			err = s.read(r, yield)
		}
		if err != nil {
			yield(StreamToken{}, err)
		}
	}
}
