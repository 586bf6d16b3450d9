package scan

import (
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/chars"
)

// Stage is one step of a scan. All but the first ask the stage before for a batch, change
// it, and pass it on.
type Stage interface {
	// Next fills b with the next matches, which may be none. They are ordered by end and then
	// by start, and are valid until the next call. The text may grow only after a batch
	// without More.
	Next(t *Text, b *Batch) error
}

// Text is the part of a text that is at hand. It starts at 0, or else at least [Behind]
// bytes before what the last batch has settled.
type Text struct {
	Bytes []byte
	Base  int64 // the offset of Bytes in the whole text
	Final bool  // nothing follows Bytes
}

// Behind is how many bytes before a match a scan may read.
const Behind = max(boundary.Behind, 2*margin)

// End returns the offset after the text at hand.
func (t *Text) End() int64 { return t.Base + int64(len(t.Bytes)) }

// Whole returns the bytes at hand, without a last character of which more may come.
func (t *Text) Whole() []byte {
	if t.Final {
		return t.Bytes
	}
	return t.Bytes[:chars.Finished(t.Bytes)]
}

// Batch is some matches, and how far the scan has come with them.
type Batch struct {
	Hits []Hit
	// The offsets from which the hits' starts and ends count. They differ so that a match
	// can be longer than a Hit could tell.
	StartOrigin, EndOrigin int64
	// Settled is an offset in bytes before which no match of a later batch starts. A stage
	// that holds matches back lowers it.
	Settled int64
	// More says that the text at hand may give another batch.
	More bool
	// Chained says that each hit also stands for the shorter words that end with it: see
	// Options.Chains.
	Chained bool
}

// Match is a hit in offsets of the whole text.
type Match struct {
	Start, End int64
	ID         int
}

// Match returns one of the batch's hits as a match.
func (b *Batch) Match(h Hit) Match {
	return Match{b.StartOrigin + int64(h.Start()), b.EndOrigin + int64(h.End()), int(h.ID())}
}

// keep drops the hits that are not wanted. It is all that a stage needs if it can judge each
// match by itself.
func (b *Batch) keep(wanted func(Match) bool) {
	kept := b.Hits[:0]
	for _, h := range b.Hits {
		if wanted(b.Match(h)) {
			kept = append(kept, h)
		}
	}
	b.Hits = kept
}

// set makes hits that count from one origin the batch's.
func (b *Batch) set(hits []Hit, origin int64) {
	b.Hits, b.StartOrigin, b.EndOrigin, b.Chained = hits, origin, origin, false
}
