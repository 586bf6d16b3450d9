package scan

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Options say which matches a scan reports.
type Options struct {
	Longest bool // the leftmost longest ones, rather than all
	Words   bool // only those between word boundaries
	Lines   bool // only those within a line
	// Chains lets a batch of all matches hold only the longest at each end, where
	// there are too many to list. The rest hang on its output link.
	Chains bool
}

// Batch is some matches, in order. It is valid until the Scanner's next call.
type Batch struct {
	Hits []Hit
	// The offsets in the text from which starts and ends count. They differ so that
	// a match can be longer than a Hit could tell.
	StartOrigin, EndOrigin int64
	Chained                bool // see Options.Chains
}

// Scanner holds one scan's progress. It is large: keep it in a pool.
type Scanner struct {
	work
	tokenFinder
	marks [maxRawWindow / bytefilter.Block]uint64

	engine      *Engine
	kernel      *Kernel // the last engine's
	opts        Options
	symbolTable *symbols.Table
	folding     *folding

	at   int64 // the text before this offset has been scanned
	from int64 // no match yet to be reported starts before this offset

	trials
	unfiltered uint // windows without the byte filter, on any engine
	automaton  automaton
}

// Reset starts a scan. A nil engine lets go of the last one.
func (s *Scanner) Reset(e *Engine, opts Options) {
	if s.engine, s.opts, s.symbolTable = e, opts, nil; opts.Lines {
		s.symbolTable = e.byLine
	} else if e != nil {
		s.symbolTable = e.symbols
	}
	if s.trials = (trials{}); e != nil {
		s.kernel = e.Kernel
	}
	if opts.Words {
		boundary.Prepare()
	}
	if s.at, s.automaton.fitting = 0, nil; cap(s.automaton.walks) > maxHits {
		s.automaton.walks = nil // too much for a pool to keep
	}
	s.Skip(0)
}

// Restart starts the scan anew, from an offset.
func (s *Scanner) Restart(offset int64) {
	s.at = 0
	s.Skip(offset)
}

// Settled returns an offset before which no match yet to be reported starts.
func (s *Scanner) Settled() int64 {
	if s.automaton.Ready() {
		return 0
	}
	return s.from
}

// Done reports whether every match in a text that ends at an offset has been
// returned.
func (s *Scanner) Done(end int64) bool { return s.from == end && !s.automaton.Ready() }

// Behind is how many bytes before a match a scan may read.
const Behind = max(boundary.Behind, 2*margin)

// Skip says that matches that start before offset are not wanted. Some may still
// be reported.
func (s *Scanner) Skip(offset int64) {
	if offset >= s.at {
		s.at, s.from = offset, offset
		if s.automaton.stop(); s.folding != nil {
			s.folding.at = -1
		}
	}
}

// Next returns the next matches, or none when it needs more text. The text runs
// from the offset base, which is at least [Behind] before Settled, or 0. If final is set, no more follows.
func (s *Scanner) Next(text []byte, base int64, final bool) (Batch, error) {
	if s.engine.rules != nil {
		return s.nextRules(text, base, final), nil
	}
	limit := len(text)
	if !final {
		limit = s.usable(text)
	}
	if s.engine.file.Words == 0 {
		s.Skip(base + int64(limit))
	}
	for {
		if s.automaton.Ready() {
			return s.automaton.Drain(s.ordered[:]), nil
		}
		if s.engine.expansion != nil {
			if err := s.expand(); err != nil {
				return Batch{}, err
			}
		}
		start, read := int(s.from-base), int(s.at-base)
		if s.automaton.running {
			start, read = int(s.automaton.at-base), int(s.automaton.at-base)
		}
		if read >= limit && (!final || s.from == s.at) {
			return Batch{}, nil
		}
		if s.engine.Bytes && !s.automaton.running {
			if hits, ok := s.scanRaw(text, base, start, limit, final); len(hits) > 0 {
				return Batch{Hits: hits, StartOrigin: base + int64(start), EndOrigin: base + int64(start)}, nil
			} else if ok {
				continue
			}
		}
		end := min(limit, start+s.engine.Window)
		if end < limit && s.engine.symbols.Kind == keys.Text {
			end = start + whole(text[start:end])
		}
		w := window{text: text, start: start, end: end, origin: base + int64(start), last: final && end == limit}
		w.n, w.ends = s.decode(text[start:end]), &s.offsets
		if w.mapped = w.n != end-start; s.symbolTable.Folding != nil {
			ahead := text
			if !final {
				ahead = text[:whole(text)]
			}
			if s.fold(&w, symbols.String(ahead[start:]), limit-start, final); w.end <= read && !w.last && !w.full {
				return Batch{}, nil
			}
		}

		if s.engine.trie.Compact != nil {
			if !s.automaton.running {
				s.startAutomaton()
			}
			s.runInPlace(&w)
			continue
		}
		if !s.automaton.running {
			if hits, ok := s.scanWindow(&w); ok {
				if len(hits) > 0 {
					return Batch{Hits: hits, StartOrigin: w.origin, EndOrigin: w.origin}, nil
				}
				continue
			}
			s.startAutomaton()
		}
		s.runAutomaton(&w)
	}
}

