// Package store lists, reads and writes files by URL, through Beam's file systems. As for
// the clouds' own tools, what follows a bucket's name is the key itself, with no escapes.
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

// Quote returns the glob that matches only a name, which must have no [Wildcards].
func Quote(name string) string {
	if IsLocal(name) && filepath.Separator == '\\' {
		return name
	}
	return strings.ReplaceAll(name, `\`, `\\`)
}

// Own starts the names of the files that are kept beside an output.
const Own = ".datbeam"

// Split cuts a path or a URL after its last slash.
func Split(name string) (dir, base string) {
	i := strings.LastIndexAny(name, "/"+string(filepath.Separator)) + 1
	return name[:i], name[i:]
}

// Path turns a file:// URL, for which Beam has no file system, into a path. Any
// other name stays as it is.
func Path(url string) string { return strings.TrimPrefix(url, "file://") }

// IsLocal reports whether url names a file of the machine that asks.
func IsLocal(url string) bool { return !strings.Contains(Path(url), "://") }

// IsRemote reports whether url is on a file system that is known not to seek, and on
// which to open a file starts a download.
func IsRemote(url string) bool {
	_, _, inBucket := splitBucket(url)
	return inBucket || strings.HasPrefix(url, "http://") || strings.HasPrefix(url, "https://")
}

// with calls use with the file system of url.
func with(ctx context.Context, url string, use func(filesystem.Interface) error) error {
	fs, err := filesystem.New(ctx, Path(url))
	if err != nil {
		return err
	}
	return errors.Join(use(fs), fs.Close())
}

// Size returns the size of a file.
func Size(ctx context.Context, url string) (size int64, err error) {
	err = with(ctx, url, func(fs filesystem.Interface) error {
		size, err = fs.Size(ctx, spell(url))
		return err
	})
	return size, err
}

// Read calls use with the open file at url. Its errors name the file.
func Read(ctx context.Context, url string, use func(io.Reader) error) error {
	err := with(ctx, url, func(fs filesystem.Interface) error {
		file, err := fs.OpenRead(ctx, spell(url))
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
	err = with(ctx, glob, func(fs filesystem.Interface) error {
		if bucket, key, ok := splitBucket(glob); ok {
			names, err = listBucket(ctx, fs, bucket, key)
		} else if IsLocal(glob) {
			names, err = listLocal(ctx, fs, Path(glob))
		} else {
			names, err = fs.List(ctx, glob)
		}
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
// A glob that matches nothing is an error. Wildcards pass over [Own] files, so that the
// folder of one job's output can be the input of the next.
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
		names = slices.DeleteFunc(names, func(name string) bool { return isOwn(name) && !isOwn(glob) })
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

func isOwn(name string) bool {
	_, base := Split(name)
	return strings.HasPrefix(base, Own)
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
