// Engine is the loader and the builder as a shared library, for the Python package alone. Its
// interface is call.h.
package main

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/datdict/datdict/loader"
)

func main() {}

// errInternal is a fault of this program rather than of its input.
var errInternal = errors.New("internal error")

// run does what a call asks. No panic may leave it, for that would end the interpreter.
func (c *call) run() (err error) {
	returned := false // testing this is cheaper than calling recover
	defer func() {
		if !returned {
			err = fmt.Errorf("%w: %v", errInternal, recover())
		}
	}()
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
	case opRelease:
		err = c.target().release()
	default:
		err = c.runNamed()
	}
	returned = true
	return err
}

// named holds the operations that Python code calls by name. Each appends one value to the reply,
// or none, and says in its comment which texts and numbers it takes.
var named = map[string]func(*call, *reply) error{
	"open": open, "close": closeHandle, "verify": verify, "len": length, "checksum": checksum, "meta": meta,
	"get": get, "entries": entries, "prefixes": prefixes, "complete": complete, "completeFuzzy": completeFuzzy,
	"fuzzy": fuzzy, "match": match, "count": count, "replace": replace,
	"build": startBuild, "add": add, "exclude": exclude, "keep": keep, "finish": finish, "wait": wait,
}

func (c *call) runNamed() error {
	r := reply(room[byte](c))
	if err := named[c.operation()](c, &r); err != nil {
		return err
	}
	return c.write(r)
}

// handle is a dictionary or a build that Python holds. C keeps its address, so that a call finds it
// with no lock and no table.
type handle struct {
	dict  *loader.Dict
	info  loader.Info
	build *build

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
	if h.build != nil {
		return h.build.close()
	}
	return h.dict.Close()
}

func (h *handle) release() error {
	held.Delete(h)
	h.pinner.Unpin()
	return h.close()
}

func closeHandle(c *call, _ *reply) error { return c.target().close() }
