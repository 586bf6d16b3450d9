package scan

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// walk is a match in progress on a trie that has no fail links.
type walk struct {
	state trie.State
	start int64
	depth uint32
}

// runInPlace is runAutomaton for a compact trie. It advances a walk from each
// start, so a symbol may cost as many steps as the longest word has.
func (s *Scanner) runInPlace(w *window) {
	a, t := &s.automaton, s.engine.trie.Compact
	i, steps := 0, 0
	for ; i < w.n && (!a.full() && steps < maxSteps || !s.canPause(w, i)); i++ {
		if start := int(s.offsets[i]); w.ends[i] < symbols.Inside && (!s.opts.Words || boundary.Starts(w.text, w.start+start)) {
			a.walks = append(a.walks, walk{state: t.Root(), start: w.origin + int64(start)})
		}
		steps += len(a.walks)
		end := int(w.ends[i+1])
		wanted, live := end < symbols.Inside && (!s.opts.Words || boundary.Ends(w.text, w.start+end)), a.walks[:0]
		for _, old := range a.walks {
			next := walk{t.Child(old.state, s.symbols[i]), old.start, old.depth + 1}
			if id := compact.WordID(next.state); id >= 0 && wanted {
				if m := (Match{Start: old.start, End: w.origin + int64(end), ID: uint32(id)}); s.opts.Longest {
					wanted = !a.Offer(m)
				} else {
					a.Add(m)
				}
			}
			if compact.HasArcs(next.state) && next.depth < s.engine.file.MaxDepth {
				live = append(live, next)
			}
		}
		a.settleWalks(live)
	}

	a.at = w.origin + int64(s.offsets[i])
	if s.at, s.from = a.at, a.at; w.last && i == w.n {
		a.settled = len(a.matches)
	} else if len(a.walks) > 0 {
		s.from = a.walks[0].start
	}
	if e := s.engine.expansion; e != nil {
		e.steps.Add(int64(steps))
	}
}

// settleWalks releases the matches that start before every live walk, and keeps the
// walks that do not start inside them.
func (a *automaton) settleWalks(live []walk) {
	for {
		oldest := int64(math.MaxInt64)
		if len(live) > 0 {
			oldest = live[0].start
		}
		m := a.Settle(oldest)
		if m == nil {
			a.walks = a.walks[:copy(a.walks, live)]
			return
		}
		for len(live) > 0 && live[0].start < m.End {
			live = live[1:]
		}
	}
}

// maxSteps is how much is scanned in place before the scan considers expanding.
const maxSteps = 1 << 16

// expansion is the double array that scans of a compact trie move to, once they
// have spent a good part of what it costs to make.
type expansion struct {
	limit int64
	steps atomic.Int64

	mutex  sync.Mutex
	engine atomic.Pointer[Engine]
	err    error
}

// ExpandWhenDue lets scans expand a compact trie, to at most limit bytes.
func (e *Engine) ExpandWhenDue(limit int64) { e.expansion = &expansion{limit: limit} }

// expanded returns the engine to go on with: e itself, until expanding is due.
func (e *Engine) expanded() (*Engine, error) {
	x := e.expansion
	if ready := x.engine.Load(); ready != nil {
		return ready, nil
	}
	if x.steps.Load() < e.ExpandAfter {
		return e, nil
	}
	x.mutex.Lock()
	defer x.mutex.Unlock() // also if the file faults
	if x.engine.Load() == nil && x.err == nil {
		t, ready := new(layout.Trie), new(Engine)
		if x.err = t.Expand(e.trie, x.limit); x.err == nil {
			ready.Init(t)
			ready.Window = e.Window
			x.engine.Store(ready)
		}
	}
	return x.engine.Load(), x.err
}

// expand moves the scan to the double array, if that is due.
func (s *Scanner) expand() error {
	e, err := s.engine.expanded()
	if err != nil || e == s.engine {
		return err
	}
	s.engine = e
	s.automaton.leave()
	if s.from < s.at { // the walks in progress may be longer than a window
		s.startAutomaton()
	}
	return nil
}
