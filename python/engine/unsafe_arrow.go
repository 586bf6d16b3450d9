package main

// #include "arrow.h"
import "C"

import (
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"unsafe"
)

// column is described in arrow.h.
type column C.struct_Column

func (c *call) columnAtHand() *column { return (*column)(c.column) }

func (c *column) setDone(rows int) { c.done = C.int64_t(rows) }

// array reads one Arrow array, of strings or of indices into them.
type array struct {
	format  byte
	length  int
	offset  int
	valid   []byte // nil if every row is
	buffers []unsafe.Pointer
	values  *array // of a dictionary
}

// stringFormats are the formats of a column of strings, by the byte that an array keeps of them.
// A column with nothing but nulls often has the null type.
var stringFormats = map[string]byte{"u": 'u', "U": 'U', "vu": 'v', "n": 'n'}

var errNotStrings = errors.New("expected a column of strings")

// input returns the chunk at hand, which has no rows before the first has come.
func (c *column) input() (*array, error) { return newArray(&c.schema, &c.chunk) }

func newArray(schema *C.struct_ArrowSchema, chunk *C.struct_ArrowArray) (a *array, err error) {
	format := C.GoString(schema.format)
	a = &array{format: stringFormats[format], length: int(chunk.length), offset: int(chunk.offset), buffers: unsafe.Slice(chunk.buffers, chunk.n_buffers)}
	if schema.dictionary != nil {
		values := chunk.dictionary
		if values == nil {
			values = new(C.struct_ArrowArray)
		}
		a.format = format[0]
		a.values, err = newArray(schema.dictionary, values)
	} else if a.format == 0 {
		return nil, fmt.Errorf("%w, not one of Arrow's format %q; pick a column of text, or cast this one", errNotStrings, format)
	}
	if len(a.buffers) > 0 && a.buffers[0] != nil && chunk.null_count != 0 {
		a.valid = unsafe.Slice((*byte)(a.buffers[0]), (a.offset+a.length+7)/8)
	}
	return a, err
}

func item[T int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | view](buffer unsafe.Pointer, i int) *T {
	return (*T)(unsafe.Add(buffer, i*int(unsafe.Sizeof(*new(T)))))
}

// view is a row of Arrow's view layout. A text of up to 12 bytes lies in the view itself.
type view struct{ size, start, buffer, offset int32 }

// noBytes is an empty text. A nil text is a null.
var noBytes = []byte{}

// appendRows appends the texts of some rows, until they have so many bytes, and returns how many they have.
func (a *array) appendRows(texts [][]byte, from, to, enough int) (_ [][]byte, size int) {
	for i := from; i < to && size < enough; i++ {
		text := a.row(i)
		texts, size = append(texts, text), size+len(text)
	}
	return texts, size
}

// row returns a row's text, or nil if it is null.
func (a *array) row(i int) []byte {
	if i += a.offset; a.valid != nil && a.valid[i/8]>>(i%8)&1 == 0 {
		return nil
	}
	var data unsafe.Pointer
	var start, end int64
	switch a.format {
	case 'n':
		return nil
	case 'u':
		data, start, end = a.buffers[2], int64(*item[int32](a.buffers[1], i)), int64(*item[int32](a.buffers[1], i+1))
	case 'U':
		data, start, end = a.buffers[2], *item[int64](a.buffers[1], i), *item[int64](a.buffers[1], i+1)
	case 'v':
		v := item[view](a.buffers[1], i)
		if data, end = unsafe.Pointer(&v.start), int64(v.size); v.size > 12 {
			data, start, end = a.buffers[2+v.buffer], int64(v.offset), end+int64(v.offset)
		}
	default:
		index := a.index(i)
		if uint(index) >= uint(a.values.length) {
			return nil
		}
		return a.values.row(index)
	}
	if start == end {
		return noBytes
	}
	return unsafe.Slice((*byte)(unsafe.Add(data, start)), end-start)
}

