package scan

import (
	"math/bits"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

// failLinkStay is how many windows the fail links keep a text that the wavefront gave up
// on, so that failed attempts are a small part of the cost.
const failLinkStay = 32

// failLinkEngine is the Aho-Corasick automaton: slower than the other engines, but linear
// on any text.
type failLinkEngine struct {
	running bool
	at      int64 // the offset of its next symbol; behind the finder's own while it catches up
	until   int64 // the offset at which to try the other engines again

	state  uint32
	depth  int
	count  int     // symbols read, modulo the size of starts
	starts []int64 // a ring: the offsets of the last symbols, above whether folding ties each to the one before
	untied int     // symbols read since one that was tied

	// fitting remembers, for a state at which the queue refused many words, the one that it
	// took, or 0. The unsettled matches lie within the state's prefix and follow from it, so
	// the outcome is always the same.
	fitting map[uint32]uint32
}

const (
	// manyRefusals is where remembering becomes cheaper than walking the chain.
	manyRefusals = 4
	// maxFitting bounds the memory. It covers the states of a few longest words.
	maxFitting = 1 << 18
)

// back returns the offset n symbols before the current one.
func (e *failLinkEngine) back(n int) int64 { return e.starts[(e.count-n)&(len(e.starts)-1)] >> 1 }

func (e *failLinkEngine) tiedBack(n int) bool { return e.starts[(e.count-n)&(len(e.starts)-1)]&1 != 0 }

// fail moves to the fail link. Depth falls even on a damaged file.
func (e *failLinkEngine) fail(file *format.File) {
	state := file.Fail.At(e.state)
	if state != 0 && state < file.Slots && e.depth > 1 {
		if e.depth = min(e.depth-1, int(file.Depth.At(state))); e.depth > 0 {
			e.state = state
			return
		}
	}
	e.state, e.depth = format.Root, 0
}

func (e *failLinkEngine) advance(file *format.File, symbol uint32) {
	for symbol != 0 {
		if child := file.Units.Child(e.state, symbol); child != 0 && e.depth < int(file.MaxDepth) {
			e.state = child
			e.depth++
			return
		}
		if e.depth == 0 {
			break
		}
		e.fail(file)
	}
	e.state, e.depth = format.Root, 0
}

// start puts the automaton at the finder's oldest unfinished walk.
func (e *failLinkEngine) start(f *finder) {
	size := 1 << bits.Len32(f.plan.file.MaxDepth)
	*e = failLinkEngine{
		running: true, at: f.from, until: f.at + failLinkStay*int64(f.plan.Window),
		state: format.Root, starts: slices.Grow(e.starts[:0], size)[:size], fitting: e.fitting,
	}
}

// scan takes w, or as much of it as fills a batch.
func (e *failLinkEngine) scan(f *finder, w *window) {
	if !e.running {
		e.start(f)
	}
	file := f.plan.file
	e.starts[e.count] = (w.origin+int64(f.offsets[0]))<<1 | int64(w.ends[0]/symbols.Inside)
	i := 0
	for ; i < w.n && (!f.queue.full() || !f.canPause(w, i)); i++ {
		e.advance(file, f.symbols[i])
		size := w.ends[i+1]
		e.count, e.untied = (e.count+1)&(len(e.starts)-1), min(e.untied+1, format.MaxWordLen+1)
		e.starts[e.count] = (w.origin+int64(f.offsets[i+1]))<<1 | int64(size/symbols.Inside)
		if size >= symbols.Inside {
			e.untied = -1
			continue
		}
		end := w.origin + int64(size)
		// A walk that starts inside a word is dropped once, and not refused for each word that it ends.
		for f.opts.start && e.depth > 0 && !boundary.Starts(w.text, w.start+int(e.back(e.depth)-w.origin)) {
			e.fail(file)
		}
		if f.opts.Longest {
			e.settle(&f.queue, file)
		} else if end <= f.at {
			continue // an earlier window reported these
		}
		switch {
		case e.depth == 0:
		case f.opts.Longest && f.opts.edges == edges{} && e.untied >= e.depth:
			e.collectLongest(f, end)
		case f.opts.ends(w.text, w.start+int(size)):
			e.collect(f, w, end)
		}
	}

	e.at = e.back(0)
	for e.depth > 0 && e.tiedBack(e.depth) { // no match starts there, nor can a window
		e.fail(file)
	}
	if f.opts.Longest {
		e.settle(&f.queue, file)
	}
	f.at, f.from = max(f.at, e.at), e.back(e.depth)
	switch {
	case w.last && i == w.n:
		f.from = f.at
		f.queue.settleAll()
	case e.at >= e.until && f.at-f.from <= int64(f.plan.Window/16):
		e.running = false
		f.queue.dropUnsettled()
	}
}

// collect takes the words that end at the current state.
func (e *failLinkEngine) collect(f *finder, w *window, end int64) {
	file := f.plan.file
	for chain := newChain(file, e.state, e.depth); chain.next(file); {
		start, id := e.back(chain.depth), f.plan.array.ID(chain.word)
		switch {
		case e.tiedBack(chain.depth), !f.opts.starts(w.text, w.start+int(start-w.origin)):
		case f.opts.Longest:
			if f.queue.offer(start, end, id) {
				return
			}
		default:
			chained := f.opts.Chains && e.untied >= chain.depth
			if f.queue.add(queued{start, end, e.back(e.depth), queuedWord{id, chained}}); chained {
				return
			}
		}
	}
}

// collectLongest is collect for mode longest without word boundaries or ties, which
// would make the outcome depend on more than the state.
func (e *failLinkEngine) collectLongest(f *finder, end int64) {
	file := f.plan.file
	from, known := e.fitting[e.state]
	if !known {
		from = e.state
	} else if from == 0 {
		return
	}
	taken, refused := uint32(0), 0
	for chain := newChain(file, from, e.depth); taken == 0 && chain.next(file); {
		if f.queue.offer(e.back(chain.depth), end, f.plan.array.ID(chain.word)) {
			taken = chain.word
		} else {
			refused++
		}
	}
	if refused >= manyRefusals {
		if e.fitting == nil || len(e.fitting) == maxFitting {
			e.fitting = map[uint32]uint32{}
		}
		e.fitting[e.state] = taken
	}
}

// settle releases the matches that start before every live walk, and drops the
// walks that start inside them. The text is never read again.
func (e *failLinkEngine) settle(q *queue, file *format.File) {
	for m := q.settle(e.back(e.depth)); m != nil; m = q.settle(e.back(e.depth)) {
		for e.depth > 0 && e.back(e.depth) < m.end {
			e.fail(file)
		}
	}
}
