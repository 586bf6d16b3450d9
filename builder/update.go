package builder

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/format"
)

// ErrChanged matches the error of a build whose output was replaced after the build had read
// it. Nothing is written. Open the file again and repeat the build. See [Options.Sources].
var ErrChanged = errors.New("it changed after this build read it")

// expect notes the checksums with which the output itself was read.
func (o *output) expect(sources map[string]uint32) {
	for path, checksum := range sources {
		if o.isAt(path) {
			o.read = append(o.read, checksum)
		}
	}
}

// isAt reports whether path leads to the output. It compares names first, because another
// build may replace the file between two looks at it.
func (o *output) isAt(path string) bool {
	target, err := resolve(path)
	if err != nil {
		return false
	}
	return filepath.Base(target) == filepath.Base(o.target) && sameFile(filepath.Dir(target), filepath.Dir(o.target)) || sameFile(target, o.target)
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

// checkUnchanged returns an error if replacing the output would undo what someone else wrote.
// It goes by content: inode numbers are reused, and two files can have one size and time.
func (o *output) checkUnchanged() error {
	if len(o.read) == 0 {
		return nil
	}
	file, err := os.Open(o.target)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // there is nothing to lose
	} else if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it is only read
	now, err := readChecksum(file)
	if _, failed := errors.AsType[*fs.PathError](err); failed {
		return err
	}
	for _, then := range o.read {
		if err != nil || now != then {
			return fmt.Errorf("%w; run the update again", ErrChanged)
		}
	}
	return nil
}

// readChecksum returns the checksum in the header of a dictionary, which may be compressed.
func readChecksum(file io.Reader) (checksum uint32, err error) {
	raw := bufio.NewReader(file)
	content := io.Reader(raw)
	switch start, _ := raw.Peek(2); string(start) { // the next read meets any error again
	case format.Magic[:2]:
	case "\x1f\x8b":
		if content, err = gzip.NewReader(raw); err != nil {
			return 0, err
		}
	default:
		unpacker, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true))
		if err != nil {
			return 0, err
		}
		defer unpacker.Close()
		content = unpacker
	}
	// In every version of the format, the checksum is at byte 16.
	var header struct {
		_        [16]byte
		Checksum uint32
	}
	err = binary.Read(content, binary.LittleEndian, &header)
	return header.Checksum, err
}
