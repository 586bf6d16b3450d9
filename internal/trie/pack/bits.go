// Package pack holds the small encodings that the sections of format 1.1 are made
// of: streams of bits, parts, and arrays of numbers.
//
// Reading trusts nothing: what lies out of range reads as 0.
package pack

import (
	"encoding/binary"
	"errors"

	"github.com/datdict/datdict/internal/memory/scratch"
)

// Bits is a stream of bits, the lowest of each byte first. Eight bytes of zeros
// follow its last bit, so that a word can be read anywhere.
type Bits []byte

// MaxPeek is how many bits of what [Bits.Peek] returns are the stream's.
const MaxPeek = 57

// Peek returns the bits from a position on.
func (b Bits) Peek(at uint64) uint64 {
	if i := at >> 3; i+8 <= uint64(len(b)) {
		return binary.LittleEndian.Uint64(b[i:i+8:i+8]) >> (at & 7)
	}
	return 0
}

// Field returns the number of at most [MaxPeek] bits at a position.
func (b Bits) Field(at, width uint64) uint64 { return b.Peek(at) & (1<<(width&63) - 1) }

// wide is Field for up to 64 bits.
func (b Bits) wide(at, width uint64) uint64 {
	if width > MaxPeek {
		return b.Field(at, 32) | b.Field(at+32, width-32)<<32
	}
	return b.Field(at, width)
}

// Writer appends a section to a buffer, as parts that each follow their size. Its
// first error sticks, and [Writer.Bytes] returns it.
type Writer struct {
	buffer *scratch.Buffer
	err    error
	part   int    // where the current part starts
	word   uint64 // bits not yet in the buffer
	used   uint64 // how many
}

// NewWriter returns a Writer whose buffer belongs to pool.
func NewWriter(pool *scratch.Pool) *Writer { return &Writer{buffer: pool.New()} }

// Part appends a part that holds what fill writes.
func (w *Writer) Part(fill func()) {
	w.Append(make([]byte, 8))
	w.part = len(w.buffer.Bytes)
	if fill(); w.err == nil {
		binary.LittleEndian.PutUint64(w.buffer.Bytes[w.part-8:], uint64(len(w.buffer.Bytes)-w.part))
	}
}

// BytesPart appends a part that holds data.
func (w *Writer) BytesPart(data []byte) { w.Part(func() { w.Append(data) }) }

// BitsPart appends a part that holds the [Bits] that fill puts.
func (w *Writer) BitsPart(fill func()) {
	w.Part(func() {
		fill()
		var end [16]byte
		binary.LittleEndian.PutUint64(end[:], w.word)
		w.Append(end[:(w.used+7)/8+8])
		w.word, w.used = 0, 0
	})
}

// Append adds bytes to a part that holds no bits.
func (w *Writer) Append(data []byte) {
	if w.err == nil {
		w.err = w.buffer.Append(data)
	}
}

// Put adds a number of up to 64 bits, which must fit them.
func (w *Writer) Put(value, width uint64) {
	w.word |= value << w.used
	if w.used += width; w.used >= 64 {
		var full [8]byte
		binary.LittleEndian.PutUint64(full[:], w.word)
		w.Append(full[:])
		w.used -= 64
		w.word = value >> (width - w.used)
	}
}

// Fail makes an error the Writer's, if it is one.
func (w *Writer) Fail(err error) { w.err = errors.Join(w.err, err) }

// Bytes returns the section.
func (w *Writer) Bytes() ([]byte, error) { return w.buffer.Bytes, w.err }

// Parts reads a section's parts in turn.
type Parts struct {
	rest    []byte
	damaged bool
}

// ReadParts returns the parts of a section.
func ReadParts(section []byte) *Parts { return &Parts{rest: section} }

// Bytes returns the next part.
func (p *Parts) Bytes() []byte {
	size := Bits(p.rest).Peek(0) // at a byte's start, all 64 bits are the stream's
	if len(p.rest) < 8 || size > uint64(len(p.rest)-8) {
		p.damaged = true
		return nil
	}
	part := p.rest[8 : 8+size : 8+size]
	p.rest = p.rest[8+size:]
	return part
}

// Bits returns the next part as a stream of bits.
func (p *Parts) Bits() Bits {
	b := Bits(p.Bytes())
	p.damaged = p.damaged || len(b) < 8 || binary.LittleEndian.Uint64(b[len(b)-8:]) != 0
	return b
}

// Sound reports whether the parts read so far were whole, and were all.
func (p *Parts) Sound() bool { return !p.damaged && len(p.rest) == 0 }
