package scan

import (
	"math/bits"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/boundary"
)

// automatonStay is how many windows the fail links keep a text that the
// wavefront gave up on, so that failed attempts are a small part of the cost.
const automatonStay = 32

// match is a hit in offsets of the whole text.
type match struct {
	start, end int64
	id         uint32
}

// automaton is the Aho-Corasick scan: slower than the other engines, but linear
// on any text.
type automaton struct {
	running bool
	at      int64  // the offset of its next symbol; behind the scan's own while it catches up
	chained bool   // see Batch
	walks   []walk // in place of state, on a compact trie
	until   int64  // the offset at which to try the other engines again

	state  uint32
	depth  int
	count  int     // symbols read, modulo the size of starts
	starts []int64 // a ring: the offsets of the last symbols

	// matches[sent:settled] wait to be reported. The rest are the longest matches
	// so far, which a walk still in progress may replace.
	matches       []match
	sent, settled int

	// fitting remembers, for a state at which offer refused many words, the one
	// that it took, or 0. The unsettled matches lie within the state's prefix and
	// follow from it, so the outcome is always the same.
	fitting map[uint32]uint32
}

const (
	// manyRefusals is where remembering becomes cheaper than walking the chain.
	manyRefusals = 4
	// maxFitting bounds the memory. It covers the states of a few longest words.
	maxFitting = 1 << 18
)

func (a *automaton) stop() {
	a.running, a.matches, a.sent, a.settled = false, a.matches[:0], 0, 0
}

func (a *automaton) ready() bool { return a.sent < a.settled }

// tidy drops the matches that were sent, once they are the greater part. None may
// be waiting.
func (a *automaton) tidy() {
	if a.sent > len(a.matches)/2 {
		a.matches = a.matches[:copy(a.matches, a.matches[a.sent:])]
		a.sent, a.settled = 0, 0
	}
}

// back returns the offset n symbols before the current one.
func (a *automaton) back(n int) int64 { return a.starts[(a.count-n)&(len(a.starts)-1)] }

// fail moves to the fail link. Depth falls even on a damaged file.
func (a *automaton) fail(f *format.File) {
	state := f.Fail.At(a.state)
	if state != 0 && state < f.Slots && a.depth > 1 {
		if a.depth = min(a.depth-1, int(f.Depth.At(state))); a.depth > 0 {
			a.state = state
			return
		}
	}
	a.state, a.depth = format.Root, 0
}

func (a *automaton) advance(f *format.File, symbol uint32) {
	for symbol != 0 {
		if child := f.Units.Child(a.state, symbol); child != 0 && a.depth < int(f.MaxDepth) {
			a.state = child
			a.depth++
			return
		}
		if a.depth == 0 {
			break
		}
		a.fail(f)
	}
	a.state, a.depth = format.Root, 0
}

func (s *Scanner) startAutomaton() {
	a := &s.automaton
	a.running, a.at, a.chained, a.walks = true, s.from, false, a.walks[:0]
	if s.engine.trie.Compact != nil {
		return
	}
	size := 1 << bits.Len32(s.engine.file.MaxDepth)
	a.starts = slices.Grow(a.starts[:0], size)[:size]
	a.starts[0] = s.from
	a.chained, a.until = s.opts.Chains, s.at+automatonStay*int64(s.engine.Window)
	a.state, a.depth, a.count = format.Root, 0, 0
}

// runAutomaton scans w, or as much of it as fills a batch.
func (s *Scanner) runAutomaton(w *window) {
	a, f := &s.automaton, s.engine.file
	a.tidy()
	i := 0
	for ; i < w.n && a.settled-a.sent < maxHits; i++ {
		end := w.origin + int64(s.offsets[i+1])
		a.advance(f, s.symbols[i])
		a.count = (a.count + 1) & (len(a.starts) - 1)
		a.starts[a.count] = end
		if s.opts.Longest {
			a.settle(f)
		} else if end <= s.at {
			continue // an earlier window reported these
		}
		switch {
		case a.depth == 0:
		case s.opts.Longest && !s.opts.Words:
			s.collectLongest(end)
		case !s.opts.Words || boundary.Ends(w.text, w.start+int(s.offsets[i+1])):
			s.collect(w, end)
		}
	}

	a.at = a.back(0)
	s.at, s.from = max(s.at, a.at), a.back(a.depth)
	switch {
	case w.last && i == w.n:
		s.from, a.settled = s.at, len(a.matches)
	case a.at >= a.until && s.at-s.from <= int64(s.engine.Window/16):
		// The next window finds the unsettled matches again.
		a.running, a.matches = false, a.matches[:a.settled]
	}
}

// collect takes the words that end at the current state.
func (s *Scanner) collect(w *window, end int64) {
	a, f := &s.automaton, s.engine.file
	for chain := newChain(f, a.state, a.depth); chain.next(f); {
		m := match{a.back(chain.depth), end, s.engine.array.ID(chain.word)}
		switch {
		case s.opts.Words && !boundary.Starts(w.text, w.start+int(m.start-w.origin)):
		case s.opts.Longest:
			if a.offer(m) {
				return
			}
		default:
			a.matches = append(a.matches, m)
			if a.settled++; a.chained {
				return
			}
		}
	}
}

// collectLongest is collect for mode longest without word boundaries, which
// would make the outcome depend on more than the state.
func (s *Scanner) collectLongest(end int64) {
	a, f := &s.automaton, s.engine.file
	from, known := a.fitting[a.state]
	if !known {
		from = a.state
	} else if from == 0 {
		return
	}
	taken, refused := uint32(0), 0
	for chain := newChain(f, from, a.depth); taken == 0 && chain.next(f); {
		if a.offer(match{a.back(chain.depth), end, s.engine.array.ID(chain.word)}) {
			taken = chain.word
		} else {
			refused++
		}
	}
	if refused >= manyRefusals {
		if a.fitting == nil || len(a.fitting) == maxFitting {
			a.fitting = map[uint32]uint32{}
		}
		a.fitting[a.state] = taken
	}
}

// offer makes m the last of the longest matches so far, in place of those that
// it covers. It fails if m starts inside one of them.
func (a *automaton) offer(m match) bool {
	low, high := a.settled, len(a.matches)
	if low < high && a.matches[high-1].end > m.start {
		for low < high { // to the first that ends after m starts
			if mid := (low + high) / 2; a.matches[mid].end > m.start {
				high = mid
			} else {
				low = mid + 1
			}
		}
		if a.matches[high].start < m.start {
			return false
		}
	}
	a.matches = append(a.matches[:high], m)
	return true
}

// settle releases the matches that start before every live walk, and drops the
// walks that start inside them. The text is never read again.
func (a *automaton) settle(f *format.File) {
	for ; a.settled < len(a.matches) && a.matches[a.settled].start < a.back(a.depth); a.settled++ {
		for a.back(a.depth) < a.matches[a.settled].end {
			a.fail(f)
		}
	}
}

// drain returns as many settled matches as one batch can hold.
func (s *Scanner) drain() Batch {
	a := &s.automaton
	first := a.matches[a.sent]
	batch := Batch{Hits: s.ordered[:0], StartOrigin: first.start - reach/2, EndOrigin: first.end, Chained: a.chained}
	for _, m := range a.matches[a.sent:min(a.settled, a.sent+maxHits)] {
		start, end := m.start-batch.StartOrigin, m.end-batch.EndOrigin
		if start < 0 || start >= reach || end >= reach {
			break
		}
		batch.Hits = append(batch.Hits, newSpan(int(start), int(end)).hit(m.id))
	}
	a.sent += len(batch.Hits)
	return batch
}
