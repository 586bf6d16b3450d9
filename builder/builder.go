// Package builder compiles words into a dictionary file, which the loader
// package opens.
//
// Words may come in any order and in any number. The builder sorts them, on disk
// if they outgrow its memory budget, places the trie's states in a double array
// layer by layer, and adds the links that a text scan needs. The file's bytes
// depend on the entries and on the options that say what it holds, not on memory or
// cores. The order of entries decides only the order of a word's values and, under
// folding, which spelling is kept.
package builder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/internal/content/meta"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/fold"
)

const (
	// DefaultMemory is the memory budget of a build that sets none.
	DefaultMemory = 256 << 20
	// MinMemory is the smallest memory budget.
	MinMemory = 1 << 20
)

// ErrBadWord matches the error for a word that is empty, longer than 65,535
// bytes or, without [Options.Binary], not UTF-8, and for a rule that is none. The
// Builder stays usable.
var ErrBadWord = errors.New("bad word")

var errEnded = errors.New("builder: used after Finish or Close")

// Entry is one row of a wordlist. Entries whose words are equal after folding
// become one: it is spelled as the first, and has their distinct values in the
// order added and their greatest weight. It needs only the boundaries and capitals that
// all of them need.
type Entry struct {
	Word string
	// Values are the word's values. An empty one is no value.
	Values []string
	// Weight ranks completions. A word that is given none weighs 0.
	Weight int64
	// HasWeight tells a Weight of 0 from none. Any other Weight implies it.
	HasWeight bool
	// Condition says where the word matches in a text. Rules have none.
	Condition format.Condition
	// HasCondition tells a Condition of 0 from none. Any other Condition implies it. Word
	// is then taken as it is, whatever [Options.Wildcards] and [Options.ExactCapitals] say.
	HasCondition bool
}

// Stats describe a finished build.
type Stats struct {
	Words    int
	States   int
	Rows     int64 // entries added
	Merged   int64 // entries that repeated a word
	Excluded int64 // words that were added and left out
	Skipped  int64 // entries whose word folds to nothing
	Size     int64 // bytes written
}

// Builder compiles one dictionary. It is not safe for concurrent use.
type Builder struct {
	ctx    context.Context
	opts   Options
	folder *fold.Folder
	tuning tuning
	output *output
	pool   *scratch.Pool
	sorter *extsort.Sorter
	rows   rowLog
	key    []byte
	added  int64 // entries and exclusions
	stats  Stats
	stars  starsSeen
	meta   []byte // the finished section

	addresses     route.Range // in place of key, for an IP rule
	warnedOfHosts bool

	err error // once set, every call returns it
}

// tuning holds the thresholds that tests lower.
type tuning struct {
	sort         extsort.Config
	array        darray.Tuning
	compact      compact.Tuning
	manyNetworks int
}

// New starts a build that [Builder.Finish] writes to path. Once ctx is done, the
// build stops with its error. The caller must call [Builder.Close].
func New(ctx context.Context, path string, opts Options) (*Builder, error) {
	return newBuilder(ctx, destination{path: path}, opts)
}

// NewTo is like [New] for a build that Finish writes to w. Unless it outgrows its memory budget it
// touches no disk, so loader.OpenBytes can open a dictionary that was never a file.
func NewTo(ctx context.Context, w io.Writer, opts Options) (*Builder, error) {
	if w == nil {
		return nil, errors.New("builder: NewTo needs a writer")
	}
	return newBuilder(ctx, destination{writer: w}, opts)
}

// destination is a writer, or else a path.
type destination struct {
	writer io.Writer
	path   string
}

