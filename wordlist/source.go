package wordlist

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/wordlist/internal/hunspell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// Source is a wordlist or a compiled dictionary, plain or compressed with gzip or
// zstd, told apart by content. It is not safe for concurrent use.
type Source struct {
	ctx      context.Context
	name     string
	path     string    // empty for a stream that the caller opened
	stream   io.Reader // that stream
	opts     Options
	language *hunspell.Language
	format   Format // that Read found
	closed   bool

	// A wordlist's stream, while it is open.
	text    *textio.Reader
	counter *counter
	regular bool // it is a regular file
	release func()

	dict       *loader.Dict
	unpacked   *scratch.Pool // holds dict, unless its own file is mapped
	compressed bool
}

// Open learns what the file at path holds. Once ctx is done, Open and Read stop
// with its error, even while they wait for input. The caller must call Close.
func Open(ctx context.Context, path string, o Options) (*Source, error) {
	return open(&Source{ctx: ctx, name: path, path: path, opts: o})
}

// OpenReader is like [Open] for a stream, which it never closes. The name stands
// in messages, and its extension chooses the format as a file's would. No .aff
// file is read for a Hunspell list, so that may need [Options.Encoding].
//
// A call of r.Read may still be under way after an error or an early Close.
// Closing r ends it.
func OpenReader(ctx context.Context, r io.Reader, name string, o Options) (*Source, error) {
	return open(&Source{ctx: ctx, name: name, stream: r, opts: o})
}

func open(s *Source) (*Source, error) {
	if err := s.opts.Check(); err != nil {
		return nil, err
	}
	if err := s.identify(); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Source) identify() (err error) {
	if s.opts.formatOf(s.name) == Hunspell && s.stream == nil {
		if s.language, err = hunspell.Open(s.ctx, anchored(s.path), s.opts.Encoding); err != nil {
			return err
		}
		s.opts.Encoding = s.language.Encoding
	}
	if err := s.openStream(); err != nil {
		return report.FileError(s.name, err)
	}
	s.compressed = s.text.Compressed()
	reopens := s.stream == nil && s.regular
	// Half the magic number will do: the rest is what a text-mode copy damages.
	switch compiled := bytes.HasPrefix(s.text.Sample(), []byte(format.Magic[:4])); {
	case !compiled && !reopens:
		return nil
	case !compiled: // a build may have more inputs than a process has files
		s.path = anchored(s.path)
	case reopens && !s.compressed:
		s.dict, err = loader.Open(s.path)
	default:
		if err = s.unpack(); err != nil {
			err = report.FileError(s.name, err)
		}
	}
	s.closeStream()
	return err
}

// anchored returns a path to the same file that outlasts a change of directory, if
// there is one.
func anchored(path string) string {
	wd, err := os.Getwd()
	if err != nil || filepath.IsAbs(path) {
		return path
	}
	whole := wd + string(filepath.Separator) + path // Join would clean link/.. away
	if _, err := os.Stat(whole); err != nil {
		return path
	}
	return whole
}

func (s *Source) openStream() error {
	encoding, err := textio.Lookup(s.opts.Encoding)
	if err != nil {
		return err
	}
	s.counter, s.regular, s.release = &counter{ctx: s.ctx, r: s.stream}, false, func() {}
	if s.stream == nil {
		// Opening a named pipe waits for its writer.
		file, err := await(s.ctx, func() (*os.File, error) { return os.Open(s.path) })
		if err != nil {
			return err
		}
		s.counter.r, s.release = file, func() { _ = file.Close() } // it is only read
	}
	if file, ok := s.counter.r.(fs.File); ok {
		stat, err := file.Stat()
		if err != nil {
			return err
		}
		if stat.IsDir() {
			return errors.New("it is a directory; name the files in it")
		}
		if s.regular = stat.Mode().IsRegular(); s.regular {
			s.counter.total = stat.Size()
		}
	}
	if !s.regular {
		s.counter.r = s.detach(s.counter.r)
	}
	s.text, err = textio.NewReader(s.counter, textio.Options{Kind: textio.Wordlist, Encoding: encoding, MaxWindow: s.opts.MaxWindow})
	return err
}

// detach reads a stream on another goroutine, which a cancelled Source abandons:
// nothing portable interrupts a read from a pipe or a terminal.
func (s *Source) detach(stream io.Reader) io.Reader {
	r, w := io.Pipe()
	go func() {
		_, err := io.Copy(w, stream)
		w.CloseWithError(err)
	}()
	stop := context.AfterFunc(s.ctx, func() { w.CloseWithError(s.ctx.Err()) })
	closeFile := s.release
	s.release = func() {
		stop()
		_ = r.Close()
		closeFile()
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

// Dictionary describes the source if it is a compiled dictionary. A build that
// is to match as that does needs its folding and its Binary.
func (s *Source) Dictionary() (info loader.Info, ok bool) {
	if s.dict == nil {
		return info, false
	}
	info = s.dict.Info()
	info.Compressed = s.compressed
	return info, true
}

// SetKeys changes [Options.Keys] before Read, for a build that learns them from a
// compiled source.
func (s *Source) SetKeys(keys builder.Keys) { s.opts.Keys = keys }

// Format returns a wordlist's format, and "" for a dictionary. After Read it is the format
// that the list was read in, which a list of rules may have been recognized as.
func (s *Source) Format() Format {
	if s.dict != nil {
		return ""
	}
	return cmp.Or(s.format, s.opts.formatOf(s.name))
}

// Read passes each entry to add, in the source's order, and stops at add's first
// error. An entry's Values are reused for the next. After an error the entries
// so far are not the whole list, so the build should not be finished.
//
// Read may be called once, and closes the source.
func (s *Source) Read(add func(builder.Entry) error) (err error) {
	if s.closed {
		return fmt.Errorf("%s: read after Read or Close", s.name)
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	if s.dict != nil {
		return s.readDictionary(add)
	}
	if s.text == nil {
		if err := s.openStream(); err != nil {
			return report.FileError(s.name, err)
		}
	}
	s.counter.progress = s.opts.Progress
	if s.format, err = parse(s.name, s.text, s.opts, s.language, add); err != nil {
		return err
	}
	return s.ctx.Err() // an interrupt ends the pipe's writer too, which looks like the list's end
}

// Close frees the source's files and memory. Calling it again does nothing.
func (s *Source) Close() (err error) {
	s.closed = true
	s.closeStream()
	if s.dict != nil {
		err = s.dict.Close()
	}
	if s.unpacked != nil {
		err = errors.Join(err, s.unpacked.Close())
	}
	if err != nil {
		return fmt.Errorf("closing %s: %w", s.name, err)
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
