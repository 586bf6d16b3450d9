package loader

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/format"
)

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
	limit := uint64(o.maxSize())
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
	err = o.parse(d, data, nil)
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
