package main

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"syscall"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

// reply is a Python value, in the form that call.h describes.
type reply []byte

// open starts a tuple or a dict whose count is not yet known, and returns the place for setCount.
func (r *reply) open(tag byte) int {
	r.tagged(tag, 0)
	return len(*r) - 8
}

func (r *reply) setCount(place, count int) {
	binary.NativeEndian.PutUint64((*r)[place:], uint64(count))
}

func (r *reply) tagged(tag byte, n int64) {
	*r = binary.NativeEndian.AppendUint64(append(*r, tag), uint64(n))
}

func (r *reply) number(n int64) { r.tagged(tagNumber, n) }
func (r *reply) str(s string)   { appendText(r, tagStr, s) }

func (r *reply) bool(b bool) {
	if r.tagged(tagBool, 0); b {
		r.setCount(len(*r)-8, 1)
	}
}

func (r *reply) strs(list []string) {
	r.tagged(tagTuple, int64(len(list)))
	for _, s := range list {
		r.str(s)
	}
}

func appendText[T string | []byte](r *reply, tag byte, s T) {
	r.tagged(tag, int64(len(s)))
	*r = append(*r, s...)
}

// classes names the exception for each kind of error. The first that fits holds.
var classes = []struct {
	err  error
	name string
}{
	{loader.ErrClosed, "ClosedError"},
	{loader.ErrVersion, "VersionError"},
	{loader.ErrCorrupt, "CorruptError"},
	{loader.ErrTooLarge, "TooLargeError"},
	{loader.ErrNoScan, "UnsupportedError"},
	{errors.ErrUnsupported, "UnsupportedError"},
	{patch.ErrBadPatch, "PatchError"},
	{patch.ErrMismatch, "PatchError"},
	{patch.ErrIncomparable, "PatchError"},
	{errNotStrings, "TypeError"},
	{errChanged, "ChangedError"},
	{builder.ErrChanged, "ChangedError"},
	{errInternal, "Error"},
}

// describe gives an error as its exception's name and message, and the errno and path if it has
// them. An error of no known kind is one in the arguments.
func describe(err error) (r reply) {
	class, path := "ValueError", ""
	errno, fromSystem := errors.AsType[syscall.Errno](err)
	if fromSystem {
		class = "OSError"
	}
	for _, c := range classes {
		if errors.Is(err, c.err) {
			class = c.name
			break
		}
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		path = failed.Path
	}
	r.tagged(tagTuple, 4)
	r.str(class)
	r.str(err.Error())
	r.number(int64(errno))
	r.str(path)
	return r
}
