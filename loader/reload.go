package loader

import (
	"context"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

// Reloader serves the dictionary at a path, and moves to a new file without
// disturbing the queries that are running. Any number of goroutines may call its
// methods at once.
type Reloader struct {
	path    string
	opts    Options
	current atomic.Pointer[edition] // nil once closed

	mutex sync.Mutex  // one reload at a time
	tried os.FileInfo // what the path held at the last one; nil if nothing
}

// edition is one file. It is closed when its last user leaves; the Reloader counts
// as one while the edition is current.
type edition struct {
	dict  *Dict
	users atomic.Int64
}

func (e *edition) enter() bool {
	for n := e.users.Load(); n > 0; n = e.users.Load() {
		if e.users.CompareAndSwap(n, n+1) {
			return true
		}
	}
	return false
}

func (e *edition) leave() error {
	if e.users.Add(-1) > 0 {
		return nil
	}
	return e.dict.Close()
}

// NewReloader opens and verifies the dictionary at path, whatever o.Verify says.
func NewReloader(path string, o Options) (*Reloader, error) {
	o.Verify = true
	r := &Reloader{path: path, opts: o}
	first, err := r.open()
	if err != nil {
		return nil, err
	}
	r.current.Store(first)
	return r, nil
}

func (r *Reloader) open() (*edition, error) {
	r.tried, _ = os.Stat(r.path) // opening reports what is wrong
	d, err := r.opts.Open(r.path)
	if err != nil {
		return nil, err
	}
	e := &edition{dict: d}
	e.users.Store(1)
	return e, nil
}

// Use calls query with the current dictionary, which stays open until query
// returns, and returns its error. Query must not close the dictionary or keep it.
// IDs belong to one file, so resolve them within the same call.
func (r *Reloader) Use(query func(*Dict) error) error {
	for {
		e := r.current.Load()
		if e == nil {
			return ErrClosed
		}
		if e.enter() {
			defer func() { _ = e.leave() }() // no query is to blame for a failed unmapping
			return query(e.dict)
		}
	}
}

// Reload opens and verifies the file that is now at the path, and gives it to
// later calls of Use. If that fails, the old one stays in service.
func (r *Reloader) Reload() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.current.Load() == nil {
		return ErrClosed
	}
	fresh, err := r.open()
	if err != nil {
		return err
	}
	return r.current.Swap(fresh).leave()
}

// Watch looks at the path at each interval, and reloads if the file there has
// changed. It tells report, unless that is nil, the result of each reload. It
// returns once ctx is done or the Reloader is closed.
func (r *Reloader) Watch(ctx context.Context, interval time.Duration, report func(error)) {
	ticker := time.NewTicker(max(interval, time.Millisecond))
	defer ticker.Stop()
	for r.current.Load() != nil {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if !r.changed() {
			continue
		}
		if err := r.Reload(); report != nil {
			report(err)
		}
	}
}

func (r *Reloader) changed() bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	now, err := os.Stat(r.path)
	if err != nil || r.tried == nil {
		return (err != nil) != (r.tried == nil)
	}
	return !os.SameFile(now, r.tried) || now.Size() != r.tried.Size() || !now.ModTime().Equal(r.tried.ModTime())
}

// Close ends the service. Calls of Use that are running finish; later ones give
// [ErrClosed]. Closing again does nothing.
func (r *Reloader) Close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if last := r.current.Swap(nil); last != nil {
		return last.leave()
	}
	return nil
}
