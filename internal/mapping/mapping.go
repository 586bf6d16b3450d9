// Package mapping maps a file so that it can be closed under its readers.
//
// Closing takes the file away but keeps its addresses, since the Go heap must not
// grow where a reader still points. A reader that is still running faults, or
// reads the next file that is mapped there. So it must survive any bytes, and
// check afterwards that it was not closed; but readers share no lock and no counter.
package mapping

import (
	"os"
	"runtime"
	"slices"
	"sync"
)

// Besides the last one closed, closed mappings keep at most this many regions and
// bytes for later files to use. Past that, a collection frees them.
const (
	maxSpares     = 64
	maxSpareBytes = 128 << 20
)

// Mapping is a file's bytes, read-only. A reader must keep it alive, and its owner
// must let go of it after Close.
type Mapping struct {
	// Bytes is the file. After Close, reading it faults or gives other bytes.
	Bytes []byte

	region *region
}

// region is a range of addresses. It is released when each Mapping that has used
// it is unreachable.
type region struct {
	data     []byte
	size     int
	users    int
	reserved uintptr // on Windows, the addresses held after closing
}

var (
	mutex  sync.Mutex // of all regions
	spares []*region  // closed, the oldest first
)

// Open maps the first size bytes of file, which the caller may then close. The
// size is not 0.
func Open(file *os.File, size int) (*Mapping, error) {
	r := reuse(file, size)
	if r == nil {
		data, err := mapFile(file, roomFor(size))
		if err != nil {
			return nil, err
		}
		r = &region{data: data, size: len(data), users: 1}
	}
	m := &Mapping{Bytes: r.data[:size:size], region: r}
	runtime.AddCleanup(m, (*region).leave, r)
	return m, nil
}

// reuse maps the file onto a spare region of about its size, if it can.
func reuse(file *os.File, size int) *region {
	mutex.Lock()
	defer mutex.Unlock()
	i := slices.IndexFunc(spares, func(r *region) bool { return size <= r.size && r.size/2 <= roomFor(size) })
	if i < 0 || !spares[i].remap(file) {
		return nil
	}
	r := spares[i]
	spares = slices.Delete(spares, i, i+1)
	r.users++
	return r
}

func (r *region) leave() {
	mutex.Lock()
	defer mutex.Unlock()
	if r.users--; r.users == 0 {
		spares = slices.DeleteFunc(spares, func(spare *region) bool { return spare == r })
		r.release()
	}
}

// Close lets go of the file. Call it once.
func (m *Mapping) Close() error {
	mutex.Lock()
	err := m.region.revoke()
	held := int64(0)
	for _, r := range spares {
		held += int64(r.size)
	}
	crowded := len(spares) > maxSpares || held > maxSpareBytes
	if crowded {
		spares = nil
	}
	spares = append(spares, m.region)
	mutex.Unlock()
	if crowded {
		runtime.GC()
	}
	runtime.KeepAlive(m)
	return err
}
