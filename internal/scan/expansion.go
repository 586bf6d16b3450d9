package scan

import (
	"sync"
	"sync/atomic"

	"github.com/datdict/datdict/internal/layout"
)

// expansion is the double array that scans of a compact trie move to, once they
// have together spent a good part of what it costs to make.
type expansion struct {
	limit int64
	steps atomic.Int64

	mutex sync.Mutex
	plan  atomic.Pointer[Plan]
	err   atomic.Pointer[error] // why it could not be made
}

// ExpandWhenDue lets scans expand a compact trie, to at most limit bytes.
func (p *Plan) ExpandWhenDue(limit int64) { p.expansion = &expansion{limit: limit} }

// expand makes the double array, unless a scan has tried before.
func (x *expansion) expand(compact *Plan) {
	x.mutex.Lock()
	defer x.mutex.Unlock() // also if the file faults
	if x.plan.Load() != nil || x.err.Load() != nil {
		return
	}
	t, p := new(layout.Trie), new(Plan)
	if err := t.Expand(compact.trie, x.limit); err != nil {
		x.err.Store(&err)
		return
	}
	p.Init(t, compact.payload, nil)
	p.Window = compact.Window
	x.plan.Store(p)
}

// expandIfDue moves the scan to the double array. If there can be none, only a scan that is
// long enough to need one by itself fails; short ones go on in place.
func (f *finder) expandIfDue() error {
	x := f.plan.expansion
	if x == nil || x.steps.Load() < f.plan.ExpandAfter {
		return nil
	}
	if x.plan.Load() == nil && x.err.Load() == nil {
		x.expand(f.plan)
	}
	if p := x.plan.Load(); p != nil {
		f.plan = p
		if f.queue.dropUnsettled(); f.from < f.at { // the unfinished walks may be longer than a window
			f.failLinks.start(f)
		}
	} else if f.inPlace.steps >= f.plan.ExpandAfter {
		return *x.err.Load()
	}
	return nil
}
