// Package store lists and opens files by URL, through Beam's file systems.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local" // plain paths
)

// Wildcards are the characters that make a name a glob.
const Wildcards = "*?["

// Path turns a file:// URL, for which Beam has no file system, into a path. Any
// other name stays as it is.
func Path(url string) string { return strings.TrimPrefix(url, "file://") }

// IsLocal reports whether url names a file of the machine that asks.
func IsLocal(url string) bool { return !strings.Contains(Path(url), "://") }

// With calls use with the file system of url, and the name that url has there.
func With(ctx context.Context, url string, use func(fs filesystem.Interface, name string) error) error {
	fs, err := filesystem.New(ctx, Path(url))
	if err != nil {
		return err
	}
	return errors.Join(use(fs, Path(url)), fs.Close())
}

// Read calls use with the open file at url. Its errors name the file.
func Read(ctx context.Context, url string, use func(io.Reader) error) error {
	err := With(ctx, url, func(fs filesystem.Interface, name string) error {
		file, err := fs.OpenRead(ctx, name)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // nothing was written to it
		return use(file)
	})
	if pathErr, ok := errors.AsType[*os.PathError](err); err == nil || ok && pathErr.Path == Path(url) {
		return err
	}
	return fmt.Errorf("%s: %w", url, err)
}

// List returns the names that match a glob, which may be none.
func List(ctx context.Context, glob string) (names []string, err error) {
	err = With(ctx, glob, func(fs filesystem.Interface, glob string) error {
		names, err = fs.List(ctx, glob)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("listing %s: %w", glob, err)
	}
	if IsLocal(glob) {
		respell(names, Path(glob))
	}
	return names, nil
}

// respell gives names the directory as the glob spells it, such as "./", which a
// shell keeps and package filepath cleans away.
func respell(names []string, glob string) {
	wildcard := strings.IndexAny(glob, Wildcards)
	if wildcard < 0 {
		return
	}
	dir, _ := filepath.Split(glob[:wildcard])
	for i, name := range names {
		if rest, err := filepath.Rel(filepath.Clean(dir), name); err == nil {
			names[i] = dir + rest
		}
	}
}

// Inputs returns the files that match any of the globs, each once and in order.
// A glob that matches nothing is an error.
func Inputs(ctx context.Context, globs []string) ([]string, error) {
	if len(globs) == 0 {
		return nil, errors.New("no input is named; give a file or a glob")
	}
	var all []string
	for _, glob := range globs {
		names, err := List(ctx, glob)
		if err != nil {
			return nil, err
		}
		if len(names) == 0 {
			return nil, fmt.Errorf("no file matches %s; check its spelling, and that every machine sees the files", glob)
		}
		all = append(all, names...)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	for _, name := range all {
		if err := checkRegular(name); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func checkRegular(name string) error {
	if !IsLocal(name) {
		return nil
	}
	switch info, err := os.Stat(name); {
	case err != nil:
		return err
	case info.IsDir():
		return fmt.Errorf("%s is a directory; name the files in it, as '%s'", name, filepath.Join(name, "*"))
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is a pipe or a device, which cannot be read again on a retry; save it as a file", name)
	}
	return nil
}
