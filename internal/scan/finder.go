package scan

import (
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

// finder is the first stage: it folds the text and finds the matches, a window at a time.
//
// Its engines also judge whole words and choose the longest, which could be stages of their
// own. They are fused because a walk that never starts inside a word costs nothing, and
// because choosing among all matches would not be linear in the text.
type finder struct {
	work
	plan    *Plan
	kernel  *Kernel // the last plan's
	opts    finderOptions
	table   *symbols.Table
	folding *folding // nil until a file with folding tables needs it

	at    int64 // the text before this offset has been scanned
	from  int64 // the oldest unfinished walk starts here, and so does the next window
	queue queue // what the fail links and the walks in place have found

	blocklist blocklistEngine
	bytes     byteEngine
	windowEngines
	failLinks failLinkEngine
	inPlace   inPlaceEngine
}

type finderOptions struct {
	Longest, Chains bool // as in Options
	edges
}

// windowEngines find all matches of a window at once. Each scan tries them afresh.
type windowEngines struct {
	words        wordEngine
	symbolFilter symbolFilterEngine
	threaded     threadedEngine
	wavefront    wavefrontEngine
}

func (f *finder) reset(p *Plan, words bool) {
	f.plan, f.kernel, f.table, f.opts.edges, f.windowEngines = p, p.Kernel, p.symbols, p.edges(words), windowEngines{}
	if f.opts.edges != (edges{}) {
		boundary.Prepare()
	}
}

func (f *finder) restart(offset int64) Stage {
	if f.at, f.bytes.resume = 0, 0; offset == 0 { // another text
		f.inPlace.steps = 0
	}
	f.Skip(offset)
	return f
}

// Skip says that matches that start before offset are not wanted. Some may still
// be reported.
func (f *finder) Skip(offset int64) {
	if offset >= f.at {
		f.at, f.from, f.failLinks.running, f.inPlace.walks = offset, offset, false, f.inPlace.walks[:0]
		if f.queue.reset(); f.folding != nil {
			f.folding.forget()
		}
	}
}

// Next scans windows until one has matches, or the text at hand is used up.
func (f *finder) Next(t *Text, b *Batch) (err error) {
	moved := true
	for b.Hits = nil; moved && len(b.Hits) == 0 && !f.queue.ready(); {
		if err = f.expandIfDue(); err != nil {
			return err
		}
		moved = f.scanWindow(t, b)
	}
	b.Settled, b.More = f.from, moved && (!t.Final || f.from < t.End())
	f.queue.drain(f.ordered[:], b)
	return nil
}

// scanWindow chooses the engine for the next window, and reports whether the text at hand
// holds one. Matches go to b or to the queue. An engine that would cost too much declines,
// having moved nothing, and the last two never do.
func (f *finder) scanWindow(t *Text, b *Batch) bool {
	if f.plan.blocklist != nil {
		return f.blocklist.scan(f, t, b)
	}
	var w window
	switch {
	case !f.nextWindow(t, &w):
		return false
	case !f.failLinks.running && (f.words.scan(f, &w, b) || f.bytes.scan(f, &w, b)):
	case !f.load(&w):
		return false
	case f.plan.inPlace:
		f.inPlace.scan(f, &w)
	case !f.failLinks.running && f.scanDecoded(&w, b):
	default:
		f.failLinks.scan(f, &w)
	}
	return true
}

// findDecoded runs the fastest of the window engines that will take w.
func (f *finder) findDecoded(w *window) (found, bool) {
	if f.plan.SymbolFilter && f.plan.madeFirstWords(f.opts.edges) == nil && f.symbolFilter.due() {
		if walks, ok := f.symbolFilter.seed(f, w); ok {
			return f.wavefront.advance(f, w, walks)
		}
	}
	// The table costs the same for every symbol. The wavefront is cheaper only on a
	// long text in which few walks start, as with a short list of Chinese words.
	if f.plan.Threaded && (w.n < shortText || !f.wavefront.due()) {
		if result, ok := f.threaded.find(f, w); ok {
			return result, true
		}
	}
	return f.wavefront.advance(f, w, everySymbol)
}

// shortText is a window too short to repay the wavefront's fixed costs.
const shortText = 256

// found is what a window engine leaves in work.hits, in symbols.
type found struct {
	hits    int
	open    int  // the first symbol from which a walk runs past the window, or its length
	seeds   int  // how many of work.seeds hold the start of every hit, in order; or 0
	ordered bool // by end, then start; otherwise by length, then start
}

// scanDecoded finds the matches that lie in w, and gives them to b in order and in bytes.
func (f *finder) scanDecoded(w *window, b *Batch) bool {
	found, ok := f.findDecoded(w)
	for w.tied && w.isTied(found.open) && found.open < w.n { // no match starts there
		found.open++
	}
	if !ok || !f.gainsGround(w.end-w.start, int(f.offsets[found.open])) || w.full && found.open <= w.n/2 {
		return false
	}

	hits := f.hits[:found.hits]
	if w.tied {
		hits = keepUntied(hits, w.ends)
	}
	if f.opts.end {
		hits = f.keepWordEnds(hits, w)
	}
	next := found.open
	switch {
	case len(hits) == 0:
	case found.seeds > 0:
		hits, next = f.chooseAmongSeeds(hits, w.n, found)
	case f.opts.Longest:
		hits, next = f.chooseLongest(hits, w.n, found.open)
	case !found.ordered:
		hits = f.orderByEnd(hits, w.n)
	}
	if w.mapped {
		f.toBytes(hits, w.ends)
	}
	if f.pass(b, hits, w.origin, w.end-w.start, int(f.offsets[next])); f.plan.array.Wide && !found.ordered {
		f.plan.slotsToIDs(b.Hits)
	}
	return true
}

// gainsGround reports whether a window of some size leaves little enough to be scanned again,
// if its oldest unfinished walk starts at next.
func (f *finder) gainsGround(size, next int) bool { return size-next <= f.plan.Window/2 }

// pass ends a window, and gives its ordered hits to b. Windows overlap from the oldest
// unfinished walk on. The earlier one has reported the matches in the overlap, unless it was
// choosing the longest.
func (f *finder) pass(b *Batch, hits []Hit, origin int64, size, next int) {
	for seen := int(f.at - origin); !f.opts.Longest && len(hits) > 0 && hits[0].End() <= seen; {
		hits = hits[1:]
	}
	b.set(hits, origin)
	f.at, f.from = origin+int64(size), origin+int64(next)
}

// trial rests an engine that has stopped paying, for longer each time in a row.
type trial struct{ rest, failures uint8 }

func (t *trial) due() bool {
	if t.rest == 0 {
		return true
	}
	t.rest--
	return false
}

func (t *trial) record(paid bool) {
	if paid {
		t.failures = 0
		return
	}
	t.rest = 1<<t.failures - 1
	t.failures = min(t.failures+1, 7)
}