func (a *array) index(i int) int {
	switch b := a.buffers[1]; a.format {
	case 'c':
		return int(*item[int8](b, i))
	case 'C':
		return int(*item[uint8](b, i))
	case 's':
		return int(*item[int16](b, i))
	case 'S':
		return int(*item[uint16](b, i))
	case 'i':
		return int(*item[int32](b, i))
	case 'I':
		return int(*item[uint32](b, i))
	default:
		return int(*item[int64](b, i))
	}
}

// extend lengthens an output to a size, and returns all of it. It grows by large steps, since moving
// may copy, and room that is never touched costs only addresses.
func extend(o *C.Output, size int) ([]byte, error) {
	const mostSpare = 1 << 30
	if need := C.int64_t(size); need > o.capacity && C.output_resize(o, need+min(15*need, mostSpare)) == 0 && C.output_resize(o, need) == 0 {
		return nil, errNoMemory
	}
	o.size = C.int64_t(size)
	return unsafe.Slice((*byte)(o.data), size), nil
}

// take appends a part of the result to the node with an index. It only makes room for strings and
// numbers, and leaves them to fill. It holds the lock if that room has to move.
func (c *column) take(index int, f field, p *part, moving sync.Locker) error {
	node := &c.nodes[index]
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&node.format)), len(node.format)), f.format)
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&node.name)), len(node.name)), f.name)
	before := int(node.length)
	set, err := appendBits(&node.buffers[0], before, p.valid)
	node.child_count, node.buffer_count = C.int64_t(f.children), 1
	node.length, node.null_count = C.int64_t(before+len(p.valid)), node.null_count+C.int64_t(len(p.valid)-set)
	next := func() *C.Output {
		node.buffer_count++
		return &node.buffers[node.buffer_count-1]
	}
	if err == nil && f.hasOffsets() {
		err = appendOffsets(next(), before, p.ends)
	}
	switch {
	case err != nil || f.children > 0:
	case f.format == booleans:
		_, err = appendBits(next(), before, p.data)
	default:
		o := next()
		if p.to, p.at = (*output)(o), int(o.size); p.at+len(p.data) > int(o.capacity) {
			moving.Lock()
			defer moving.Unlock()
		}
		_, err = extend(o, p.at+len(p.data))
	}
	return err
}

type output C.Output

// fill copies a part's data to the room that take has made.
func (p *part) fill() {
	if p.to != nil && len(p.data) > 0 {
		copy(unsafe.Slice((*byte)(p.to.data), p.at+len(p.data))[p.at:], p.data)
	}
	p.to = nil
}

// appendBits packs bytes of 0 and 1 after so many bits, and returns their sum.
func appendBits(o *C.Output, before int, flags []byte) (sum int, _ error) {
	all, err := extend(o, (before+len(flags)+7)/8)
	if err != nil {
		return 0, err
	}
	for at := before; len(flags) > 0; {
		switch {
		case at%8 == 0 && len(flags) >= 8: // one product gathers the eight, and another sums them
			eight := binary.LittleEndian.Uint64(flags)
			all[at/8] = byte(eight * 0x0102040810204080 >> 56)
			sum, at, flags = sum+int(eight*0x0101010101010101>>56), at+8, flags[8:]
		default:
			all[at/8] = all[at/8]&(1<<(at%8)-1) | flags[0]<<(at%8)
			sum, at, flags = sum+int(flags[0]), at+1, flags[1:]
		}
	}
	return sum, nil
}

// appendOffsets appends ends, which count from the last offset, to the offsets of so many rows.
func appendOffsets(o *C.Output, before int, ends []int) error {
	if _, err := extend(o, 8*(before+1+len(ends))); err != nil {
		return err
	}
	offsets := unsafe.Slice((*int)(o.data), before+1+len(ends))
	if before == 0 {
		offsets[0] = 0
	}
	base, added := offsets[before], offsets[before+1:]
	for i, end := range ends {
		added[i] = base + end
	}
	return nil
}
