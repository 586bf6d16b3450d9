package scan

import (
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/text/symbols"
)

const (
	// layerCost is the steps that a layer costs however few walks it has.
	layerCost = 8
	// maxLayers lets a hit's length fit a byte.
	maxLayers = 255

	// pastWindow stands after the last symbol of a window that is not the last. It
	// keeps a walk alive for one more layer, and leads out of every double array.
	pastWindow = symbols.Outside
)

// wavefrontEngine takes all live walks through the trie, one layer at a time. The walks do not
// wait for one another, so their cache misses overlap. Its trial tells the finder whether so few
// start that it beats the threaded automaton.
type wavefrontEngine struct{ trial }

// everySymbol stands for a walk at each symbol, which is yet to be started.
const everySymbol = -1

// advance fails once the walks have taken more steps than the window's new text pays for.
func (e *wavefrontEngine) advance(f *finder, w *window, walks int) (found, bool) {
	switch {
	case walks == everySymbol && f.opts.start:
		walks = f.seedWordStarts(w)
	case walks == everySymbol:
		if walks = f.kernel.seed(&f.work, w.n, f.plan.array.RootBase, &everyPlace); e.rest == 0 {
			e.record(walks < w.n/4)
		}
	case f.opts.start:
		walks = f.keepWordStarts(w, walks)
	}
	f.symbols[w.n] = uint32(bit(!w.last)) * pastWindow

	result, budget := found{open: w.n}, f.plan.StepBudget*(min(w.n, w.end-w.seen)+32)
	if f.opts.start && f.opts.Longest && walks < w.n/3 {
		result.seeds = copy(f.seeds[:], f.spans[:walks])
	}
	for layer := 1; walks > 0; layer++ {
		if budget -= max(walks, layerCost); budget < 0 || layer > maxLayers || result.hits+walks > maxHits {
			return result, false
		}
		walks, result.hits = f.stepFor(walks)(&f.work, f.plan.array, walks, result.hits)
		if walks > 0 && f.spans[walks-1].end() > w.n {
			walks--
			result.open = w.n - layer
		}
	}
	return result, true
}

// stepFor returns what advances so many walks by one layer soonest.
func (f *finder) stepFor(walks int) func(*work, *darray.Array, int, int) (int, int) {
	if walks <= f.plan.FewWalks {
		return stepGo
	}
	return f.kernel.step
}

// slotsToIDs completes the wavefront's hits where units are wide. Those have no
// ID, so it gives their slots.
func (p *Plan) slotsToIDs(hits []Hit) {
	ids, lastSlot, last := p.file.IDs, p.file.Slots-1, p.array.Words-1
	for i, h := range hits {
		hits[i] = span(h >> 32).hit(min(ids.At(min(h.ID(), lastSlot)), last))
	}
}
