// Package mapping maps a file so that it can be closed under its readers.
//
// Closing takes the file away but keeps its addresses reserved, so a reader that
// is still running faults, and can recover, instead of reading whatever would be
// mapped there next. Readers therefore share no lock and no counter.
package mapping

import (
	"os"
	"runtime"
	"sync"
)

// Mapping is a file's bytes, read-only. Its addresses are released once it is
// unreachable, so a reader must keep it alive.
type Mapping struct {
	// Bytes is the file. After Close, reading it faults.
	Bytes []byte

	region *region
}

// region is the part of a Mapping that outlives it.
type region struct {
	sync.Mutex
	data     []byte
	reserved uintptr //nolint:unused // on Windows, the addresses held after closing
}

// Open maps the first size bytes of file, which the caller may then close. The
// size is not 0.
func Open(file *os.File, size int) (*Mapping, error) {
	data, err := mapFile(file, size)
	if err != nil {
		return nil, err
	}
	m := &Mapping{Bytes: data, region: &region{data: data}}
	runtime.AddCleanup(m, func(r *region) {
		r.Lock()
		defer r.Unlock()
		r.release()
	}, m.region)
	return m, nil
}

// Close lets go of the file. Call it once.
func (m *Mapping) Close() error {
	m.region.Lock()
	defer m.region.Unlock()
	defer runtime.KeepAlive(m)
	return m.region.revoke()
}
