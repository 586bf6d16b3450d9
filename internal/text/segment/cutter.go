package segment

import (
	"bytes"
	"slices"
)

const (
	// maxWindow trades the cost of starting a scan against room in the second-level
	// cache. It also decides which cut a longer run without white space gets.
	maxWindow = 16 << 10
	// Context is how much text before a window is scanned with it, since folding and
	// the conditions on a word look back.
	Context = 256
)

// Window is the most bytes that are cut at a time. Tests lower it.
var Window = maxWindow

// Cutter cuts one text, in windows. For each, call Begin, then [Offer] with the
// occurrences of words in the text that Begin returned, and then [Finish].
//
// A window ends at white space, which no word crosses, so the cut is the best there is.
// A window that has none leaves its last eighth undecided, to be cut again with the
// next. By then the best cuts have met, in all but contrived text. The tokens never
// depend on how much of the text was at hand.
type Cutter struct {
	lattice
	tokenizer

	// At is the offset of the next window. All the tokens before it have been given.
	At int64
	// Partial says that the last token is a run of letters and digits that is longer
	// than a window, and that the next token is more of it.
	Partial bool

	searched int64 // there is no ASCII white space from At to here
	lead     int   // bytes of context before the window
	first    int   // where in the window a word may start at the earliest
	offers   []offer
	unsure   bool // the window ends where a word may go on
}

// Reset starts on a text. In a binary one, a character is a byte.
func (c *Cutter) Reset(total Log, binary bool) {
	c.total, c.binary, c.text = total, binary, nil
	c.At, c.Partial, c.searched = 0, false, 0
}

// Begin starts the next window, and returns the text to scan. It returns nil if it needs
// more text, or if all has been cut. The text at hand starts at offset base, which is
// 0 or at least Context before At. It is final if nothing follows it.
func (c *Cutter) Begin(text []byte, base int64, final bool) (scanned []byte) {
	from := int(c.At - base)
	window := text[from:min(len(text), from+Window)]
	c.unsure = false
	if !final || len(window) == Window {
		known := int(max(c.searched-c.At, 0))
		space := bytes.LastIndexAny(window[known:], asciiSpace)
		c.searched = c.At + int64(len(window))
		switch {
		case space >= 0:
			window = window[:known+space+1]
		case len(window) < Window:
			return nil
		default:
			c.unsure = true
		}
	}
	if len(window) == 0 {
		return nil
	}
	c.reset(window)
	c.lead = min(from, Context)
	if c.first = 0; c.Partial { // The promised letter or digit must not become part of a word.
		c.first = 1
	}
	return text[from-c.lead : from+len(window)]
}

// Offer takes occurrences of words, with offsets in the text that Begin returned, and the
// weight of each. They must come in the order of their ends, and then of their starts.
// Like Finish, it is no method so that it can take the caller's own type.
func Offer[T ~Token](c *Cutter, words []T, weights []Log) {
	offers, n := slices.Grow(c.offers[:0], len(words))[:len(words)], 0
	lead, first, reached := c.lead, c.first, c.reached
	for i, weight := range weights[:len(words)] {
		word := Token(words[i])
		start, end := int(word.Start)-lead, int(word.End)-lead
		if start < first || end < reached { // Only damage upsets the order.
			continue
		}
		chars := c.counts[end] - c.counts[start]
		if chars >= maybeSpace && c.hasSpace(start, end) {
			continue
		}
		offers[n] = offer{c.gain(chars&placeMask, weight) - score(end), pick(word.ID)<<(2*placeBits) | pick(start), uint32(start), uint32(end)}
		n, reached = n+1, end
	}
	c.offers = offers
	c.weigh(offers[:n])
}

// Finish appends the window's tokens, and moves on.
func Finish[T ~Token](dst []T, c *Cutter) []T {
	first, origin := len(dst), c.At
	dst = appendTokens(dst, &c.tokenizer, &c.lattice, origin)
	c.At, c.Partial = origin+int64(len(c.text)), false
	if !c.unsure {
		return dst
	}
	limit := c.At - int64(Window/8)
	undecided := len(dst)
	for undecided > first && Token(dst[undecided-1]).End > limit {
		undecided--
	}
	if undecided == len(dst) { // The window ends in white space beyond ASCII.
		return dst
	}
	switch t := Token(dst[undecided]); {
	case t.Start > origin:
		c.At = t.Start
		return dst[:undecided]
	case t.ID < 0:
		t.End, c.At, c.Partial = limit, limit, true
		dst[undecided] = T(t)
	default:
		c.At = t.End
	}
	return dst[:undecided+1]
}
