package sink

import (
	"context"
	"fmt"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/store"
)

func init() {
	register.DoFn4x1[context.Context, []byte, func(*string) bool, func(string, string), error](&planFn{})
	register.Function3x2(move)
	register.DoFn3x1[context.Context, []byte, func(*string) bool, error](&sweepFn{})
	register.Iter1[string]()
	register.Emitter2[string, string]()
}

// planFn waits for all drafts, removes the old output, and gives each draft its name.
type planFn struct{ To Target }

func (f *planFn) ProcessElement(ctx context.Context, _ []byte, next func(*string) bool, emit func(draft, shard string)) error {
	var drafts []string
	for name := ""; next(&name); {
		drafts = append(drafts, name)
	}
	if len(drafts) == 0 {
		drafts = []string{f.To.drafts() + "empty"}
		err := store.With(ctx, drafts[0], func(fs filesystem.Interface, name string) error {
			return filesystem.Write(ctx, fs, name, nil)
		})
		if err != nil {
			return fmt.Errorf("writing %s: %w", f.To.Prefix, err)
		}
	}
	if err := f.To.removeShards(ctx); err != nil {
		return err
	}
	slices.Sort(drafts)
	for i, draft := range drafts {
		emit(draft, f.To.shard(i, len(drafts)))
	}
	return nil
}

func move(ctx context.Context, draft, shard string) (string, error) {
	return shard, store.With(ctx, draft, func(fs filesystem.Interface, _ string) error {
		err := filesystem.Rename(ctx, fs, draft, shard)
		if err == nil {
			return nil
		}
		// The old output is gone, so such a file comes from an earlier try at this move.
		if done, _ := fs.List(ctx, shard); len(done) > 0 {
			return nil
		}
		return fmt.Errorf("%w; the output must be where every worker can reach it", err)
	})
}

// sweepFn waits for all moves, and removes the drafts of bundles that failed.
type sweepFn struct{ To Target }

func (f *sweepFn) ProcessElement(ctx context.Context, _ []byte, _ func(*string) bool) error {
	return f.To.RemoveDrafts(ctx)
}
