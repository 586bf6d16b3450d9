package scan

import (
	"sync/atomic"

	"github.com/datdict/datdict/internal/scan/bytefilter"
)

const (
	// bytesPerWord is about how much text the other engines scan while the byte filter
	// takes in a word. Up to freeWords, it is made at the first scan.
	bytesPerWord, freeWords = 64, 256
	// A mark, and a walk, cost about what the other engines spend on so many bytes.
	markCost, walkCost = 3, 26
	// maxDebt is where scans do without the byte filter, but for one window in retryEvery.
	maxDebt, retryEvery = 16, 128
)

// lazyFilter is a byte filter that is made once scans have cost about what making it does.
// So opening stays instant, and those who only look words up pay nothing.
type lazyFilter struct {
	ready   atomic.Pointer[bytefilter.Filter]
	claimed atomic.Bool // some scan makes it, or has tried; the others do not wait
	scanned atomic.Int64

	// debt rises when the filter does not pay, and falls when it does. All scans share it,
	// since a short one cannot learn that by itself. Nearly all only read it.
	debt atomic.Int32
}

// byteFilter returns the filter, unless it is not made or is resting.
func (p *Plan) byteFilter() *bytefilter.Filter {
	if !p.Bytes || p.lazy.debt.Load() >= maxDebt && p.Thrifty {
		return nil
	}
	return p.lazy.ready.Load()
}

// passOver counts a window that is left to the other engines. In time that makes the filter,
// or ends its rest.
func (e *byteEngine) passOver(p *Plan, size int) {
	if !p.Bytes {
		return
	}
	l := p.lazy
	if !l.claimed.Load() && l.scanned.Add(int64(size)+bytesPerWord) > p.BytesAfter && !l.claimed.Swap(true) {
		l.ready.Store(bytefilter.New(p.trie))
	}
	if e.unfiltered++; e.unfiltered%retryEvery == 0 && l.debt.Load() >= maxDebt {
		l.debt.Store(maxDebt - 1)
	}
}

// pays reports whether marks and walks cost less than another engine would on some bytes.
func (p *Plan) pays(f *bytefilter.Filter, walks, marks, bytes int) bool {
	// Plain Go runs the table, or decodes characters of three bytes, sooner than it reads twice.
	slow := p.Kernel == Go && f.ReadsTwice() && (p.Threaded || p.file.Symbols > 255)
	return walks*walkCost+marks*markCost <= bytes && !slow || !p.Thrifty
}

func (l *lazyFilter) record(paid bool) {
	if !paid {
		l.debt.Add(2)
	} else if l.debt.Load() > 0 {
		l.debt.Add(-1)
	}
}
