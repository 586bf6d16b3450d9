// Package pinned carries a dictionary from the program that builds a pipeline to
// its workers, as a URL and a checksum.
package pinned

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"

	"github.com/datdict/datdict/beam/internal/store"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/mapping"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

// Ref names one content of a dictionary file.
type Ref struct {
	URL    string
	SHA256 string // of the unpacked file, in hexadecimal
}

// Facts are what planning a search needs to know of a dictionary.
type Facts struct {
	loader.Info
	Depth int64 // symbols in the longest word
}

// Pin reads the dictionary that is now at url. It checks only the header: each
// worker verifies the rest.
func Pin(ctx context.Context, url string) (Ref, Facts, error) {
	c, err := fetch(ctx, url)
	if err != nil {
		return Ref{}, Facts{}, err
	}
	defer c.discard()
	dict, err := c.open(loader.Options{})
	if err != nil {
		return Ref{}, Facts{}, err
	}
	facts := Facts{Info: dict.Info()}
	facts.Depth, err = c.depth(facts.Size)
	return c.Ref, facts, errors.Join(err, dict.Close())
}

// shared holds a *slot for each Ref that this process has been asked for.
var shared sync.Map

type slot struct {
	turn chan struct{} // a lock that a cancelled bundle need not wait for
	dict *loader.Dict
}

// Open returns the dictionary, verified and mapped. All callers in a process share
// one, which stays open, so do not close it. A failure is not remembered.
func (r Ref) Open(ctx context.Context) (*loader.Dict, error) {
	held, _ := shared.LoadOrStore(r, &slot{turn: make(chan struct{}, 1)})
	s := held.(*slot)
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	if s.dict != nil {
		return s.dict, nil
	}
	c, err := fetch(ctx, r.URL)
	if err != nil {
		return nil, err
	}
	defer c.discard()
	if c.Ref != r {
		return nil, fmt.Errorf("%s was replaced after the pipeline was built: its SHA-256 is %s, not %s; "+
			"run again, and give each version of a dictionary a name of its own", r.URL, c.SHA256, r.SHA256)
	}
	s.dict, err = c.open(loader.Options{Verify: true, Expand: loader.ExpandWhenDue})
	return s.dict, err
}

// private is a copy of a dictionary in a temporary file. Even a local file is copied,
// so that nobody can change the bytes once they have been summed.
type private struct {
	Ref
	file *os.File
}

func fetch(ctx context.Context, url string) (*private, error) {
	file, err := os.CreateTemp("", "datbeam-*.dat")
	if err != nil {
		return nil, fmt.Errorf("%s needs a temporary copy: %w; set TMPDIR to a directory with room", url, err)
	}
	c, sum := &private{file: file}, sha256.New()
	err = store.Read(ctx, url, func(r io.Reader) error {
		unpacked, err := textio.NewReader(r, textio.Options{})
		if err != nil {
			return err
		}
		defer unpacked.Close()
		if !strings.HasPrefix(string(unpacked.Sample()), format.Magic[:min(len(format.Magic), len(unpacked.Sample()))]) {
			return errors.New("this is no dictionary; compile a wordlist with: datc WORDS.txt -o WORDS.dat")
		}
		_, err = io.Copy(io.MultiWriter(file, sum), unpacked.Raw())
		return err
	})
	if err != nil {
		c.discard()
		return nil, err
	}
	c.Ref = Ref{URL: url, SHA256: hex.EncodeToString(sum.Sum(nil))}
	return c, nil
}

func (c *private) open(o loader.Options) (*loader.Dict, error) {
	dict, err := o.Open(c.file.Name())
	if err != nil {
		return nil, renamed{err, c}
	}
	return dict, nil
}

// depth reads the one fact of the header that the loader does not give.
func (c *private) depth(size int64) (int64, error) {
	m, err := mapping.Open(c.file, int(min(size, math.MaxInt)))
	if err != nil {
		return 0, fmt.Errorf("mapping a copy of %s: %w", c.URL, err)
	}
	file, err := format.Parse(m.Bytes)
	if err != nil {
		return 0, errors.Join(renamed{err, c}, m.Close())
	}
	return int64(file.MaxDepth), m.Close()
}

// discard removes the copy, which a mapping outlives.
func (c *private) discard() {
	_ = c.file.Close()
	_ = os.Remove(c.file.Name())
}

// renamed is an error about a copy that names the original instead.
type renamed struct {
	error
	of *private
}

func (e renamed) Error() string {
	return strings.ReplaceAll(e.error.Error(), e.of.file.Name(), e.of.URL)
}

func (e renamed) Unwrap() error { return e.error }
