// Engine is the loader and the builder as a shared library, for the Python package alone. Its
// interface is call.h.
package main

import (
	"errors"
	"fmt"
	"hash/crc32"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"github.com/datdict/datdict/loader"
)

func main() {}

// errInternal is a fault of this program rather than of its input.
var errInternal = errors.New("internal error")

// guarded lets no panic out of some work. On a goroutine of its own, that would end the interpreter.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errInternal, cause)
		}
	}()
	return work()
}

// run does what a call asks. No panic may leave it, for that would end the interpreter.
func (c *call) run() (err error) {
	returned := false // testing this is cheaper than calling recover
	defer func() {
		if !returned {
			err = fmt.Errorf("%w: %v", errInternal, recover())
		}
	}()
	debug.SetPanicOnFault(true) // a text may lie in a file that was cut
	switch c.op {
	case opLookup:
		err = c.lookup()
	case opHasMatch:
		err = c.hasMatch()
	case opScan:
		err = c.scan()
	case opScanMany:
		err = c.scanMany()
	case opSegment:
		err = c.segment()
	case opReplace:
		err = c.replace()
	case opCount:
		err = c.count()
	case opGet:
		err = c.get()
	case opEntry:
		err = c.entry(int(c.answer))
	case opPing:
		time.AfterFunc(time.Hour, func() {}).Stop() // the first timer takes descriptors, and the runtime dies if it gets none
	case opRelease:
		err = c.target().release()
	default:
		err = c.runNamed()
	}
	returned = true
	return err
}

var errCutText = fmt.Errorf("the text cannot be read, perhaps because it is mapped from a file that was cut: %w", syscall.EFAULT)

// checkTexts tells whether a call has failed through the memory of a text. The loader would blame its file.
func (c *call) checkTexts() (err error) {
	defer func() {
		if recover() != nil {
			err = errCutText
		}
	}()
	for _, t := range c.allTexts() {
		crc32.ChecksumIEEE(t.bytes())
	}
	return nil
}

// named holds the operations that Python code calls by name. Each appends one value to the reply,
// or none, and says in its comment which texts and numbers it takes.
var named = map[string]func(*call, *reply) error{
	"open": open, "openBytes": openBytes, "close": closeHandle, "verify": verify, "len": length, "checksum": checksum,
	"info": info, "digest": digest, "diff": diff,
	"words": words, "prefixes": prefixes, "complete": complete, "completeFuzzy": completeFuzzy, "fuzzy": fuzzy, "match": match,
	"copy": copyText, "stretches": stretches, "replaceEach": replaceEach,
	"hasMatchColumn": hasMatchColumn, "replaceColumn": replaceColumn, "scanColumn": scanColumn,
	"lookupColumn": lookupColumn, "segmentColumn": segmentColumn,
	"job": newJob, "wait": wait, "patch": applyPatch,
	"build": startBuild, "read": readList, "add": add, "exclude": exclude, "keep": keep, "finish": finish,
}

func (c *call) runNamed() error {
	r := reply(room[byte](c))
	if err := named[c.operation()](c, &r); err != nil {
		return err
	}
	return c.write(r)
}

// handle is a dictionary or a job that Python holds. C keeps its address, so that a call finds it
// with no lock and no table.
type handle struct {
	dict *loader.Dict
	info loader.Info
	job  *job

	pinner runtime.Pinner
}

// held keeps the handles, and so their pinners, from the collector.
var held sync.Map

// hold gives a handle to the caller, who must release it.
func (c *call) hold(h *handle) {
	h.pinner.Pin(h)
	held.Store(h, nil)
	c.setTarget(h)
}

func (h *handle) close() error {
	if h.job != nil {
		return h.job.close()
	}
	return h.dict.Close()
}

func (h *handle) release() error {
	held.Delete(h)
	h.pinner.Unpin()
	return h.close()
}

func closeHandle(c *call, _ *reply) error { return c.target().close() }
