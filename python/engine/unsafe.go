package main

// #include "call.h"
import "C"

import (
	"cmp"
	"errors"
	"unsafe"

	"github.com/datdict/datdict/loader"
)

// These are described in call.h.
const (
	opLookup   = C.OP_LOOKUP
	opHasMatch = C.OP_HAS_MATCH
	opScan     = C.OP_SCAN
	opScanMany = C.OP_SCAN_MANY
	opSegment  = C.OP_SEGMENT
	opReplace  = C.OP_REPLACE
	opCount    = C.OP_COUNT
	opGet      = C.OP_GET
	opEntry    = C.OP_ENTRY
	opPing     = C.OP_PING
	opRelease  = C.OP_RELEASE

	tagNumber = C.TAG_NUMBER
	tagStr    = C.TAG_STR
	tagBytes  = C.TAG_BYTES
	tagBool   = C.TAG_BOOL
	tagTuple  = C.TAG_TUPLE
	tagEntry  = C.TAG_ENTRY
	tagDict   = C.TAG_DICT

	byValue    = C.BY_VALUE
	byText     = C.BY_TEXT
	byMask     = C.BY_MASK
	byTemplate = C.BY_TEMPLATE
)

const matchSize = C.sizeof_Match

// The loader writes its matches straight into C's. This compiles only where they have one size.
var _ [matchSize]byte = [unsafe.Sizeof(loader.Match{})]byte{}

var errNoMemory = errors.New("out of memory")

// call is a request and its result. It lies in the caller's memory, as does all that it points to
// but the handles.
type call C.Call

// text is a str in UTF-8, or bytes. It is valid until the call returns.
type text C.Text

//export datdictCall
func datdictCall(request *C.Call) {
	c := (*call)(request)
	if err := c.run(); err != nil {
		err = cmp.Or(c.checkTexts(), err)
		c.status, c.output.size = C.STATUS_FAILED, 0
		if errors.Is(err, errNoMemory) || c.write(describe(err)) != nil {
			c.status = C.STATUS_NO_MEMORY
		}
	}
}

func (t *text) bytes() []byte  { return unsafe.Slice((*byte)(unsafe.Pointer(t.data)), t.size) }
func (t *text) string() string { return unsafe.String((*byte)(unsafe.Pointer(t.data)), t.size) }

// clone is for a callee that may keep the string.
func (t *text) clone() string { return string(t.bytes()) }

// countsChars reports whether offsets in the text differ from those in its bytes.
func (t *text) countsChars() bool { return t.length != t.size }

func (c *call) operation() string { return (*text)(&c.name).string() }
func (c *call) allTexts() []text  { return unsafe.Slice((*text)(c.texts), c.text_count) }
func (c *call) text() *text       { return &c.allTexts()[0] }
func (c *call) allNumbers() []int {
	return unsafe.Slice((*int)(unsafe.Pointer(c.numbers)), c.number_count)
}
func (c *call) setAnswer(n int) { c.answer = C.int64_t(n) }

func (c *call) target() *handle     { return (*handle)(c.handle) }
func (c *call) setTarget(h *handle) { c.handle = unsafe.Pointer(h) }

func (c *call) scanOptions() (o loader.ScanOptions) {
	if o.Words = c.settings.words != 0; c.settings.longest != 0 {
		o.Mode = loader.Longest
	}
	if c.allow != nil {
		o.Allow = (*handle)(c.allow).dict
	}
	if c.also != nil {
		o.Also = (*handle)(c.also).dict
	}
	return o
}

// with is the replacement, the mask or the template.
func (c *call) with() *text { return (*text)(&c.settings.with) }

// handles returns the dictionary and the second one, which may be nil.
func (c *call) handles() dictionaries { return dictionaries{c.target(), (*handle)(c.also)} }

// room returns the output as an empty slice, for an operation to append to.
func room[T byte | loader.Match](c *call) []T {
	return unsafe.Slice((*T)(c.output.data), c.output.capacity/sizeOf[T]())[:0]
}

func sizeOf[T byte | loader.Match]() C.int64_t { return C.int64_t(unsafe.Sizeof(*new(T))) }

// grow gives the output room for more items, and returns those that it held.
func grow[T byte | loader.Match](c *call, items []T, capacity int) ([]T, error) {
	c.output.size = C.int64_t(len(items)) * sizeOf[T]()
	if C.output_resize(&c.output, C.int64_t(capacity)*sizeOf[T]()) == 0 {
		return nil, errNoMemory
	}
	return room[T](c)[:len(items)], nil
}

// deliver makes items the output. They are copied only if they are not there already.
func deliver[T byte | loader.Match](c *call, items []T) error {
	if out := room[T](c); unsafe.SliceData(out) != unsafe.SliceData(items) {
		if len(items) > cap(out) {
			var err error
			if out, err = grow(c, out, len(items)+len(items)/2); err != nil {
				return err
			}
		}
		copy(out[:len(items)], items)
	}
	c.output.size = C.int64_t(len(items)) * sizeOf[T]()
	return nil
}

func (c *call) write(r reply) error { return deliver(c, r) }
