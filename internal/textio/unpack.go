package textio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	gzipMagic = "\x1f\x8b\x08"
	zstdMagic = "\x28\xb5\x2f\xfd"

	// defaultWindow is the most that the zstd command unpacks unasked.
	defaultWindow = 128 << 20
)

// ErrWindow matches the error for a zstd stream that needs more memory than
// [Options.MaxWindow].
var ErrWindow = errors.New("the zstd stream needs too much memory")

// unpacker reads a gzip or a zstd stream.
type unpacker struct {
	source *bufio.Reader
	gzip   *gzip.Reader
	zstd   *zstd.Decoder
}

// newUnpacker returns nil if r is not compressed.
func newUnpacker(r *bufio.Reader, window int64) (u *unpacker, err error) {
	u = &unpacker{source: r}
	switch {
	case startsWith(r, gzipMagic):
		u.gzip = new(gzip.Reader)
		err = u.nextMember()
	case startsWith(r, zstdMagic), startsSkippable(r):
		u.zstd, err = zstd.NewReader(zstdSource{r}, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true),
			zstd.WithDecoderMaxWindow(uint64(cmp.Or(window, defaultWindow))))
	default:
		return nil, nil
	}
	return u, u.explain(err)
}

// startsSkippable reports whether r starts with any of zstd's 16 skippable frames,
// as the output of parallel compressors does.
func startsSkippable(r *bufio.Reader) bool {
	first, err := r.Peek(1)
	return err == nil && first[0]&0xf0 == 0x50 && startsWith(r, string(first)+"\x2a\x4d\x18")
}

// errCut stands for io.ErrUnexpectedEOF where the zstd decoder would not pass it on.
var errCut = errors.New("cut short")

// zstdSource keeps a download that breaks off from passing for a whole one. Between two
// frames, the decoder takes its source's io.ErrUnexpectedEOF for the proper end.
type zstdSource struct{ r io.Reader }

func (s zstdSource) Read(p []byte) (int, error) {
	n, err := s.r.Read(p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCut
	}
	return n, err
}

// nextMember starts on a gzip member. Left to itself, the library holds back the
// end of one until the next arrives.
func (u *unpacker) nextMember() error {
	for startsWith(u.source, "\x00") { // tapes and block devices pad a file with zeros
		_, _ = u.source.Discard(1) // it is buffered
	}
	err := u.gzip.Reset(u.source)
	u.gzip.Multistream(false)
	return err
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.zstd != nil {
		n, err = u.zstd.Read(p)
		return n, u.explain(err)
	}
	for n == 0 && err == nil && len(p) > 0 {
		n, err = u.gzip.Read(p)
		switch {
		case !errors.Is(err, io.EOF):
		case n > 0:
			err = nil
		default:
			err = u.nextMember()
		}
	}
	return n, u.explain(err)
}

func (u *unpacker) explain(err error) error {
	name := "zstd"
	if u.gzip != nil {
		name = "gzip"
	}
	switch {
	case err == nil, errors.Is(err, io.EOF):
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("%w; unpack it first", ErrWindow)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, errCut):
		return fmt.Errorf("the %s stream is cut short; copy it again", name)
	}
	return fmt.Errorf("cannot unpack the %s stream: %w", name, err)
}

func (u *unpacker) close() {
	if u.zstd != nil {
		u.zstd.Close()
	}
}
