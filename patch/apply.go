package patch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/content/entries"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/fold"
	"github.com/datdict/datdict/loader"
)

// Apply writes to path the dictionary that old becomes through some patches, in their order.
// It replaces the file as [builder.Builder.Finish] does, so path may be old's own. After an
// error, the file is as it was.
//
// If old was opened from path, and the file there has changed since, the error matches
// [builder.ErrChanged]: open it again and repeat the call. To guard a file that was opened
// from its bytes, name it in opts.Sources.
//
// A patch may be compressed with gzip or zstd. If it has a Name method, as a file does,
// errors use that. Time is linear in the dictionary and the patches.
//
// The result has old's kind of key, folding and layout. Of opts, Memory, TempDir, Jobs,
// Progress, Warn, Sources and Compress serve as in a build. Compact and NoScan, if set, change
// the layout, and Meta is applied last. The rest is not read.
func Apply(ctx context.Context, old *loader.Dict, path string, opts builder.Options, patches ...io.Reader) (builder.Stats, error) {
	r, err := entries.Open(old)
	if err != nil {
		return builder.Stats{}, err
	}
	folder, err := fold.New(fold.Simple{Case: r.Case, Width: r.Width, Kind: r.Kind}, r.Settings)
	if err != nil {
		return builder.Stats{}, err
	}

	// The changes get a small share of the budget, as they are usually few.
	memory := min(cmp.Or(opts.Memory, builder.DefaultMemory), math.MaxInt/4)
	share := min(memory/8, memory-builder.MinMemory)
	dir, _ := filepath.Split(path) // Dir would take link/.. for the current directory
	pool := scratch.NewPool(cmp.Or(opts.TempDir, dir, "."), share)
	defer pool.Close() //nolint:errcheck // it is closed below, unless there is an earlier error
	info := old.Info()
	c := &chain{
		ctx: ctx, folder: folder, memory: memory, traits: traitsOf(info), log: pool.New(),
		sorter: extsort.New(pool, extsort.Config{Memory: max(share/2, builder.MinMemory), Jobs: 1, FanIn: 32}),
	}
	for i, patch := range patches {
		name := fmt.Sprint("patch ", i+1)
		if named, ok := patch.(interface{ Name() string }); ok {
			name = named.Name()
		}
		if err := scratch.Guard(func() error { return c.read(name, patch) }); err != nil {
			return builder.Stats{}, fmt.Errorf("%s: %w", name, err)
		}
	}

	opts.Memory, opts.Compact = memory-max(share, 0), opts.Compact || r.Squeezed
	opts = c.traits.options(info, opts)
	if r.Path != "" {
		opts.Sources[r.Path] = info.Checksum
	}
	b, err := builder.New(ctx, path, opts)
	if err != nil {
		return builder.Stats{}, err
	}
	defer b.Close() //nolint:errcheck // Finish reports it; here there is an earlier error
	m := &merger{chain: c, builder: b, progress: opts.Progress, total: int64(info.Words)}
	if err := errors.Join(scratch.Guard(func() error { return m.run(r) }), pool.Close()); err != nil {
		return builder.Stats{}, err
	}
	return b.Finish()
}

// options returns those for a dictionary like the old one, but for these traits and for what
// the caller may choose.
func (t traits) options(old loader.Info, given builder.Options) builder.Options {
	maps.Copy(t.meta, given.Meta)
	o := builder.Options{
		Memory: given.Memory, TempDir: given.TempDir, Jobs: given.Jobs, Progress: given.Progress, Warn: given.Warn,
		Compress: given.Compress, Compact: given.Compact || old.Compact, NoScan: given.NoScan || old.NoScan,
		Wildcards: t.wildcards, ExactCapitals: t.exactCapitals, Meta: t.meta, Binary: old.Binary, Sources: map[string]uint32{},

		FoldCase: old.FoldCase, FoldWidth: old.FoldWidth, FoldUnicode: old.FoldUnicode, FoldAccents: old.FoldAccents,
		FoldSpace: old.FoldSpace, FoldPunct: old.FoldPunct, FoldMap: old.FoldMap, IgnoreChars: old.IgnoreChars,
		IgnoreSpace: old.IgnoreSpace, IgnorePunct: old.IgnorePunct, IgnoreSymbol: old.IgnoreSymbol, IgnoreDigit: old.IgnoreDigit,
	}
	maps.Copy(o.Sources, given.Sources)
	if old.Domains {
		o.Keys = builder.Domains
	} else if old.Addresses {
		o.Keys = builder.Addresses
	}
	return o
}
