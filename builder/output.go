package builder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// output is where the dictionary goes.
type output struct {
	writer io.Writer // nil for a file
	path   string    // as the caller named it
	target string    // behind any symbolic link, and from the root
	read   []uint32  // the checksums with which the build has read it, if it has
}

// newOutput checks that path can be replaced, before any work is spent.
func newOutput(path string) (*output, error) {
	info, err := os.Stat(path)
	if path == "" || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot write %q: not a regular file; name the dictionary file to create", path)
	}
	out := &output{path: path}
	// A link that the system refuses to follow is not followed by hand either.
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		out.target, err = resolve(path)
	}
	if err == nil {
		err = checkWritable(filepath.Dir(out.target))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return out, nil
}

// tempDir checks a temporary directory, and makes it outlast a change of directory.
func tempDir(given string) (string, error) {
	dir, err := filepath.EvalSymlinks(given)
	if err == nil {
		err = checkWritable(dir)
	}
	if err != nil {
		return "", fmt.Errorf("temporary directory %s: %w", given, cause(err))
	}
	return anchor(dir), nil
}

func checkWritable(dir string) error {
	file, err := createTemp(dir)
	if err != nil {
		return cause(err)
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// createTemp differs from os.CreateTemp in leaving the file's mode to the umask.
func createTemp(dir string) (*os.File, error) {
	return os.OpenFile(filepath.Join(dir, fmt.Sprintf(".datc-%016x.tmp", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// keepAccess lets whoever can read the old output read its replacement, as far
// as the file system and the process's rights allow.
func (o *output) keepAccess(file *os.File) {
	if old, err := os.Stat(o.target); err == nil {
		keepACL(file, o.target)
		_ = file.Chmod(old.Mode().Perm())
		keepOwner(file, old) // last, since the rest may need the file to be ours
	}
}

// cause drops the name of a temporary file, which means nothing to the reader.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// maxLinks ends a chain of links that became a loop while it was followed.
const maxLinks = 255

// resolve returns the file that opening path would create or reach. It never
// cleans a path that may hold links: link/.. is the parent of the link's target.
func resolve(path string) (string, error) {
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return anchor(path), nil
		}
		if path, err = os.Readlink(path); err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// anchor makes a path without links outlast a change of directory. The path stays
// relative if the process may not pass through the directories above its own.
func anchor(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if os.IsPathSeparator(path[0]) || filepath.VolumeName(path) != "" { // Windows' \x and C:x
		if abs, err := filepath.Abs(path); err == nil {
			return abs
		}
	}
	wd, err := os.Getwd()
	if err == nil {
		wd, err = filepath.EvalSymlinks(wd)
	}
	if err != nil {
		return path
	}
	return filepath.Join(wd, path)
}
