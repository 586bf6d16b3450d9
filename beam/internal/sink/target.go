package sink

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/datdict/datdict/beam/internal/store"
)

// Target is where one run writes.
type Target struct {
	Prefix string
	Run    string // tells its drafts from those of other runs
}

// NewTarget checks a prefix. One that ends in a slash, or is only a bucket, gets "part" added.
func NewTarget(ctx context.Context, prefix string) (Target, error) {
	t := Target{Prefix: store.Path(prefix), Run: rand.Text()}
	if strings.ContainsAny(prefix, store.Wildcards) {
		return t, fmt.Errorf("%s is to start the names of files, so it cannot hold any of %s", prefix, store.Wildcards)
	}
	if t.base() == "" {
		t.Prefix += "part"
	} else if strings.HasSuffix(t.dir(), "://") {
		t.Prefix += "/part"
	}
	return t, store.CheckWritable(ctx, prefix)
}

// dir returns the target's folder, within which the other names are.
func (t Target) dir() string {
	dir, _ := store.Split(t.Prefix)
	return dir
}

func (t Target) base() string { return strings.TrimPrefix(t.Prefix, t.dir()) }

// drafts returns the start of the names of the run's drafts, and of its plan.
func (t Target) drafts() string   { return store.Own + "-" + t.Run + "-" }
func (t Target) newDraft() string { return t.drafts() + rand.Text() }
func (t Target) planFile() string { return t.drafts() + "plan" }

// marker is hidden, so that a shell takes it for part of neither PREFIX* nor FOLDER/*.
func (t Target) marker() string { return store.Own + "." + t.base() + ".json" }

// claims returns the start of the name of a claim on the prefix. The run follows it.
func (t Target) claims() string { return store.Own + "." + t.base() + ".claim-" }

func (t Target) shard(i, of int) string { return fmt.Sprintf("%s-%05d-of-%05d", t.base(), i, of) }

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

func (t Target) explain(err error) error {
	if err != nil {
		return fmt.Errorf("writing %s: %w", t.Prefix, err)
	}
	return nil
}
