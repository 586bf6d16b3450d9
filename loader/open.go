package loader

import (
	"bufio"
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

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/format"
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
	// memory, because it is compressed or cannot be mapped. Zero means 4 GiB.
	MaxSize int64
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

// OpenBytes is like the function [OpenBytes], with options.
func (o Options) OpenBytes(data []byte) (*Dict, error) {
	d := new(Dict)
	if isZstd(data) {
		return o.finish(d, o.readAll(d, bytes.NewReader(data)))
	}
	return o.finish(d, d.parse(data, nil))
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
				return d.parse(m.Bytes, m)
			}
		}
	}
	// Where there is no room to map a large file, a copy would be fatal.
	if errors.Is(mapErr, syscall.ENOMEM) && info.Size() > heapArena {
		return fmt.Errorf("%w: mapping its %d bytes: %w; raise the limit on address space", ErrTooLarge, info.Size(), mapErr)
	}
	err = o.readAll(d, file)
	d.info.MapError = mapErr
	return err
}

// parse gives d its view, which needs closing even after an error.
func (d *Dict) parse(data []byte, m *mapping.Mapping) (err error) {
	v := &view{mapping: m, longLine: longLine}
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
	v.trie.Init(v.file)
	v.engine.Init(&v.trie)
	d.info = v.describe()
	return nil
}

// isZstd recognizes a zstd frame, or the skippable one that some tools put first.
func isZstd(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\x28\xB5\x2F\xFD")) || len(data) >= 4 && data[0]>>4 == 5 && string(data[1:4]) == "\x2A\x4D\x18"
}

// readAll reads a dictionary into memory, unpacking it if need be.
func (o Options) readAll(d *Dict, r io.Reader) error {
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(4)
	if err != nil && err != io.EOF { //nolint:errorlint // one that wraps it is a failure
		return err
	}
	r = buffered
	limit := uint64(min(max(cmp.Or(o.MaxSize, defaultMaxSize), 0), math.MaxInt/2))
	compressed := isZstd(start)
	if compressed {
		unpacker, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(min(max(limit, commonWindow), maxWindow)))
		if err != nil {
			return err
		}
		defer unpacker.Close()
		r = unpacked{unpacker}
	}

	data, err := readUpTo(r, nil, format.MaxHeaderSize)
	if err != nil {
		return err
	}
	size, err := format.DeclaredSize(data)
	if err != nil {
		return err
	}
	if size > limit {
		return fmt.Errorf("%w: it takes %d bytes of memory, and the limit is %d; raise the limit, or open it as an unpacked file", ErrTooLarge, size, limit)
	}
	// One byte more shows whether the stream ends there, and has zstd check its sum.
	if data, err = readUpTo(r, data, int(size)+1); err != nil {
		return err
	}
	if uint64(len(data)) > size {
		return fmt.Errorf("%w: more follows its end at %d bytes; copy or compile it again", ErrCorrupt, size)
	}
	err = d.parse(data, nil)
	d.info.Compressed = compressed
	return err
}

// readUpTo appends from r until data has size bytes or r ends. Memory grows with
// what arrives, not with what a header claims.
func readUpTo(r io.Reader, data []byte, size int) ([]byte, error) {
	for len(data) < size {
		if len(data) == cap(data) {
			room := size
			for room > 1<<20 && room/8 > len(data) {
				room /= 8
			}
			data = append(make([]byte, 0, room), data...)
		}
		n, err := r.Read(data[len(data):min(cap(data), size)])
		if data = data[:len(data)+n]; err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return data, nil
}

// unpacked reports a damaged zstd stream as a corrupt dictionary.
type unpacked struct{ r io.Reader }

func (u unpacked) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	switch _, isIO := errors.AsType[*fs.PathError](err); {
	case err == nil || err == io.EOF || isIO: //nolint:errorlint // one that wraps it is a failure
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		err = fmt.Errorf("%w, or %w: zstd: %w; unpack it first", ErrTooLarge, ErrCorrupt, err)
	default:
		err = fmt.Errorf("%w: zstd: %w; copy or compile it again", ErrCorrupt, err)
	}
	return n, err
}
