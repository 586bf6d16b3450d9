package scan

import (
	"math"

	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// inPlaceEngine scans a trie that has no fail links. It advances a walk from each start, so a
// symbol may cost as many steps as the longest word has.
type inPlaceEngine struct {
	walks []walk // the oldest first
	steps int64  // in this scan
}

// walk is a match in progress.
type walk struct {
	state trie.State
	start int64
	depth uint32
}

// maxSteps is how much is scanned in place before the scan considers expanding.
const maxSteps = 1 << 16

// scan takes w, or as much of it as fills a batch.
func (e *inPlaceEngine) scan(f *finder, w *window) {
	t, root := f.plan.trie, f.plan.trie.Root()
	i, steps := 0, 0
	for ; i < w.n && (!f.queue.full() && steps < maxSteps || !f.canPause(w, i)); i++ {
		if start := int(f.offsets[i]); !w.isTied(i) && f.opts.starts(w.text, w.start+start) {
			e.walks = append(e.walks, walk{state: root, start: w.origin + int64(start)})
		}
		steps += len(e.walks)
		end, floor := int(w.ends[i+1]), oldest(e.walks)
		wanted, live := end < symbols.Inside && f.opts.ends(w.text, w.start+end), e.walks[:0]
		for _, old := range e.walks {
			next, id, goesOn := walk{start: old.start, depth: old.depth + 1}, 0, false
			if t.Compact != nil { // through the seam, each of the three would cost a call
				next.state = t.Compact.Child(old.state, f.symbols[i])
				id, goesOn = compact.WordID(next.state), compact.HasArcs(next.state)
			} else {
				next.state = t.Child(old.state, f.symbols[i])
				id, goesOn = t.WordID(next.state), next.state.Node != 0
			}
			switch {
			case id < 0 || !wanted:
			case f.opts.Longest:
				wanted = !f.queue.offer(old.start, w.origin+int64(end), uint32(id))
			default:
				f.queue.add(queued{old.start, w.origin + int64(end), floor, queuedWord{id: uint32(id)}})
			}
			if goesOn && next.depth < t.File.MaxDepth {
				live = append(live, next)
			}
		}
		// A match that starts before every live walk is settled, and ends the walks inside it.
		for m := f.queue.settle(oldest(live)); m != nil; m = f.queue.settle(oldest(live)) {
			for len(live) > 0 && live[0].start < m.end {
				live = live[1:]
			}
		}
		e.walks = e.walks[:copy(e.walks, live)]
	}

	f.at = w.origin + int64(f.offsets[i])
	if f.from = min(f.at, oldest(e.walks)); w.last && i == w.n {
		f.from = f.at
		f.queue.settleAll()
	}
	if e.steps += int64(steps); f.plan.expansion != nil {
		f.plan.expansion.steps.Add(int64(steps))
	}
}

func oldest(walks []walk) int64 {
	if len(walks) == 0 {
		return math.MaxInt64
	}
	return walks[0].start
}
