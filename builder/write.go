package builder

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/internal/filelock"
)

// write replaces the output with image.
func (b *Builder) write(image []byte) error {
	if b.output.writer != nil {
		return b.stream(b.output.writer, image)
	}
	dir := filepath.Dir(b.output.target)
	file, err := createTemp(dir)
	if err == nil {
		err = b.replace(file, image)
	}
	switch {
	case err == nil:
	case errors.Is(err, b.ctx.Err()):
		return err
	default:
		return fmt.Errorf("cannot write %s: %w", b.output.path, cause(err))
	}
	if err := syncDir(dir); err != nil {
		return fmt.Errorf("%s is written, but its directory did not sync: %w", b.output.path, cause(err))
	}
	return nil
}

// replace fills a temporary file and renames it onto the output, or removes it.
func (b *Builder) replace(file *os.File, image []byte) error {
	renamed := false
	defer func() {
		if !renamed { // the first error is the one to report
			_ = file.Close()
			_ = os.Remove(file.Name())
		}
	}()
	b.output.keepAccess(file)
	err := b.stream(file, image)
	if err != nil {
		return err
	}
	for _, step := range []func() error{file.Sync, file.Close, b.ctx.Err} {
		if err := step(); err != nil {
			return err
		}
	}
	err = b.output.rename(b.ctx, file.Name())
	renamed = err == nil
	return err
}

// rename moves a file onto the output. Every build does so under a lock, so that none comes
// between another's check and its rename. The lock is a file of its own, since a script
// that runs the build may hold one on the output or on its directory.
func (o *output) rename(ctx context.Context, from string) error {
	// A hash fits where the output's name is as long as can be. Some file systems ignore case.
	dir, name := filepath.Split(o.target)
	unlock, err := filelock.Lock(ctx, fmt.Sprintf("%s.datc-%08x.lock", dir, crc32.ChecksumIEEE([]byte(strings.ToLower(name)))))
	if err != nil {
		return err
	}
	defer unlock()
	if err := o.checkUnchanged(); err != nil {
		return err
	}
	return os.Rename(from, o.target)
}

// writeChunk is how much is written between looks at the context.
const writeChunk = 8 << 20

// sizeCounter adds what passes through it to a size.
type sizeCounter struct {
	w    io.Writer
	size *int64
}

func (c sizeCounter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	*c.size += int64(n)
	return n, err
}

func (b *Builder) stream(w io.Writer, image []byte) (err error) {
	w = sizeCounter{w, &b.stats.Size}
	if b.opts.Compress {
		// One goroutine and a fixed window: the bytes must not depend on the machine.
		window := min(max(1<<bits.Len(uint(len(image))), zstd.MinWindowSize), 1<<20)
		var packer *zstd.Encoder
		if packer, err = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(window)); err != nil {
			return err
		}
		packer.ResetContentSize(w, int64(len(image)))
		w = packer
		defer func() {
			if err == nil {
				err = packer.Close()
			}
		}()
	}
	for done := 0; done < len(image); done += writeChunk {
		if err := b.report("writing", int64(done), int64(len(image))); err != nil {
			return err
		}
		if _, err := w.Write(image[done:min(len(image), done+writeChunk)]); err != nil {
			return err
		}
	}
	return nil
}
