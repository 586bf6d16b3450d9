// Package scratch lends a build its large arrays. An array lives in anonymous
// memory while a budget lasts, and in a mapped temporary file after that. Both
// are outside the Go heap, so freeing one gives the memory back at once.
package scratch

import (
	"errors"
	"fmt"
	"math"
	"os"
)

const minCapacity = 16 << 10

// Pool shares one budget among buffers. It is not safe for concurrent use.
type Pool struct {
	dir     string
	free    int64
	buffers []*Buffer
}

// NewPool returns a pool that holds at most budget bytes in memory and the rest in dir.
func NewPool(dir string, budget int64) *Pool { return &Pool{dir: dir, free: budget} }

// Close frees every buffer.
func (p *Pool) Close() error {
	var err error
	for _, b := range p.buffers {
		err = errors.Join(err, b.Free())
	}
	p.buffers = nil
	return err
}

// Buffer is a byte array that can grow. Growing may move it, which leaves
// earlier slices of it dangling.
type Buffer struct {
	// Bytes is the content. Its owner may reslice it from 0 within its capacity.
	Bytes []byte

	pool   *Pool
	onDisk bool
	file   *os.File
	named  bool // the file is still in its directory
}

// New returns an empty buffer.
func (p *Pool) New() *Buffer {
	b := &Buffer{pool: p}
	p.buffers = append(p.buffers, b)
	return b
}

// NewFile returns an empty buffer that never counts against the budget.
func (p *Pool) NewFile() *Buffer {
	b := p.New()
	b.onDisk = true
	return b
}

// Extend lengthens the buffer by n bytes and returns them. They are zero unless
// the owner has shortened the buffer before.
func (b *Buffer) Extend(n int64) ([]byte, error) {
	old := len(b.Bytes)
	if n > int64(cap(b.Bytes)-old) {
		room := max(int64(cap(b.Bytes))*2, minCapacity)
		if b.onDisk {
			room -= room * 3 / 8 // reserved disk is real, unlike untouched memory
		}
		if err := b.Reserve(max(room, int64(old)+n)); err != nil {
			return nil, err
		}
	}
	b.Bytes = b.Bytes[:old+int(n)]
	return b.Bytes[old:], nil
}

// Append adds data to the buffer.
func (b *Buffer) Append(data []byte) error {
	room, err := b.Extend(int64(len(data)))
	copy(room, data)
	return err
}

// Reserve raises the buffer's capacity to size.
func (b *Buffer) Reserve(size int64) error {
	switch {
	case size <= int64(cap(b.Bytes)):
		return nil
	case size > math.MaxInt:
		return errors.New("the dictionary is too large for a 32-bit machine; compile it on a 64-bit one")
	case canMap && (b.onDisk || size > b.pool.free):
		if err := b.moveToFile(size); err != nil {
			return fmt.Errorf("temporary file in %s: %w; free some space or choose another temporary directory", b.pool.dir, err)
		}
		return nil
	}
	data, err := mapMemory(int(size))
	if err != nil {
		return fmt.Errorf("allocating %d bytes: %w; lower the memory budget", size, err)
	}
	data = data[:copy(data, b.Bytes)]
	err = b.release()
	b.Bytes = data
	b.pool.free -= size
	return err
}

func (b *Buffer) moveToFile(size int64) error {
	length, reserved := len(b.Bytes), int64(cap(b.Bytes))
	if b.file == nil {
		file, err := os.CreateTemp(b.pool.dir, ".datc-*.tmp")
		if err != nil {
			return err
		}
		// Where an open file can be unlinked, not even a kill leaves it behind.
		named := os.Remove(file.Name()) != nil
		_, err = file.Write(b.Bytes)
		err = errors.Join(err, b.release())
		b.file, b.named, b.onDisk, reserved = file, named, true, int64(length)
		if err != nil {
			return err
		}
	} else if err := b.release(); err != nil {
		return err
	}
	// A write to a mapped hole on a full disk is a fault, not an error.
	if err := allocate(b.file, reserved, size); err != nil {
		return err
	}
	data, err := mapFile(b.file, int(size))
	if err != nil {
		return err
	}
	b.Bytes = data[:length]
	return nil
}

// release unmaps the bytes, and keeps the file if there is one.
func (b *Buffer) release() error {
	data := b.Bytes[:cap(b.Bytes)]
	b.Bytes = nil
	if len(data) == 0 {
		return nil
	}
	if b.file == nil {
		b.pool.free += int64(len(data))
	}
	return unmap(data)
}

// Free empties the buffer and returns its memory or disk.
func (b *Buffer) Free() error {
	err := b.release()
	if b.file != nil {
		err = errors.Join(err, b.file.Close())
		if b.named {
			err = errors.Join(err, os.Remove(b.file.Name()))
		}
		b.file = nil
	}
	return err
}

// fill reserves a file's bytes in [from, to) by writing them.
func fill(file *os.File, from, to int64) error {
	zeros := make([]byte, min(to-from, 256<<10))
	for ; from < to; from += int64(len(zeros)) {
		if _, err := file.WriteAt(zeros[:min(to-from, int64(len(zeros)))], from); err != nil {
			return err
		}
	}
	return nil
}
