package builder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/zstd"
)

// output is where the dictionary goes.
type output struct {
	path   string // as the caller named it
	target string // behind any symbolic link
}

// newOutput checks that path can be replaced, before any work is spent.
func newOutput(path string) (*output, error) {
	out := &output{path: path, target: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		out.target = target
	}
	if info, err := os.Stat(path); path == "" || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot write %q: not a regular file; name the dictionary file to create", path)
	}
	if err := checkWritable(filepath.Dir(out.target)); err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	return out, nil
}

func checkWritable(dir string) error {
	file, err := createTemp(dir)
	if err != nil {
		return cause(err)
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// createTemp differs from os.CreateTemp in leaving the file's mode to the umask.
func createTemp(dir string) (*os.File, error) {
	return os.OpenFile(filepath.Join(dir, fmt.Sprintf(".datc-%016x.tmp", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// cause drops the name of a temporary file, which means nothing to the reader.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// write replaces the output with image.
func (b *Builder) write(image []byte) error {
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
	if old, err := os.Stat(b.output.target); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	err := b.stream(file, image)
	if err != nil {
		return err
	}
	if b.stats.Size, err = file.Seek(0, io.SeekCurrent); err != nil {
		return err
	}
	for _, step := range []func() error{file.Sync, file.Close, b.ctx.Err} {
		if err := step(); err != nil {
			return err
		}
	}
	err = os.Rename(file.Name(), b.output.target)
	renamed = err == nil
	return err
}

// writeChunk is how much is written between looks at the context.
const writeChunk = 8 << 20

func (b *Builder) stream(w io.Writer, image []byte) (err error) {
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
