package scan

import (
	"github.com/datdict/datdict/internal/text/symbols"
)

const (
	// stepBudget is far above the 1 to 4 steps a symbol of natural text, and near
	// where following fail links is as fast.
	stepBudget = 16
	// layerCost is the steps that a layer costs however few walks it has.
	layerCost = 8
	// fewWalks is the most walks that plain Go advances sooner than a vector kernel,
	// whose latency is the same for one walk as for sixteen.
	fewWalks = 8
	// maxLayers lets a hit's length fit a byte.
	maxLayers = 255

	// pastWindow stands after the last symbol of a window that is not the last. It
	// keeps a walk alive for one more layer, and leads out of every double array.
	pastWindow = symbols.Outside
)

// runWavefront advances all live walks through the trie, one layer at a time. The
// walks do not wait for one another, so their cache misses overlap.
func (s *Scanner) runWavefront(w *window, walks, budget int) (found, bool) {
	s.symbols[w.n] = uint32(bit(!w.last)) * pastWindow
	if s.opts.Words {
		walks = s.keepWordStarts(w, walks)
	}

	f := found{open: w.n}
	for layer := 1; walks > 0; layer++ {
		if budget -= max(walks, layerCost); budget < 0 || layer > maxLayers || f.hits+walks > maxHits {
			return f, false
		}
		walks, f.hits = s.step(walks, f.hits)
		if walks > 0 && s.spans[walks-1].end() > w.n {
			walks--
			f.open = w.n - layer
		}
	}
	return f, true
}

// step advances the walks by one layer.
func (s *Scanner) step(walks, hits int) (int, int) {
	if walks <= s.engine.FewWalks {
		return stepGo(&s.work, s.engine.array, walks, hits)
	}
	return s.kernel.step(&s.work, s.engine.array, walks, hits)
}
