// Package ranges divides a file among workers that cannot talk to each other.
//
// The file is a row of blocks of one size. A block has at most one cut, a start of
// a line, which depends on nothing but the file. Whoever claims a block reads from
// its cut to the next. So however the blocks are dealt out, and dealt again after a
// failure, every byte is read by exactly one owner.
package ranges

import (
	"bytes"
	"errors"
	"io"
)

const (
	// window is how much is read at a time in search of a line's end.
	window = 4 << 10
	// maxTries is how many line ends of a block are put to Safe. More would find a cut
	// in a text that is full of matches across lines, but each costs a scan.
	maxTries = 32

	bom = "\uFEFF"
)

var errShrunk = errors.New("the file became shorter while it was searched; search a copy that stays as it is")

// File is a file to be divided. It serves one goroutine.
type File struct {
	Data  io.ReadSeeker
	Size  int64 // bytes beyond it are not read
	Block int64 // at least twice Reach

	// Safe, if set, says whether text may be cut before text[at]. It is shown Reach
	// bytes on both sides, where the file has them. No other cut lies that near, but
	// for the file's ends.
	Safe  func(text []byte, at int) (bool, error)
	Reach int64
}

// Blocks returns the number of blocks.
func (f *File) Blocks() int64 { return (f.Size + f.Block - 1) / f.Block }

// ReadAt fills p from an offset. All of p must lie within Size.
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	if _, err := f.Data.Seek(offset, io.SeekStart); err != nil {
		return 0, err
	}
	n, err := io.ReadFull(f.Data, p)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errShrunk
	}
	return n, err
}

func (f *File) between(from, to int64) ([]byte, error) {
	text := make([]byte, min(to, f.Size)-from)
	_, err := f.ReadAt(text, from)
	return text, err
}

// cut returns the cut of a block, or -1 if it has none.
func (f *File) cut(block int64) (int64, error) {
	if block == 0 {
		return 0, nil
	}
	// These bound the newline before the cut.
	from, to := block*f.Block-1, min((block+1)*f.Block-f.Reach, f.Size)-1
	for tries := 0; from < to && tries < maxTries; {
		text, err := f.between(from, min(from+window, to))
		if err != nil {
			return 0, err
		}
		i := bytes.IndexByte(text, '\n')
		if i < 0 {
			from += int64(len(text))
			continue
		}
		from, tries = from+int64(i)+1, tries+1
		if ok, err := f.mayCut(from); ok || err != nil {
			return from, err
		}
	}
	return -1, nil
}

func (f *File) mayCut(at int64) (bool, error) {
	from := max(0, at-f.Reach)
	text, err := f.between(from, at+max(f.Reach, int64(len(bom))))
	// What starts a range would pass for the mark that starts a file.
	if err != nil || bytes.HasPrefix(text[at-from:], []byte(bom)) {
		return false, err
	}
	if f.Safe == nil {
		return true, nil
	}
	return f.Safe(text, int(at-from))
}

// Range is the text that belongs to a run of blocks. It claims them one by one as
// it is read, so that the rest can be given away meanwhile.
type Range struct {
	// Start is the offset of the first byte in the file.
	Start int64

	file      *File
	claim     func(block int64) bool
	next      int64 // the first block that is not claimed
	at, limit int64
	last      bool // limit is the end
}

// Open returns the range that starts with a block and goes on for as long as claim
// agrees, which it must not for a block beyond the file. The range is nil if none
// of its blocks has a cut.
func (f *File) Open(block int64, claim func(block int64) bool) (*Range, error) {
	for ; claim(block); block++ {
		start, err := f.cut(block)
		if err != nil {
			return nil, err
		}
		if start >= 0 {
			return &Range{Start: start, file: f, claim: claim, next: block + 1, at: start, limit: f.end(block)}, nil
		}
	}
	return nil, nil
}

func (f *File) end(block int64) int64 { return min((block+1)*f.Block, f.Size) }

// Read implements [io.Reader].
func (r *Range) Read(p []byte) (int, error) {
	for r.at == r.limit {
		if r.last {
			return 0, io.EOF
		}
		if err := r.extend(); err != nil {
			return 0, err
		}
	}
	n, err := r.file.ReadAt(p[:min(int64(len(p)), r.limit-r.at)], r.at)
	r.at += int64(n)
	return n, err
}

// extend moves the limit over one more block, or else to the next owner's cut.
func (r *Range) extend() error {
	if r.claim(r.next) {
		r.limit = r.file.end(r.next)
		r.next++
		return nil
	}
	r.limit, r.last = r.file.Size, true
	following, err := r.file.Open(r.next, func(block int64) bool { return block < r.file.Blocks() })
	if following != nil {
		r.limit = following.Start
	}
	return err
}
