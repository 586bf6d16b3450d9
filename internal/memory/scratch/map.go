//go:build unix || windows

package scratch

import (
	"os"

	"github.com/edsrzf/mmap-go"
)

const canMap = true

func mapMemory(size int) ([]byte, error) {
	// COPY makes the mapping private, and so plain anonymous memory.
	data, err := mmap.MapRegion(nil, size, mmap.COPY, mmap.ANON, 0)
	if err == nil {
		preferHugePages(data)
	}
	return data, err
}

func mapFile(file *os.File, size int) ([]byte, error) {
	data, err := mmap.MapRegion(file, size, mmap.RDWR, 0, 0)
	if err == nil {
		preferHugePages(data)
	}
	return data, err
}

func unmap(data []byte) error { return (*mmap.MMap)(&data).Unmap() }
