package sink

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/datdict/datdict/beam/internal/store"
)

// Target is where one run writes.
type Target struct {
	Prefix string
	Run    string // tells its drafts from those of other runs
}

// NewTarget checks a prefix. One that ends in a slash gets "part" added.
func NewTarget(ctx context.Context, prefix string) (Target, error) {
	t := Target{Prefix: store.Path(prefix), Run: rand.Text()}
	if strings.ContainsAny(prefix, store.Wildcards) {
		return t, fmt.Errorf("%s is to start the names of files, so it cannot hold any of %s", prefix, store.Wildcards)
	}
	if _, base := Split(t.Prefix); base == "" {
		t.Prefix += "part"
	}
	return t, store.With(ctx, prefix, func(fs filesystem.Interface, _ string) error {
		if _, ok := fs.(filesystem.Remover); !ok {
			return fmt.Errorf("%s is on a file system that cannot rename files; write to a path or a bucket", prefix)
		}
		return nil
	})
}

// Split cuts a path or a URL after its last slash.
func Split(name string) (dir, base string) {
	i := strings.LastIndexAny(name, "/"+string(filepath.Separator)) + 1
	return name[:i], name[i:]
}

// drafts returns the start of the names of the run's drafts.
func (t Target) drafts() string {
	dir, _ := Split(t.Prefix)
	return dir + ".datbeam-" + t.Run + "-"
}

func (t Target) shard(i, of int) string { return fmt.Sprintf("%s-%05d-of-%05d", t.Prefix, i, of) }

var shardSuffix = regexp.MustCompile(`-\d{5,}-of-\d{5,}$`)

// Replaces reports whether writing to the target would remove a file.
func (t Target) Replaces(name string) bool {
	suffix := shardSuffix.FindString(name)
	if suffix == "" || !store.IsLocal(name) || !store.IsLocal(t.Prefix) {
		return suffix != "" && name == t.Prefix+suffix
	}
	a, errA := os.Stat(name)
	b, errB := os.Stat(t.Prefix + suffix)
	return errors.Join(errA, errB) == nil && os.SameFile(a, b)
}

// removeShards removes the output of earlier runs.
func (t Target) removeShards(ctx context.Context) error {
	names, err := store.List(ctx, t.Prefix+"-*-of-*")
	if err != nil {
		return err
	}
	return t.remove(ctx, slices.DeleteFunc(names, func(name string) bool { return name != t.Prefix+shardSuffix.FindString(name) }))
}

// RemoveDrafts removes the drafts that the run has left.
func (t Target) RemoveDrafts(ctx context.Context) error {
	names, err := store.List(ctx, t.drafts()+"*")
	if err != nil {
		return err
	}
	return t.remove(ctx, names)
}

func (t Target) remove(ctx context.Context, names []string) error {
	return store.With(ctx, t.Prefix, func(fs filesystem.Interface, _ string) error {
		for _, name := range names {
			if err := fs.(filesystem.Remover).Remove(ctx, name); err != nil { // NewTarget has checked
				return err
			}
		}
		return nil
	})
}
