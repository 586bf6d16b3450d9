// Package loader answers questions from a compiled dictionary: whether it holds
// a word, what completes one, and which of its words occur in a text.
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
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/mapping"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/verify"
)

// The errors of this package, for [errors.Is].
var (
	// ErrCorrupt is any damage: bytes that are not a dictionary, a wrong checksum
	// or structure, or a file that was cut or rewritten while open.
	ErrCorrupt = format.ErrCorrupt
	// ErrVersion is a file that only a later release can read.
	ErrVersion = format.ErrVersion
	// ErrTooLarge is a dictionary beyond [Options.MaxSize] or the address space.
	ErrTooLarge = errors.New("dictionary is too large")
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
	closed  atomic.Bool
	file    *format.File
	trie    layout.Trie
	engine  scan.Engine
	mapping *mapping.Mapping // nil if the bytes are in memory

	path       string // empty if opened from bytes
	compressed bool
}

// Len returns the number of words. Their IDs run from 0 to Len()-1, in the byte
// order of the folded words.
func (d *Dict) Len() int { return int(d.file.Words) }

// Close releases the file without waiting for queries. One that is running gives
// its right answer or [ErrClosed]; later ones give ErrClosed. Closing again does
// nothing.
func (d *Dict) Close() error {
	if d.closed.Swap(true) || d.mapping == nil {
		return nil
	}
	return d.named(d.mapping.Close())
}

// Verify checks every byte against the checksums, and then the whole structure.
// Its time is linear in the file and the words' total length. The error matches
// [ErrCorrupt] and names the damaged section.
func (d *Dict) Verify() error {
	return d.read(func() error { return verify.File(&d.trie) })
}

// Info describes a dictionary.
type Info struct {
	Major, Minor int // the format's version

	FoldCase   bool
	FoldWidth  bool
	Binary     bool // words are raw bytes, not UTF-8
	NoScan     bool // text queries give ErrNoScan
	HasValues  bool
	HasWeights bool
	Compressed bool // it was unpacked from a zstd stream
	// Multiline says that some word holds '\n'. If none does, a text that is cut
	// after any '\n' can be scanned piece by piece with the same result.
	Multiline bool

	Words   int
	States  int
	Slots   int
	Symbols int

	Size     int64  // in bytes, unpacked
	Checksum uint32 // of the whole content, unpacked
	Sections []Section

	// Engine and Kernel say how this machine scans it. They are for people to
	// read: a later release may choose otherwise.
	Engine, Kernel string
}

// Section is one part of a dictionary file.
type Section struct {
	Name string
	Size int64 // in bytes
}

// Info describes the dictionary. It works after Close too.
func (d *Dict) Info() Info {
	f := d.file
	info := Info{
		Major: format.Major, Minor: f.Minor,
		FoldCase: f.FoldCase, FoldWidth: f.FoldWidth, Binary: f.Binary, NoScan: !f.Fail.Present(),
		HasValues: len(f.Values.Bytes) > 0, HasWeights: f.Weights.Present(),
		Compressed: d.compressed, Multiline: d.trie.Symbols.Direct['\n'] != 0,
		Words: int(f.Words), States: int(f.States), Slots: int(f.Slots), Symbols: int(f.Symbols),
		Size: f.Size, Checksum: f.Checksum,
		Engine: d.engine.Name(), Kernel: d.engine.Kernel.Name,
	}
	for _, s := range f.Sections {
		info.Sections = append(info.Sections, Section{s.Name, s.Size})
	}
	return info
}

// read runs query, which may touch the file and must not call the user's code.
// If read returns an error, whatever query produced is void.
func (d *Dict) read(query func() error) (err error) {
	if d.closed.Load() {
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
	err = query()
	// The last page of a cut file reads as zeros without a fault, so look at the
	// trailer, and only after the query.
	sound = d.file.Intact() && !d.closed.Load()
	return err
}

// explain tells why a query is void, given what it panicked with, if anything.
func (d *Dict) explain(cause any) error {
	if d.closed.Load() {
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
