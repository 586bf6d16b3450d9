//go:build unix || windows

package mapping

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"

	"github.com/edsrzf/mmap-go"
)

func mapFile(file *os.File, size int) ([]byte, error) {
	data, err := mmap.MapRegion(file, size, mmap.RDONLY, 0, 0)
	// Closed mappings hold their addresses until a collection, which can exhaust
	// a 32-bit address space.
	for try := 0; try < 3 && errors.Is(err, syscall.ENOMEM); try++ {
		runtime.GC()
		time.Sleep(10 * time.Millisecond) // cleanups run after the collection
		data, err = mmap.MapRegion(file, size, mmap.RDONLY, 0, 0)
	}
	return data, err
}

func (r *region) unmap() error { return (*mmap.MMap)(&r.data).Unmap() }
