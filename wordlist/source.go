package wordlist

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/scratch"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Source is a wordlist or a compiled dictionary, told apart by content.
type Source struct {
	ctx  context.Context
	path string
	opts Options
	stat fs.FileInfo

	// A wordlist's stream, while it is open.
	text    *textio.Reader
	counter *counter
	release func()

	dict       *loader.Dict
	unpacked   *scratch.Pool // holds dict, unless its own file is mapped
	compressed bool
}

// Open learns what the file at path holds. Once ctx is done, Open and Read stop
// with its error, even while they wait for input. The caller must call Close.
func Open(ctx context.Context, path string, o Options) (*Source, error) {
	s := &Source{ctx: ctx, path: path, opts: o}
	if err := s.open(); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Source) open() (err error) {
	if s.opts.formatOf(s.path) == Hunspell && s.opts.Encoding.String() == "" && s.path != Stdin {
		if s.opts.Encoding, err = affixEncoding(s.path); err != nil {
			return err
		}
	}
	if err := s.openStream(); err != nil {
		return fileError(s.Name(), err)
	}
	s.compressed = s.text.Compressed()
	reopens := s.path != Stdin && s.stat.Mode().IsRegular()
	// Half the magic number will do: the rest is what a text-mode copy damages.
	switch compiled := bytes.HasPrefix(s.text.Sample(), []byte(format.Magic[:4])); {
	case !compiled && !reopens:
		return nil
	case !compiled: // a build may have more inputs than a process has files
	case reopens && !s.compressed:
		s.dict, err = loader.Open(s.path)
	default:
		if err = s.unpack(); err != nil {
			err = fileError(s.Name(), err)
		}
	}
	s.closeStream()
	return err
}

func (s *Source) openStream() (err error) {
	file := os.Stdin
	if s.path != Stdin {
		// Opening a named pipe waits for its writer.
		if file, err = await(s.ctx, func() (*os.File, error) { return os.Open(s.path) }); err != nil {
			return err
		}
		s.release = func() { _ = file.Close() } // it is only read
	}
	if s.stat, err = file.Stat(); err != nil {
		return err
	}
	if s.stat.IsDir() {
		return errors.New("it is a directory; name the files in it")
	}
	s.counter = &counter{ctx: s.ctx, r: file}
	if s.stat.Mode().IsRegular() {
		s.counter.total = s.stat.Size()
	} else {
		s.counter.r = s.detach(file)
	}
	s.text, err = textio.NewReader(s.counter, textio.Options{Kind: textio.Wordlist, Encoding: s.opts.Encoding, MaxWindow: s.opts.MaxWindow})
	return err
}

// detach reads a file on another goroutine, which a cancelled Source abandons:
// nothing portable interrupts a read from a pipe or a terminal.
func (s *Source) detach(file *os.File) io.Reader {
	r, w := io.Pipe()
	go func() {
		_, err := io.Copy(w, file)
		w.CloseWithError(err)
	}()
	stop := context.AfterFunc(s.ctx, func() { w.CloseWithError(s.ctx.Err()) })
	s.release = func() {
		stop()
		_ = r.Close()
		if file != os.Stdin {
			_ = file.Close()
		}
	}
	return r
}

func (s *Source) closeStream() {
	if s.text != nil {
		s.text.Close()
	}
	if s.release != nil {
		s.release()
	}
	s.text, s.release = nil, nil
}

// Name returns the source's name in messages.
func (s *Source) Name() string {
	if s.path == Stdin {
		return "standard input"
	}
	return s.path
}

// Dictionary describes the source if it is a compiled dictionary.
func (s *Source) Dictionary() (info loader.Info, ok bool) {
	if s.dict == nil {
		return info, false
	}
	info = s.dict.Info()
	info.Compressed = s.compressed
	return info, true
}

// Format returns a wordlist's format, and "" for a dictionary.
func (s *Source) Format() Format {
	if s.dict != nil {
		return ""
	}
	return s.opts.formatOf(s.path)
}

// IsFile reports whether the source is read from the given file, under any name.
func (s *Source) IsFile(file fs.FileInfo) bool { return os.SameFile(s.stat, file) }

// Read passes each entry to add, which must copy what it keeps. It may be called
// once, and closes the source.
func (s *Source) Read(add func(builder.Entry) error) (err error) {
	defer func() { err = errors.Join(err, s.Close()) }()
	if s.dict != nil {
		return s.readDictionary(add)
	}
	if s.text == nil {
		if err := s.openStream(); err != nil {
			return fileError(s.Name(), err)
		}
	}
	s.counter.progress = s.opts.Progress
	if err := parse(s.Name(), s.text, s.opts, add); err != nil {
		return err
	}
	return s.ctx.Err() // an interrupt ends the pipe's writer too, which looks like the list's end
}

// Close frees the source's files and memory. Calling it again does nothing.
func (s *Source) Close() (err error) {
	s.closeStream()
	if s.dict != nil {
		err = s.dict.Close()
	}
	if s.unpacked != nil {
		err = errors.Join(err, s.unpacked.Close())
	}
	if err != nil {
		return fmt.Errorf("closing %s: %w", s.Name(), err)
	}
	return nil
}

// counter reports a stream's progress, and ends it once ctx is done.
type counter struct {
	ctx         context.Context
	r           io.Reader
	done, total int64
	progress    func(done, total int64)
}

func (c *counter) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.r.Read(p)
	if c.done += int64(n); c.progress != nil {
		c.progress(c.done, c.total)
	}
	return n, err
}

// await runs work that cannot be cancelled, and abandons it once ctx is done.
func await[T any](ctx context.Context, work func() (T, error)) (zero T, _ error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}