func newBuilder(ctx context.Context, to destination, opts Options) (*Builder, error) {
	opts.Memory = cmp.Or(opts.Memory, DefaultMemory)
	opts.Jobs = cmp.Or(opts.Jobs, runtime.GOMAXPROCS(0))
	switch {
	case opts.Memory < MinMemory:
		return nil, fmt.Errorf("a memory budget of %d bytes is too small; give at least 1 MiB", opts.Memory)
	case opts.Jobs < 0:
		return nil, fmt.Errorf("cannot run %d jobs; give at least 1", opts.Jobs)
	case opts.Binary && opts.FoldWidth:
		return nil, errors.New("raw bytes have no width to fold; name the words' encoding, or fold case alone")
	case opts.Keys != Words && (opts.Wildcards || opts.ExactCapitals):
		return nil, errors.New("--wildcards and --exact-capitals are for words, and rules say themselves what they cover; drop the flag, or compile words")
	case opts.ExactCapitals && !opts.FoldCase:
		return nil, errors.New("--exact-capitals makes exceptions to folding case; add --fold case, or drop it, and every word matches only as it is spelled")
	}
	opts.Memory = min(opts.Memory, math.MaxInt/4) // leaves address space on 32 bits
	return start(ctx, to, opts, tuning{
		// The last quarter of the budget is for values and weights.
		sort:         extsort.Config{Memory: opts.Memory / 4 * 3, Jobs: opts.Jobs, FanIn: 32},
		array:        darray.Tuned,
		compact:      compact.Tuned,
		manyNetworks: route.ManyNetworks,
	})
}

func start(ctx context.Context, to destination, opts Options, t tuning) (_ *Builder, err error) {
	out := &output{writer: to.writer}
	if to.writer == nil {
		if out, err = newOutput(to.path); err != nil {
			return nil, err
		}
		out.expect(opts.Sources)
	}
	switch {
	case opts.TempDir != "":
		if opts.TempDir, err = tempDir(opts.TempDir); err != nil {
			return nil, err
		}
	case to.writer == nil:
		opts.TempDir = filepath.Dir(out.target)
	default:
		opts.TempDir = os.TempDir()
	}
	pool := scratch.NewPool(opts.TempDir, opts.Memory)
	folder, err := opts.folder()
	if err != nil {
		return nil, err
	}
	metadata, err := meta.Pack(opts.Meta)
	if err != nil {
		return nil, err
	}
	return &Builder{
		ctx: ctx, opts: opts, tuning: t, output: out, pool: pool, meta: metadata,
		folder: folder,
		sorter: extsort.New(pool, t.sort),
		rows:   rowLog{buffer: pool.New()},
	}, nil
}

// Finish compiles the dictionary into a temporary file, syncs it and renames it
// onto the path. Whatever stops it, the path holds the old file or the new one,
// whole, and those who have the old one open keep it. Builds take turns at the rename:
// see [Options.Sources]. A build from [NewTo] goes to its writer instead, which is given
// nothing until the dictionary is whole.
func (b *Builder) Finish() (Stats, error) {
	if b.err != nil {
		return Stats{}, b.err
	}
	// Also after a panic in Progress, the entries are gone and no call may go on.
	b.err = errEnded
	defer func() { _ = b.Close() }() // it has something to do only then
	if err := errors.Join(scratch.Guard(b.compile), b.Close()); err != nil {
		return Stats{}, err
	}
	return b.stats, nil
}

// Close frees the build's memory and temporary files. Without Finish before it,
// nothing is written. Calling it again does nothing.
func (b *Builder) Close() error {
	b.err = errEnded
	return b.pool.Close()
}

func (b *Builder) compile() error {
	plan := &format.Plan{
		Header: format.Header{FoldCase: b.folder.Case, FoldWidth: b.folder.Width, Wildcards: b.opts.Wildcards, ExactCapitals: b.opts.ExactCapitals},
		Extra:  map[string][]byte{meta.Section: b.meta},
	}
	b.folder.Kind.Mark(&plan.Header)
	assemble := b.compileTrie
	if plan.Addresses {
		assemble = b.compileNetworks
	} else if plan.Domains && !b.opts.Compact {
		assemble = b.compileNames
	}
	image, err := assemble(plan)
	if err != nil {
		return err
	}
	b.stats.Words, b.stats.States = int(plan.Words), int(plan.States)
	return b.write(image)
}

// report passes progress on, and returns the context's error.
func (b *Builder) report(stage string, done, total int64) error {
	if b.opts.Progress != nil {
		b.opts.Progress(stage, done, total)
	}
	return b.ctx.Err()
}
