package main

import (
	"cmp"
	"context"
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
	foldMaps, patches              []string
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
	disarm := watch(ctx, fb)
	defer disarm()
	j.limitMemory()
	dir, _ := filepath.Split(j.output) // Dir would take link/.. for the current directory
	j.read.TempDir = cmp.Or(j.build.TempDir, dir, ".")
	j.read.Warn = fb.warn
	j.read.Progress = func(done, total int64) { fb.progress("reading", done, total) }
	var sources []*input
	j.build.Progress = func(stage string, done, total int64) {
		if fb.progress(stage, done, total); stage == writingStage && done == 0 {
			disarm()
			_ = sources[0].Close() // a patch leaves it open, and Windows replaces no file that is mapped
		}
	}
	j.build.Warn = func(message string) { fb.warn(j.reading + message) }
	if j.build.FoldMap, err = readFoldMaps(j.foldMaps); err != nil {
		return err
	}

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
	inputs, selections := sources[:len(j.inputs)], sources[len(j.inputs):]
	if err := j.protect(sources); err != nil {
		return err
	}
	j.build.Sources = j.checksums(sources)
	if err := cmp.Or(j.inheritKeys(inputs), j.inherit(inputs)); err != nil {
		return err
	}
	if len(j.patches) > 0 {
		return j.patch(ctx, inputs[0], fb)
	}
	j.inheritConditions(inputs, fb)
	j.inheritMeta(inputs, fb)
	for _, s := range sources {
		s.SetKeys(j.build.Keys)
	}

	b, err := builder.New(ctx, j.output, j.build)
	if err != nil {
		return err
	}
	defer b.Close() //nolint:errcheck // Finish reports it; here there is an earlier error
	return j.compile(b, inputs, selections, fb)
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