// window is the part of the text that has been decoded.
type window struct {
	text       []byte
	start, end int   // in text
	origin     int64 // the offset of start
	n          int   // symbols
	last       bool  // nothing follows it

	ends   *[cover]uint16 // after each symbol: where its text ends. Unless rules changed it, that is the next offset.
	mapped bool           // offsets differ from the symbols' indexes
	tied   bool           // folding ties some symbols: see symbols.Inside
	full   bool           // it ends early, for lack of room
}

// whole returns the length of text without a last character that is cut short.
func whole(text []byte) int {
	for i := len(text) - 1; i >= max(0, len(text)-3); i-- {
		if utf8.RuneStart(text[i]) {
			if utf8.FullRune(text[i:]) {
				break
			}
			return i
		}
	}
	return len(text)
}

// usable returns how much of an unfinished text can be scanned.
func (s *Scanner) usable(text []byte) int {
	binary := s.engine.symbols.Kind != keys.Text
	if binary && !s.opts.Words {
		return len(text)
	}
	n := whole(text)
	if !s.opts.Words || n == 0 {
		return n
	}
	// A match that ends with the last visible character must wait for its neighbour.
	decided, visible := boundary.Decided(text[:n])
	last := symbols.String(text[decided:n])
	if binary {
		last = last[len(last)-1:]
	}
	if symbol, _ := s.symbolTable.Next(last); symbol == 0 && visible {
		return n
	}
	return decided
}

// scanWindow finds and orders the matches that lie in w. It fails, having moved
// nothing, if that would cost too much.
func (s *Scanner) scanWindow(w *window) ([]Hit, bool) {
	seen := int(s.at - w.origin) // bytes of w that an earlier window covered
	budget := s.engine.StepBudget * (min(w.n, w.end-w.start-seen) + 32)

	found, ok := s.find(w, budget)
	for w.tied && w.ends[found.open] >= symbols.Inside && found.open < w.n { // no match starts there
		found.open++
	}
	// The next window starts where the oldest unfinished walk did. It must gain ground.
	if !ok || w.end-w.start-int(s.offsets[found.open]) > s.engine.Window/2 || w.full && found.open <= w.n/2 {
		return nil, false
	}

	hits := s.hits[:found.hits]
	if w.tied {
		hits = keepUntied(hits, w.ends)
	}
	if s.opts.Words {
		hits = s.keepWordEnds(w, hits)
	}
	next := found.open
	switch {
	case len(hits) == 0:
	case s.opts.Longest:
		hits, next = s.chooseLongest(hits, w.n, found.open)
	case !found.ordered:
		hits = s.orderByEnd(hits, w.n)
	}
	if w.mapped {
		s.toBytes(hits, w.ends)
	}
	hits = s.unreported(hits, seen)
	if s.engine.array.Wide && !found.ordered {
		s.engine.slotsToIDs(hits)
	}
	s.at, s.from = w.origin+int64(w.end-w.start), w.origin+int64(s.offsets[next])
	return hits, true
}

// unreported drops the ordered hits that lie in the bytes that an earlier window has seen.
// Mode longest held those back.
func (s *Scanner) unreported(hits []Hit, seen int) []Hit {
	for !s.opts.Longest && len(hits) > 0 && hits[0].End() <= seen {
		hits = hits[1:]
	}
	return hits
}

// find runs the fastest engine that will take the window.
func (s *Scanner) find(w *window, budget int) (found, bool) {
	if walks, ok := s.seedFiltered(w); ok {
		return s.runWavefront(w, walks, budget)
	}
	// The table costs the same for every symbol. The wavefront is cheaper only on a
	// long text in which few walks start, as with a short list of Chinese words.
	if s.engine.Threaded && (w.n < shortText || !s.wavefront.due()) {
		if found, ok := s.runThreaded(w); ok {
			return found, true
		}
	}
	walks := s.kernel.seed(&s.work, w.n, s.engine.array.RootBase)
	if s.wavefront.rest == 0 {
		s.wavefront.record(walks < w.n/4)
	}
	return s.runWavefront(w, walks, budget)
}

// shortText is a window too short to repay the wavefront's fixed costs.
const shortText = 256

// found is what an engine leaves in work.hits.
type found struct {
	hits    int
	open    int  // the first symbol from which a walk runs past the window, or its length
	ordered bool // by end, then start; otherwise by length, then start
}

type trials struct{ filter, threaded, wavefront trial }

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
