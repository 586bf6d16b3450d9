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
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// rounds shares the rows of a chunk among goroutines, and puts their results together in order.
type rounds struct {
	column *column
	input  *array
	fields []field
	work   func(*block) error
	until  time.Time

	mutex     sync.Mutex
	next      int           // the first row that nobody has taken
	lastAdded chan struct{} // closes once the last block that was taken is in the result
	err       error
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
	b := blocks.Get().(*block)
	for ; r.round(b, once); once = false {
	}
	if clear(b.texts[:cap(b.texts)]); b.size <= 2*blockBytes && cap(b.found) <= blockBytes {
		blocks.Put(b)
	}
}

// round takes a block, if there is one to take, and adds its result after that of the block before.
func (r *rounds) round(b *block, once bool) (taken bool) {
	var before, added chan struct{}
	err := guarded(func() error {
		if before, added = r.take(b, once); added == nil {
			return nil
		}
		for i := range r.fields {
			b.parts[i].reset()
		}
		return r.work(b)
	})
	if before != nil {
		<-before
	}
	for i := 0; i < len(r.fields) && added != nil && err == nil; i++ {
		err = r.column.take(i, r.fields[i], &b.parts[i])
	}
	if err != nil {
		r.mutex.Lock()
		r.err = cmp.Or(r.err, err)
		r.mutex.Unlock()
	}
	if added != nil {
		close(added)
	}
	return added != nil
}

// take fills a block with the next rows. Its result may be added once before has closed, unless that
// is nil. Then added must be closed. That is nil if there is nothing to take.
func (r *rounds) take(b *block, once bool) (before, added chan struct{}) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.err != nil || !once && (r.next == r.input.length || time.Now().After(r.until)) {
		return nil, nil
	}
	b.texts, b.size = r.input.appendRows(b.texts[:0], r.next, min(r.input.length, r.next+blockRows), blockBytes)
	r.next += len(b.texts)
	before, r.lastAdded = r.lastAdded, make(chan struct{})
	return before, r.lastAdded
}
