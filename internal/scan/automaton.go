package scan

import (
	"math/bits"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

// automatonStay is how many windows the fail links keep a text that the
// wavefront gave up on, so that failed attempts are a small part of the cost.
const automatonStay = 32

// automaton is the Aho-Corasick scan: slower than the other engines, but linear
// on any text.
type automaton struct {
	List
	running bool
	at      int64 // the offset of its next symbol; behind the scan's own while it catches up
	until   int64 // the offset at which to try the other engines again

	state  uint32
	depth  int
	count  int     // symbols read, modulo the size of starts
	starts []int64 // a ring: the offsets of the last symbols, above whether folding ties each to the one before
	untied int     // symbols read since one that was tied
	walks  []walk  // in place of all those, on a compact trie

	// fitting remembers, for a state at which Offer refused many words, the one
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
	a.running = false
	a.Reset()
}

// leave hands the text to another engine, which finds the unsettled matches again.
func (a *automaton) leave() { a.running, a.matches = false, a.matches[:a.settled] }

// back returns the offset n symbols before the current one.
func (a *automaton) back(n int) int64 { return a.starts[(a.count-n)&(len(a.starts)-1)] >> 1 }

func (a *automaton) tiedBack(n int) bool { return a.starts[(a.count-n)&(len(a.starts)-1)]&1 != 0 }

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
	a.running, a.at, a.walks = true, s.from, a.walks[:0]
	if s.engine.trie.Compact != nil {
		return
	}
	size := 1 << bits.Len32(s.engine.file.MaxDepth)
	a.starts = slices.Grow(a.starts[:0], size)[:size]
	a.until = s.at + automatonStay*int64(s.engine.Window)
	a.state, a.depth, a.count, a.untied = format.Root, 0, 0, 0
}

// canPause reports whether a later window can start at symbol i of this one.
func (s *Scanner) canPause(w *window, i int) bool {
	return w.ends == &s.offsets || w.ends[i] < symbols.Inside && s.symbols[i] != 0
}

// runAutomaton scans w, or as much of it as fills a batch.
func (s *Scanner) runAutomaton(w *window) {
	a, f := &s.automaton, s.engine.file
	a.starts[a.count] = (w.origin+int64(s.offsets[0]))<<1 | int64(w.ends[0]/symbols.Inside)
	i := 0
	for ; i < w.n && (!a.full() || !s.canPause(w, i)); i++ {
		a.advance(f, s.symbols[i])
		size := w.ends[i+1]
		a.count, a.untied = (a.count+1)&(len(a.starts)-1), min(a.untied+1, format.MaxWordLen+1)
		a.starts[a.count] = (w.origin+int64(s.offsets[i+1]))<<1 | int64(size/symbols.Inside)
		if size >= symbols.Inside {
			a.untied = -1
			continue
		}
		end := w.origin + int64(size)
		if s.opts.Longest {
			a.settle(f)
		} else if end <= s.at {
			continue // an earlier window reported these
		}
		switch {
		case a.depth == 0:
		case s.opts.Longest && !s.opts.Words && a.untied >= a.depth:
			s.collectLongest(end)
		case !s.opts.Words || boundary.Ends(w.text, w.start+int(size)):
			s.collect(w, end)
		}
	}

	a.at = a.back(0)
	for a.depth > 0 && a.tiedBack(a.depth) { // no match starts there, nor can a window
		a.fail(f)
	}
	if s.opts.Longest {
		a.settle(f)
	}
	s.at, s.from = max(s.at, a.at), a.back(a.depth)
	switch {
	case w.last && i == w.n:
		s.from, a.settled = s.at, len(a.matches)
	case a.at >= a.until && s.at-s.from <= int64(s.engine.Window/16):
		a.leave()
	}
}

// collect takes the words that end at the current state.
func (s *Scanner) collect(w *window, end int64) {
	a, f := &s.automaton, s.engine.file
	for chain := newChain(f, a.state, a.depth); chain.next(f); {
		m := Match{a.back(chain.depth), end, s.engine.array.ID(chain.word), s.opts.Chains && a.untied >= chain.depth}
		switch {
		case a.tiedBack(chain.depth), s.opts.Words && !boundary.Starts(w.text, w.start+int(m.Start-w.origin)):
		case s.opts.Longest:
			if a.Offer(m) {
				return
			}
		default:
			if a.Add(m); m.chained {
				return
			}
		}
	}
}

// collectLongest is collect for mode longest without word boundaries or ties, which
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
		if a.Offer(Match{Start: a.back(chain.depth), End: end, ID: s.engine.array.ID(chain.word)}) {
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

// settle releases the matches that start before every live walk, and drops the
// walks that start inside them. The text is never read again.
func (a *automaton) settle(f *format.File) {
	for m := a.Settle(a.back(a.depth)); m != nil; m = a.Settle(a.back(a.depth)) {
		for a.depth > 0 && a.back(a.depth) < m.End {
			a.fail(f)
		}
	}
}
