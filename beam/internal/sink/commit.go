package sink

// A commit has three steps. A runner may repeat any of them at any time, or start the whole
// job again with other drafts, so each goes by what the store holds:
//
//  1. The run claims the prefix, as claim.go tells. Its plan gives each draft a shard's name,
//     and is saved. A later try keeps that plan. The names are not in use, so the old output
//     stays whole beside the new.
//  2. Each move renames one draft.
//  3. The seal sees that all have moved, removes the old output and writes the marker.
//     From then on, steps only clear away drafts.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/store"
)

func init() {
	register.DoFn4x1[context.Context, []byte, func(*string) bool, func(move), error](&planFn{})
	register.DoFn2x2[context.Context, move, string, error](&moveFn{})
	register.DoFn3x1[context.Context, []byte, func(*string) bool, error](&sealFn{})
	register.Iter1[string]()
	register.Emitter1[move]()
}

// move names two files of the target's folder.
type move struct {
	Draft, Shard string
	// Size is set for a lone shard, to tell it from an old one that has its name.
	Size int64 `json:",omitempty"`
}

// marker says which run wrote an output, and which files of its folder hold it.
type marker struct {
	Run    string   `json:"run"`
	Shards []string `json:"shards"`
}

func (t Target) loadMarker(ctx context.Context) (marker, error) {
	m, err := load[marker](ctx, t, t.marker())
	if errors.Is(err, errDamaged) { // no run wrote that, and the next seal replaces it
		err = nil
	}
	return m, err
}

// committed reports whether this run has written the marker.
func (t Target) committed(ctx context.Context) (bool, error) {
	m, err := t.loadMarker(ctx)
	return m.Run == t.Run, err
}

// planFn waits for all drafts, and emits their moves.
type planFn struct{ To Target }

func (f *planFn) ProcessElement(ctx context.Context, _ []byte, next func(*string) bool, emit func(move)) error {
	var drafts []string
	for name := ""; next(&name); {
		drafts = append(drafts, name)
	}
	moves, err := f.To.plan(ctx, drafts)
	for _, m := range moves {
		emit(m)
	}
	return f.To.explain(err)
}

func (t Target) plan(ctx context.Context, drafts []string) ([]move, error) {
	if done, err := t.committed(ctx); done || err != nil {
		return nil, err
	}
	moves, err := load[[]move](ctx, t, t.planFile())
	if len(moves) == 0 && err == nil {
		moves, err = t.newPlan(ctx, drafts)
	}
	if err == nil {
		// A run that claims the prefix after this check will find the plan.
		err = t.checkClaim(ctx)
	}
	if err != nil {
		return nil, err
	}
	return moves, nil
}

func (t Target) newPlan(ctx context.Context, drafts []string) (moves []move, _ error) {
	// A run that has lost its drafts to another must not take the prefix back.
	present, err := t.list(ctx, t.drafts())
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(drafts, func(name string) bool { return !present[name] }); i >= 0 {
		return nil, lost(drafts[i])
	}
	contested, err := t.claim(ctx)
	if err != nil {
		return nil, err
	}
	taken, err := t.shards(ctx)
	if err != nil {
		return nil, err
	}
	maps.Copy(taken, contested)
	// Only their number sets the new shards' names apart, so empty ones make it differ. A
	// lone shard may take another's name, since it replaces that in one step, unless some
	// run may be about to remove or replace the other.
	for len(drafts) == 0 || (len(drafts) > 1 || len(contested) > 0) && t.inUse(taken, len(drafts)) {
		empty, err := t.write(ctx, nil)
		if err != nil {
			return nil, err
		}
		drafts = append(drafts, empty)
	}
	for i, draft := range drafts {
		moves = append(moves, move{Draft: draft, Shard: t.shard(i, len(drafts))})
	}
	if len(moves) == 1 {
		if moves[0].Size, err = store.Size(ctx, t.dir()+drafts[0]); err != nil {
			return nil, err
		}
	}
	return moves, save(ctx, t, t.planFile(), moves)
}

// inUse reports whether any name of an output with count shards is among names.
func (t Target) inUse(names map[string]bool, count int) bool {
	for i := range count {
		if names[t.shard(i, count)] {
			return true
		}
	}
	return false
}

func lost(name string) error {
	return fmt.Errorf("%s is missing; the output must be where every worker can reach it, and no other run may write it meanwhile", name)
}

// moveFn makes a move, unless an earlier try has.
type moveFn struct{ To Target }

func (f *moveFn) ProcessElement(ctx context.Context, m move) (string, error) {
	t := f.To
	err := store.Rename(ctx, t.dir()+m.Draft, t.dir()+m.Shard)
	if err != nil {
		// If the draft is gone for any other reason, the seal will miss its shard.
		if left, listErr := t.exists(ctx, m.Draft); listErr == nil && !left {
			err = nil
		}
	}
	return m.Shard, t.explain(err)
}

// sealFn waits for all moves, and ends the commit.
type sealFn struct{ To Target }

func (f *sealFn) ProcessElement(ctx context.Context, _ []byte, _ func(*string) bool) error {
	done, err := f.To.committed(ctx)
	if !done && err == nil {
		err = f.To.seal(ctx)
	}
	if err == nil {
		err = f.To.RemoveDrafts(ctx)
	}
	return f.To.explain(err)
}

func (t Target) seal(ctx context.Context) error {
	moves, err := load[[]move](ctx, t, t.planFile())
	if err != nil {
		return err
	}
	drafts, err := t.list(ctx, t.drafts())
	if err != nil {
		return err
	}
	others, err := t.shards(ctx)
	if err != nil {
		return err
	}
	// Only after the listing does this check show that it holds no shard of a later run.
	if err := t.checkClaim(ctx); err != nil {
		return err
	} else if len(moves) == 0 {
		return lost(t.planFile())
	}
	done := marker{Run: t.Run}
	for _, m := range moves {
		if drafts[m.Draft] || !others[m.Shard] {
			return lost(m.Shard)
		}
		done.Shards = append(done.Shards, m.Shard)
		delete(others, m.Shard)
	}
	if m := moves[0]; len(moves) == 1 {
		if size, err := store.Size(ctx, t.dir()+m.Shard); err != nil || size != m.Size {
			return cmp.Or(err, lost(m.Draft))
		}
	}
	// The old marker goes first, so that it never lists a shard that is gone.
	if err := t.removeIfThere(ctx, t.marker()); err != nil {
		return err
	}
	if err := t.remove(ctx, others); err != nil {
		return err
	}
	return save(ctx, t, t.marker(), done)
}
