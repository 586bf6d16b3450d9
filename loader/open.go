package loader

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"runtime/debug"
	"syscall"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/mapping"
)

const (
	defaultMaxSize = 4 << 30
	heapArena      = 64 << 20 // what the Go heap reserves at a time
	// The largest zstd windows: that the command writes, and that it reads, without
	// being asked for more.
	commonWindow = 8 << 20
	maxWindow    = 128 << 20
)

// Options say how to open a dictionary. The zero value is what [Open] uses.
type Options struct {
	// Verify runs [Dict.Verify] before the dictionary is returned.
	Verify bool
	// MaxSize is the most bytes that a dictionary may have if it must be held in
	// memory, because it is compressed, cannot be mapped or is expanded. Zero means 4 GiB.
	MaxSize int64
	// Expand says how a compact dictionary scans text. Others ignore it.
	Expand Expansion
}

// Expansion says when a compact dictionary is expanded in memory to the double array,
// which takes somewhat less time than compiling it and scans at full speed.
type Expansion int

const (
	// ExpandNever scans in place, in no memory. That is some twenty times slower, and
	// on repetitive text each character may cost as many steps as the longest word has.
	ExpandNever Expansion = iota
	// ExpandAtOpen expands before the dictionary is returned. All queries gain.
	ExpandAtOpen
	// ExpandWhenDue scans in place until that has cost a part of what expanding does.
	// The text query that is then running expands, so time stays linear. If MaxSize
	// forbids that, short texts go on in place, and a long one gives [ErrTooLarge].
	ExpandWhenDue
)

func (o Options) maxSize() int64 {
	return min(max(cmp.Or(o.MaxSize, defaultMaxSize), 0), math.MaxInt/2)
}

// Open maps the dictionary at path, in constant time. One that is
// zstd-compressed or cannot be mapped, such as a pipe, is read into memory.
//
// Replace an open dictionary by renaming another file onto it, as the builder
// does. If the file is cut or overwritten instead, queries return [ErrCorrupt].
func Open(path string) (*Dict, error) { return Options{}.Open(path) }

// OpenBytes opens a dictionary in memory, such as an embedded file. Unless it is
// compressed, data is not copied, and must not change. It needs no alignment.
func OpenBytes(data []byte) (*Dict, error) { return Options{}.OpenBytes(data) }

// Open is like the function [Open], with options.
func (o Options) Open(path string) (*Dict, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	d := &Dict{path: path}
	return o.finish(d, errors.Join(o.load(d, file), file.Close()))
}

// OpenFile is like [Options.Open] for a file that is already open, which the process may no longer
// be allowed to open by its name. The caller closes the file, and may do so at once.
func (o Options) OpenFile(file *os.File) (*Dict, error) {
	d := &Dict{path: file.Name()}
	return o.finish(d, o.load(d, file))
}

// OpenBytes is like the function [OpenBytes], with options.
func (o Options) OpenBytes(data []byte) (*Dict, error) {
	d := new(Dict)
	if isZstd(data) {
		return o.finish(d, o.readAll(d, bytes.NewReader(data)))
	}
	return o.finish(d, o.parse(d, data, nil))
}

func (o Options) finish(d *Dict, err error) (*Dict, error) {
	if _, hasPath := errors.AsType[*fs.PathError](err); !hasPath {
		err = d.named(err)
	}
	if err == nil && o.Verify {
		err = d.Verify()
	}
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

func (o Options) load(d *Dict, file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	var start [len(format.Magic)]byte
	var mapErr error
	if info.Mode().IsRegular() && info.Size() > 0 && info.Size() <= math.MaxInt {
		if _, err := file.ReadAt(start[:], 0); err == nil && string(start[:]) == format.Magic {
			var m *mapping.Mapping
			if m, mapErr = mapping.Open(file, int(info.Size())); mapErr == nil {
				return o.parse(d, m.Bytes, m)
			}
		}
	}
	// Where there is no room to map a large file, a copy would be fatal.
	if errors.Is(mapErr, syscall.ENOMEM) && info.Size() > heapArena {
		return fmt.Errorf("%w: mapping its %d bytes: %w; raise the limit on address space", ErrTooLarge, info.Size(), mapErr)
	}
	var content io.Reader = file
	if info.Mode().IsRegular() { // whose position may be shared with other processes
		content = io.NewSectionReader(file, 0, math.MaxInt64)
	}
	err = o.readAll(d, content)
	d.info.MapError = mapErr
	return err
}

// parse gives d its view, which needs closing even after an error.
func (o Options) parse(d *Dict, data []byte, m *mapping.Mapping) (err error) {
	v := &view{mapping: m, maxSize: o.maxSize()}
	d.view.Store(v)
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = d.explain(cause)
		}
	}()
	if v.file, err = format.Parse(data); err != nil {
		return err
	}
	stored := &v.trie
	expands := v.file.Compact && !v.file.Domains
	if expands && o.Expand == ExpandAtOpen {
		stored = new(layout.Trie)
	}
	if err = cmp.Or(stored.Init(v.file), v.payload.Init(v.file)); err == nil && stored != &v.trie {
		err = v.trie.Expand(stored, v.maxSize)
	}
	if err == nil {
		v.rules, err = blocklist.Open(&v.trie)
	}
	if err != nil {
		return err
	}
	if v.plan.Init(&v.trie, &v.payload, v.rules); expands && o.Expand == ExpandWhenDue {
		v.plan.ExpandWhenDue(v.maxSize)
	}
	if d.info = v.describe(); v.trie.Symbols.Folding != nil {
		d.foldMap = v.trie.Symbols.Folding.Map
	}
	return nil
}
