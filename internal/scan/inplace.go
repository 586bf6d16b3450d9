package scan

import (
	"sync"
	"sync/atomic"

	"github.com/datdict/datdict/internal/boundary"
	"github.com/datdict/datdict/internal/compact"
	"github.com/datdict/datdict/internal/layout"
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
	a.tidy()
	i, steps := 0, 0
	for ; i < w.n && a.settled-a.sent < maxHits && steps < maxSteps; i++ {
		if !s.opts.Words || boundary.Starts(w.text, w.start+int(s.offsets[i])) {
			a.walks = append(a.walks, walk{state: t.Root(), start: a.at})
		}
		a.at = w.origin + int64(s.offsets[i+1])
		steps += len(a.walks)
		wanted, live := !s.opts.Words || boundary.Ends(w.text, w.start+int(s.offsets[i+1])), a.walks[:0]
		for _, old := range a.walks {
			next := walk{t.Child(old.state, s.symbols[i]), old.start, old.depth + 1}
			if id := compact.WordID(next.state); id >= 0 && wanted {
				if m := (match{old.start, a.at, uint32(id)}); s.opts.Longest {
					wanted = !a.offer(m)
				} else {
					a.matches, a.settled = append(a.matches, m), a.settled+1
				}
			}
			if compact.HasArcs(next.state) && next.depth < s.engine.file.MaxDepth {
				live = append(live, next)
			}
		}
		// Release the matches that start before every walk, and drop the walks inside them.
		dropped := 0
		for ; a.settled < len(a.matches) && (dropped == len(live) || a.matches[a.settled].start < live[dropped].start); a.settled++ {
			for dropped < len(live) && live[dropped].start < a.matches[a.settled].end {
				dropped++
			}
		}
		a.walks = live[:copy(live, live[dropped:])]
	}

	if s.at, s.from = a.at, a.at; w.last && i == w.n {
		a.settled = len(a.matches)
	} else if len(a.walks) > 0 {
		s.from = a.walks[0].start
	}
	if e := s.engine.expansion; e != nil {
		e.steps.Add(int64(steps))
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
	a := &s.automaton
	s.engine, a.running, a.matches = e, false, a.matches[:a.settled]
	if s.from < s.at { // the walks in progress may be longer than a window
		s.startAutomaton()
	}
	return nil
}
