// Package loader answers questions from a compiled dictionary: whether it holds
// a word, what completes one, and which of its words occur in a text.
//
// A dictionary may hold rules for domain names or IP addresses instead. Then looking up
// gives the most specific rule that covers a name or an address, the text queries find
// those that are covered, and an entry's word is its rule. A query that has no meaning on
// rules gives an error that matches [errors.ErrUnsupported].
//
// Where a text query is said not to allocate, one may still do so in a dictionary's life, to
// make a filter for a short list.
//
// Every query can fail, because a mapped file can be closed or cut under it. An
// iterator that yields an error yields nothing after it.
package loader

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"sync/atomic"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/content/verify"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/mapping"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/text/symbols"
)

// The errors of this package, for [errors.Is].
var (
	// ErrCorrupt is any damage: bytes that are not a dictionary, a wrong checksum
	// or structure, or a file that was cut or rewritten while open.
	ErrCorrupt = format.ErrCorrupt
	// ErrVersion is a file that only a later release can read.
	ErrVersion = format.ErrVersion
	// ErrTooLarge is a dictionary beyond [Options.MaxSize] or the address space.
	ErrTooLarge = layout.ErrTooLarge
	// ErrClosed is a query that [Dict.Close] preceded or interrupted.
	ErrClosed = errors.New("dictionary is closed")
	// ErrNoScan is a text query on a dictionary compiled without scan data.
	ErrNoScan = errors.New("dictionary has no fail links, so it cannot scan text")
)

var errChanged = fmt.Errorf("%w: the file was cut or rewritten while open; replace dictionaries by renaming, and open it again", ErrCorrupt)

// Dict is an open dictionary. Any number of goroutines may call its methods at
// once, Close included. Nothing that they return refers to the file.
//
// Opening checks only the header. If the rest is damaged, no query panics, hangs
// or reads out of bounds, but it may answer wrongly: see [Dict.Verify].
type Dict struct {
	view    atomic.Pointer[view] // nil once closed
	info    Info
	foldMap symbols.Map // Info makes a map of it
	path    string      // empty if opened from bytes

	templates templateCache
}

// view is all that refers to the file. Close drops it, so that a closed Dict
// holds no memory and no addresses.
type view struct {
	file    *format.File
	trie    layout.Trie
	rules   *blocklist.Set // nil for words
	payload payload.Payload
	plan    scan.Plan
	odds    atomic.Pointer[odds] // nil until a text is segmented
	maxSize int64
	mapping *mapping.Mapping // nil if the bytes are in memory
}

// find returns the ID of a word, or of the rule that covers a query, or -1.
func (v *view) find(word string) int {
	if v.rules != nil {
		return v.rules.Find(word)
	}
	return v.trie.Find(word)
}

// Len returns the number of words. Their IDs run from 0 to Len()-1, in the byte
// order of the folded words.
func (d *Dict) Len() int { return d.info.Words }

// Close releases the file without waiting for queries. One that is running gives
// its right answer or [ErrClosed]; later ones give ErrClosed. Closing again does
// nothing. A [Reloader] lets running queries finish instead.
func (d *Dict) Close() error {
	if v := d.view.Swap(nil); v != nil && v.mapping != nil {
		return d.named(v.mapping.Close())
	}
	return nil
}

// Verify checks every byte against the checksums, and then the whole structure.
// Its time is linear in the file and the words' total length. The error matches
// [ErrCorrupt] and names the damaged section.
func (d *Dict) Verify() error {
	return d.read(func(v *view) error { return verify.File(v.file, &v.payload) })
}

// read runs query, which may touch the file and must not call the user's code.
// If read returns an error, whatever query produced is void.
func (d *Dict) read(query func(*view) error) (err error) {
	v := d.view.Load()
	if v == nil {
		return d.named(ErrClosed)
	}
	wasOn, sound := debug.SetPanicOnFault(true), false
	defer func() {
		if debug.SetPanicOnFault(wasOn); !sound {
			err = d.explain(recover())
		}
		if err != nil {
			err = d.named(err)
		}
	}()
	err = query(v)
	// The last page of a cut file reads as zeros without a fault, so look at the
	// trailer, and only after the query.
	sound = v.file.Intact() && d.view.Load() == v
	return err
}

// explain tells why a query is void, given what it panicked with, if anything.
func (d *Dict) explain(cause any) error {
	if d.view.Load() == nil {
		return ErrClosed
	}
	// Not every system gives a fault's address, so its message has to tell.
	if err, ok := cause.(runtime.Error); cause == nil || ok && strings.Contains(err.Error(), "invalid memory address") {
		return errChanged
	}
	return fmt.Errorf("internal error: %v", cause)
}

func (d *Dict) named(err error) error {
	if err == nil || d.path == "" {
		return err
	}
	return fmt.Errorf("%s: %w", d.path, err)
}
