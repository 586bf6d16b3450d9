// Package format describes the bytes of a dictionary file, as spec/FORMAT.md
// defines them. Programs that compile or query dictionaries want the builder
// and loader packages; this one is for tools that work on the file itself.
//
// A [File] is a set of views over the file's bytes. They copy nothing, and work
// at any alignment and in either byte order. They trust the indexes they are
// given as a slice does, so a reader must check each value that it takes from
// an unverified file before it uses it as an index.
//
// The views are those of version 1.0: the double array and what lies beside it. The
// sections that later versions added are only bytes here, and a [Header] that has one of
// their features says that the views alone do not answer.
package format

import (
	"errors"
	"fmt"
)

const (
	// Magic is the first eight bytes of every dictionary.
	Magic = "\x89DAT\r\n\x1a\n"
	// Major is the newest major version that this package reads, and the one it writes.
	Major = 1
	// Minor is the newest minor version that this package writes. It writes the
	// oldest that can hold a file, and reads any.
	Minor = 2

	// MaxWordLen is the length of the longest word, in bytes.
	MaxWordLen = 65535
	// MaxSlots is the size of the largest double array.
	MaxSlots = 1<<31 - 1
	// Root is the slot of the empty prefix. Slot 0 stands for no state.
	Root = 1
)

var (
	// ErrCorrupt matches every error about bytes that are not a sound dictionary.
	ErrCorrupt = errors.New("not a sound dictionary")
	// ErrVersion matches every error about a file that only a later release can read.
	ErrVersion = errors.New("dictionary is too new")
)

func corrupt(what string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(what, args...))
}
