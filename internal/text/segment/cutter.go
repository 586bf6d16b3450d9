package segment

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/boundary"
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

// Options say how a text is cut.
type Options struct {
	Binary bool // a character is a byte
	Words  bool // no cut falls inside a word of a script with spaces, nor inside a number
	Forces bool // some words are forced, and may hold white space other than a newline
}

// Cutter cuts one text, in windows. For each, call Begin, then Force and [Offer] with the
// occurrences of words in the text that Begin returned, and then [Finish].
//
// A window ends at white space that no word crosses, so the cut is the best there is.
// A window that has none leaves its last eighth undecided, to be cut again with the
// next. By then the best cuts have met, in all but contrived text. The tokens never
// depend on how much of the text was at hand.
type Cutter struct {
	lattice
	tokenizer
	opts Options

	// At is the offset of the next window. All the tokens before it have been given.
	At int64
	// Partial says that the last token is no word and is longer than a window,
	// and that the next token is more of it.
	Partial bool

	searched int64 // no window can end from At to here
	lead     int   // bytes of context before the window
	first    int   // where in the window a word may start at the earliest
	offers   []offer
	unsure   bool // the window ends where a word may go on
}

// Reset starts on a text.
func (c *Cutter) Reset(total Log, o Options) {
	c.total, c.binary, c.opts, c.text = total, o.Binary, o, nil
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
		end := c.lastEnd(window, int(max(c.searched-c.At, 0)))
		c.searched = c.At + int64(len(window))
		switch {
		case end > 0:
			window = window[:end]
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
	end := from + len(window)
	if end < len(text) && text[end] == ' ' && !c.unsure { // A word that takes the space in must be seen to.
		end++
	}
	c.lead = min(from, Context)
	if c.first = 0; c.Partial { // The promised rest of a token must not become part of a word.
		c.first = 1
	}
	if scanned = text[from-c.lead : end]; c.opts.Words {
		c.tieWords(scanned[:c.lead+len(window)], c.lead, c.binary)
	}
	return scanned
}

// lastEnd returns the last place, from one on, at which a window can end, or 0.
func (c *Cutter) lastEnd(window []byte, from int) int {
	if c.opts.Forces {
		if i := bytes.LastIndexByte(window[from:], '\n'); i >= 0 {
			return from + i + 1
		}
		return 0
	}
	for end := len(window); ; {
		i := bytes.LastIndexAny(window[from:end], asciiSpace)
		if end = from + i; i < 0 {
			return 0
		} else if window[end] != ' ' || c.binary {
			return end + 1
		}
		// A mark may follow a space, and a few signs take a space in.
		if before, _ := utf8.DecodeLastRune(window[:end]); before < utf8.RuneSelf || traitsOf(before)&contextual == 0 || !isCluster(string(before)+" ") {
			return end
		}
	}
}

// Force takes an occurrence of a word, of which the leftmost longest are always tokens. Its offsets
// and its order are as for [Offer].
func (c *Cutter) Force(word Token) {
	word.Start, word.End = word.Start-int64(c.lead), word.End-int64(c.lead)
	start, end := int(word.Start), int(word.End)
	if start < c.first || start >= end || end > len(c.text) || c.isTied(start) || c.isTied(end) {
		return
	}
	if bytes.IndexByte(c.text[start:end], '\n') >= 0 || !c.binary && bytes.HasPrefix(c.text[end-1:], []byte("\r\n")) { // which is one cluster
		return
	}
	if i := c.forcedAfter(start); i == len(c.forced) || c.forced[i].Start >= word.Start {
		c.forced = append(c.forced[:i], word)
	}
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
		if start < first || end < reached || end > len(c.text) { // Only damage upsets the order.
			continue
		}
		chars := c.counts[end] - c.counts[start]
		if chars >= oneSpace {
			continue
		}
		offers[n] = offer{c.gain(chars, weight) - score(end), pick(word.ID)<<(2*placeBits) | pick(start), uint32(start), uint32(end)}
		n, reached = n+1, end
	}
	if c.offers = offers; c.ties || len(c.forced) > 0 {
		n = len(slices.DeleteFunc(offers[:n], func(o offer) bool {
			return c.isTied(int(o.start)) || c.isTied(int(o.end)) || c.overlapsForced(int(o.start), int(o.end))
		}))
	}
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
		t.End = origin + int64(c.partEnd(int(limit-origin)))
		c.At, c.Partial = t.End, true
		dst[undecided] = T(t)
	default:
		c.At = t.End
	}
	return dst[:undecided+1]
}

// partEnd returns a place, at or shortly before one, at which a long token can be parted: between
// two letters if it can be, and else between two characters.
func (c *Cutter) partEnd(limit int) int {
	for _, wanted := range []func(int) bool{
		func(at int) bool {
			char, _ := utf8.DecodeRune(c.text[at:])
			return boundary.Joins(char) && traitsOf(char)&^letter == 0
		},
		func(at int) bool { return utf8.RuneStart(c.text[at]) },
	} {
		for at := limit; at > limit/2 && !c.binary; at-- {
			if wanted(at) {
				return at
			}
		}
	}
	return limit
}
