package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// CheckWritable returns an error if url is on a file system that is only for reading.
func CheckWritable(ctx context.Context, url string) error { return Remove(ctx, url, nil) }

// Create opens a new file. It is whole only once Close has succeeded.
func Create(ctx context.Context, url string) (io.WriteCloser, error) {
	fs, err := filesystem.New(ctx, Path(url))
	if err != nil {
		return nil, err
	}
	file, err := fs.OpenWrite(ctx, spell(url))
	if err != nil {
		return nil, errors.Join(err, fs.Close())
	}
	return created{file, fs}, nil
}

// created is a file that has a file system to itself.
type created struct {
	io.WriteCloser
	fs filesystem.Interface
}

func (c created) Close() error { return errors.Join(c.WriteCloser.Close(), c.fs.Close()) }

// Rename replaces any file at to in one step. In a bucket it copies and then removes, so a
// failure may leave both names.
func Rename(ctx context.Context, from, to string) error {
	return with(ctx, from, func(fs filesystem.Interface) error {
		if _, renames := fs.(filesystem.Renamer); renames {
			return filesystem.Rename(ctx, fs, spell(from), spell(to))
		}
		if err := filesystem.Copy(ctx, fs, spellSource(from), spell(to)); err != nil {
			return err
		}
		return Remove(ctx, from, []string{from})
	})
}

// Remove removes files of the file system that holds place. A local file that is already
// gone is no error.
func Remove(ctx context.Context, place string, urls []string) error {
	return with(ctx, place, func(fs filesystem.Interface) error {
		remover, ok := fs.(filesystem.Remover)
		if !ok {
			return fmt.Errorf("%s is on a file system that cannot rename files; write to a path or a bucket", place)
		}
		for _, url := range urls {
			if err := remover.Remove(ctx, spell(url)); err != nil && !errors.Is(err, os.ErrNotExist) {
				return err
			}
		}
		return nil
	})
}
