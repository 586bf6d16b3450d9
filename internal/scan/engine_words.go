package scan

import (
	"math/bits"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

// The wavefront takes wordCost bytes in the time of one walk here, and to set it up costs as much as fewWordWalks.
const wordCost, fewWordWalks = 100, 16

// shortWord is fewer bytes than the words of any prose have on average, with a space each.
const shortWord = 4

// wordEngine finds whole words in raw text that is mostly ASCII. It walks only from the words of
// the text that are the first of some listed one.
type wordEngine struct{ trial }

// scan declines if the set of first words is absent, or lets too much through.
func (e *wordEngine) scan(f *finder, w *window, b *Batch) bool {
	if !f.plan.HasWordEngine(f.opts.edges == bothEdges) {
		return false
	}
	set := f.plan.firstWords(min(w.limit-w.start, f.plan.Window))
	if set == nil || !e.due() {
		return false
	}
	end := f.cut(w, min(2*f.plan.Window, maxRawWindow))
	var walker walker
	walker.init(f.plan, f.table, bothEdges, f.opts.Longest, w.text, w.start, end, w.final && end == w.limit)
	ok := walker.walkWords(f.plan, set, f.blocks[:], f.hits[:MaxWindow]) && f.gainsGround(end-w.start, walker.next)
	if e.record(ok); ok {
		f.pass(b, f.hits[:walker.count], w.origin, end-w.start, walker.next)
	}
	return ok
}

// walkWords is walk from the starts that pass a set, given room for the window's blocks.
func (w *walker) walkWords(p *Plan, set *firstWords, room []block, hits []Hit) bool {
	text, size := w.text[w.start:], w.end-w.start
	blocks := p.Kernel.wordBlocks(room, text[:size])
	wide, joined := 0, uint64(0)
	for i := range blocks {
		b := &blocks[i]
		b[boundary.MayStart] = ^(b[boundary.Joining]<<1|joined)&(b[boundary.Joining]|p.oddStarts) | ^b[boundary.ASCII]
		if joined = b[boundary.Joining] >> 63; ^b[boundary.ASCII] != 0 {
			wide += bits.OnesCount64(^b[boundary.ASCII])
		}
	}
	blocks[len(blocks)-1][boundary.MayStart] &= 1<<(uint(size)%64) - 1
	most := size/wordCost + fewWordWalks
	if !p.Thrifty {
		most = size
	}
	if wide > most || w.table.Folding != nil && !w.foldsSimply(blocks, wide) {
		return false
	}
	if len(text) >= keySize && !set.full {
		if size > 64 && countStarts(blocks) > most+size/shortWord { // the byte filter may pass over these for less
			return false
		}
		set.sift(p.Kernel, blocks, text, size, w.last)
	}
	if size > 64 && countStarts(blocks) > most {
		return false
	}
	for i := range blocks {
		for starts := blocks[i][boundary.MayStart]; starts != 0; starts &= starts - 1 {
			at := bits.TrailingZeros64(starts)
			if start := 64*i + at; start >= w.floor && !w.fromWord(hits, start, start+bits.TrailingZeros64(^(blocks[i][boundary.Joining]>>(at&63)))) {
				return false
			}
		}
	}
	return true
}

func countStarts(blocks []block) (count int) {
	for i := range blocks {
		count += bits.OnesCount64(blocks[i][boundary.MayStart])
	}
	return count
}

// fromWord is from for a start that is yet to be tested, and is followed by ASCII letters up to end.
// If ASCII stands on both sides of them and no listed word goes on, one lookup decides. Its loop
// knows where it ends, so the cache misses of one word overlap those of the next.
func (w *walker) fromWord(hits []Hit, start, end int) bool {
	text, stop := w.text[w.start:w.end], uint32(0)
	plain := end > start && (start > 0 && text[start-1] < utf8.RuneSelf || w.start+start == 0)
	if end < len(text) {
		stop, plain = w.table.Direct[text[end]], plain && text[end] < utf8.RuneSelf && end%64 != 0 // a block's end may cut a word
	} else {
		plain = plain && w.last
	}
	if plain {
		slot, unit := w.array.Follow(&w.table.Direct, text[start:end])
		if units := &w.array.File.Units; stop == 0 || slot == 0 || units.Check(units.At(units.Base(unit)+stop)) != slot {
			return !unit.IsWord() || w.add(hits, newSpan(start, end).hit(w.array.IDAt(slot, unit)))
		}
		return w.from(hits, start, slot, end)
	}
	symbol, _ := w.table.Next(symbols.String(text[start:]))
	return w.array.File.Units.Child(format.Root, symbol) == 0 || !boundary.Starts(w.text, w.start+start) || w.from(hits, start, format.Root, start)
}

// foldsSimply reports whether each character of the window, of which some bytes are not ASCII,
// is one symbol whatever stands around it. So is all ASCII, if there is a set of first words.
func (w *walker) foldsSimply(blocks []block, wide int) bool {
	text, size := symbols.String(w.text[w.start:]), w.end-w.start
	special := func(at int) bool {
		symbol, _ := w.table.Next(text[at:])
		return symbol-1 < symbols.Reserved
	}
	for i := 0; wide > 0 && i < len(blocks); i++ {
		for left := ^blocks[i][boundary.ASCII]; left != 0; left &= left - 1 {
			if special(64*i + bits.TrailingZeros64(left)) {
				return false
			}
		}
	}
	// A mark after the window may change its last character.
	return w.last || size > 0 && text[size-1] == '\n' || utf8.FullRuneInString(text[size:]) && !special(size)
}
