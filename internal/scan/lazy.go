package scan

import (
	"sync/atomic"

	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/boundary"
)

const (
	// bytesPerWord is about how much text the other engines scan while the byte filter
	// takes in a word. Up to freeWords, it is made at the first scan.
	bytesPerWord, freeWords = 64, 256
	// bytesPerVisit is the same for a state that the set of first words takes in. A list of up to
	// fewWords gets no such set.
	bytesPerVisit, fewWords = 16, 2500
	// A mark, and a walk, cost about what the other engines spend on so many bytes.
	markCost, walkCost = 3, 26
	// maxDebt is where scans do without the byte filter, but for one window in retryEvery.
	maxDebt, retryEvery = 16, 128
)

// lazy is a filter that is made once scans have cost about what making it does. So opening stays
// instant, and those who only look words up pay nothing.
type lazy[T any] struct {
	ready   atomic.Pointer[T]
	claimed atomic.Bool // some scan makes it, or has tried; the others do not wait
	scanned atomic.Int64
}

// earn counts a window that lacked the filter. It tells one caller, in time, to make that.
func (l *lazy[T]) earn(size int, after int64) bool {
	return !l.claimed.Load() && l.scanned.Add(int64(size)+bytesPerWord) > after && !l.claimed.Swap(true)
}

// HasWordEngine reports whether the word engine may serve a scan, which may ask for whole words.
func (p *Plan) HasWordEngine(words bool) bool {
	return p.FirstWords && (words || p.shared == bothEdges)
}

// firstWords counts a window of such a scan, and returns the set if it is made.
func (p *Plan) firstWords(size int) *firstWords {
	if p.words.earn(size, p.FirstWordsAfter) {
		boundary.Prepare()
		p.words.ready.Store(newFirstWords(p))
	}
	return p.words.ready.Load()
}

func (p *Plan) madeFirstWords(e edges) *firstWords {
	if !p.HasWordEngine(e == bothEdges) {
		return nil
	}
	return p.words.ready.Load()
}

// lazyFilter is the byte filter, and how well it has paid.
type lazyFilter struct {
	lazy[bytefilter.Filter]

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
	if l.earn(size, p.BytesAfter) {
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
