package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

// besidePatch are the flags that leave a dictionary's content alone.
var besidePatch = []string{"patch", "output", "force", "meta", "compact", "no-scan", "memory", "temp-dir", "jobs", "quiet"}

// checkPatching refuses what would make the result differ from the one that a patch names.
func (j *job) checkPatching(c *cli.Context) error {
	if len(j.patches) == 0 {
		return nil
	}
	if len(j.inputs) != 1 {
		return errors.New("--patch applies to one dictionary; give each patch its own --patch")
	}
	for _, flag := range c.App.Flags {
		if name := flag.Names()[0]; c.IsSet(name) && !slices.Contains(besidePatch, name) {
			return fmt.Errorf("--%s cannot go with --patch, which alone decides the content; apply the patch first", name)
		}
	}
	return nil
}

// patch applies the patches to the one input.
func (j *job) patch(ctx context.Context, old *input, fb *feedback) error {
	if old.Dict() == nil {
		return fmt.Errorf("%s is a wordlist, and --patch applies to a dictionary; compile it first", old.name)
	}
	var patches []io.Reader
	for _, path := range j.patches {
		p := openPatch(ctx, path)
		defer p.Close() //nolint:errcheck // it is only read
		patches = append(patches, p)
	}
	stats, err := patch.Apply(ctx, old.Dict(), j.output, j.build, patches...)
	if info, _ := old.Dictionary(); errors.Is(err, loader.ErrCorrupt) && (info.Compressed || old.path == stdinName) {
		return fmt.Errorf("%s: %w", old.name, err) // the loader has seen only its bytes
	} else if err != nil {
		return err
	}
	fb.summarize(j.output, stats, j.build.Keys, false)
	return nil
}

// patchFile is read on another goroutine, so that an interrupt ends the wait for a pipe or a terminal.
type patchFile struct {
	*io.PipeReader
	name string
}

func (p patchFile) Name() string { return p.name }

func openPatch(ctx context.Context, path string) patchFile {
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		// An empty write waits for the first read, so a long chain has one file open at a time.
		_, err := w.Write(nil)
		if err == nil {
			err = copyFile(w, path)
		}
		if pathErr, ok := errors.AsType[*os.PathError](err); ok {
			err = pathErr.Err // the patch is named by whoever reports it
		}
		w.CloseWithError(err)
	}()
	if path == stdinName {
		return patchFile{r, "standard input"}
	}
	return patchFile{r, path}
}

func copyFile(w io.Writer, path string) (err error) {
	file := os.Stdin
	if path != stdinName {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // it is only read
	}
	_, err = io.Copy(w, file)
	return err
}
