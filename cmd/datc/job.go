package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist"
)

// job is one build.
type job struct {
	inputs, exclusions, selections []string
	foldMaps                       []string
	output                         string
	read                           wordlist.Options
	build                          builder.Options
	given                          foldingGiven
	keysGiven                      bool
	force                          bool
	reading                        string // the name of the source at hand, for warnings
}

func (j *job) paths() []string { return slices.Concat(j.inputs, j.exclusions, j.selections) }

func (j *job) run(ctx context.Context, fb *feedback) (err error) {
	defer fb.clear()
	j.limitMemory()
	dir, _ := filepath.Split(j.output) // Dir would take link/.. for the current directory
	j.read.TempDir = cmp.Or(j.build.TempDir, dir, ".")
	j.read.Warn = fb.warn
	j.read.Progress = func(done, total int64) { fb.progress("reading", done, total) }
	j.build.Progress = fb.progress
	j.build.Warn = func(message string) { fb.warn(j.reading + message) }
	if j.build.FoldMap, err = readFoldMaps(j.foldMaps); err != nil {
		return err
	}

	var sources []*input
	for i, path := range j.paths() {
		o := j.read
		o.Filter = i >= len(j.inputs)
		s, err := openInput(ctx, path, o)
		if err != nil {
			return err
		}
		defer s.Close() //nolint:errcheck // Read reports it; here there is an earlier error
		sources = append(sources, s)
	}
	inputs, filters := sources[:len(j.inputs)], sources[len(j.inputs):]
	if err := j.protect(sources); err != nil {
		return err
	}
	if err := cmp.Or(j.inheritKeys(inputs), j.inherit(inputs)); err != nil {
		return err
	}
	for _, s := range sources {
		s.SetKeys(j.build.Keys)
	}

	b, err := builder.New(ctx, j.output, j.build)
	if err != nil {
		return err
	}
	defer b.Close() //nolint:errcheck // Finish reports it; here there is an earlier error
	return j.compile(b, inputs, filters, fb)
}

// limitMemory bounds the Go heap, which holds what reading needs: the builder's
// arrays are outside it. The limit keeps garbage from doubling a large zstd window.
func (j *job) limitMemory() {
	const (
		commonWindow = 8 << 20 // the most that zstd uses without --long or --ultra
		slack        = 24 << 20
	)
	j.read.MaxWindow = max(commonWindow, j.build.Memory/2)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(j.read.MaxWindow + slack)
	}
}

// inheritKeys takes over the kind of key of compiled inputs.
func (j *job) inheritKeys(inputs []*input) error {
	var first *input
	for _, s := range inputs {
		info, compiled := s.Dictionary()
		if !compiled || j.keysGiven {
			continue
		}
		keys := builder.Words
		if info.Domains {
			keys = builder.Domains
		} else if info.Addresses {
			keys = builder.Addresses
		}
		if first != nil && keys != j.build.Keys {
			return fmt.Errorf("%s and %s hold different kinds of key; choose with --keys", first.name, s.name)
		}
		first, j.build.Keys = s, keys
	}
	return nil
}

// inherit takes over the options of compiled inputs.
func (j *job) inherit(inputs []*input) error {
	o := &j.build
	var first *input
	for _, s := range inputs {
		info, compiled := s.Dictionary()
		if !compiled || j.build.Keys != builder.Words && !info.Domains && !info.Addresses {
			continue
		}
		its, before := foldingOf(info), *o
		j.given.fill(o, its)
		if flag := foldingDiffers(o, &before); first != nil && flag != "" {
			return fmt.Errorf("%s and %s fold differently; choose with %s, or drop all folding with --fold none", first.name, s.name, flag)
		}
		first = cmp.Or(first, s)
		if len(j.paths()) == 1 && foldingDiffers(o, its) == "" && info.Compressed != o.Compress && (info.Binary || !o.Binary) {
			o.NoScan, o.Compact = o.NoScan || info.NoScan, o.Compact || info.Compact // only the compression changes
		}
		o.Binary = o.Binary || info.Binary
	}
	return nil
}
