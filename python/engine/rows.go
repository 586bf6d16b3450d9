package main

import (
	"cmp"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/datdict/datdict/loader"
)

const (
	// A block is the rows that one call of the loader takes. Its bounds trade calls and turns against
	// room in the caches.
	blockRows  = 2048
	blockBytes = 128 << 10
	// slice is how long one call works on a column. It trades changes of the GIL against the delay of Ctrl-C.
	slice = 50 * time.Millisecond
)

// block is some rows, the parts of the result that they give, and room for the work on them.
type block struct {
	texts [][]byte // nil for a null
	size  int      // of them all
	parts [8]part  // one for each field of the result

	found []loader.Match
	ends  []int
	words []string
	word  []byte

	finished bool
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// rounds shares the rows of a chunk among goroutines, and puts their results together in order.
type rounds struct {
	column *column
	input  *array
	fields []field
	work   func(*block) error
	until  time.Time

	moving sync.RWMutex // held to move a buffer of the result, and for reading to fill one

	mutex sync.Mutex
	next  int // the first row that nobody has taken
	// waiting holds the blocks that were taken and are not yet in the result, in order. A goroutine
	// leaves a finished block there and takes another, since waiting for its turn would put it to sleep.
	waiting []*block
	most    int       // of them, which bounds the memory
	shorter sync.Cond // of waiting
	err     error
}

// eachBlock works on the column of a call for a slice of time. It takes the number of goroutines, or 0
// for all cores. The fields are those of the result, in the order of its nodes.
func (c *call) eachBlock(fields []field, work func(*block) error) (err error) {
	col := c.columnAtHand()
	r := &rounds{column: col, fields: fields, work: work, next: int(col.done), until: time.Now().Add(slice)}
	if r.input, err = col.input(); err != nil {
		return err
	}
	jobs := min(cmp.Or(c.allNumbers()[0], runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0), r.input.length-r.next)
	r.most, r.shorter.L = 4*max(jobs, 1), &r.mutex
	var others sync.WaitGroup
	for range jobs - 1 {
		others.Go(func() { r.run(false) })
	}
	r.run(true)
	others.Wait()
	col.setDone(r.next)
	return r.err
}

// run works on blocks until the time is up. If asked to, it works on one even if that has no rows,
// which gives the result its type, and any error.
func (r *rounds) run(once bool) {
	debug.SetPanicOnFault(true)
	for b := r.take(once); b != nil; b = r.take(false) {
		for i := range r.fields {
			b.parts[i].reset()
		}
		r.fill(r.finish(b, guarded(func() error { return r.work(b) })))
	}
}

// take returns a block with the next rows, or nil if no more should be taken.
func (r *rounds) take(once bool) *block {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for len(r.waiting) >= r.most && r.err == nil {
		r.shorter.Wait()
	}
	if r.err != nil || !once && (r.next == r.input.length || time.Now().After(r.until)) {
		return nil
	}
	b := blocks.Get().(*block)
	r.err = guarded(func() error {
		b.texts, b.size = r.input.appendRows(b.texts[:0], r.next, min(r.input.length, r.next+blockRows), blockBytes)
		return nil
	})
	if r.err != nil {
		return nil
	}
	b.finished, r.next, r.waiting = false, r.next+len(b.texts), append(r.waiting, b)
	return b
}

// finish adds to the result the blocks whose turn has come with b, and returns them.
func (r *rounds) finish(b *block, err error) (added []*block) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.shorter.Broadcast()
	b.finished, r.err = true, cmp.Or(r.err, err)
	for ; len(r.waiting) > 0 && r.waiting[0].finished; r.waiting = r.waiting[1:] {
		for i := 0; i < len(r.fields) && r.err == nil; i++ {
			r.err = r.column.take(i, r.fields[i], &r.waiting[0].parts[i], &r.moving)
		}
		if r.err == nil {
			added = append(added, r.waiting[0])
		}
	}
	return added
}

// fill copies the data of blocks that were added. Touching fresh memory is slow, so several may do so at once.
func (r *rounds) fill(added []*block) {
	r.moving.RLock()
	defer r.moving.RUnlock()
	for _, b := range added {
		for i := range r.fields {
			b.parts[i].fill()
		}
		if clear(b.texts); b.size <= 2*blockBytes && cap(b.found) <= blockBytes {
			blocks.Put(b)
		}
	}
}
