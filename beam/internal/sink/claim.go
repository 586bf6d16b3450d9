package sink

// Beam's file systems have no locks, and a run may die at any time. So the last run to start its
// commit takes the prefix: it writes a claim, and then removes the drafts and the claims of all
// others. Every file of a commit comes into place by renaming a draft, so those runs can add
// nothing more, and they fail when they next look at the claims.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/datdict/datdict/beam/internal/store"
)

var errRival = errors.New("another run is writing it too, or has just done so; run them in turn, or give each its own prefix")

// claimants returns the runs that have a claim on the prefix.
func (t Target) claimants(ctx context.Context) (map[string]bool, error) {
	names, err := t.list(ctx, t.claims())
	runs := map[string]bool{}
	for name := range names {
		if run := strings.TrimPrefix(name, t.claims()); !strings.Contains(run, ".") { // or it is a longer prefix's
			runs[run] = true
		}
	}
	return runs, err
}

// checkClaim returns an error unless this run's claim is the only one.
func (t Target) checkClaim(ctx context.Context) error {
	runs, err := t.claimants(ctx)
	if err == nil && !maps.Equal(runs, map[string]bool{t.Run: true}) {
		return errRival
	}
	return err
}

// claim takes the prefix from all other runs. It returns the shards that they had planned,
// since a bucket may still be copying to one.
func (t Target) claim(ctx context.Context) (planned map[string]bool, _ error) {
	file, err := store.Create(ctx, t.dir()+t.claims()+t.Run)
	if err != nil {
		return nil, err
	}
	if err := file.Close(); err != nil {
		return nil, err
	}
	runs, err := t.claimants(ctx)
	if err != nil {
		return nil, err
	}
	delete(runs, t.Run)
	planned = map[string]bool{}
	for run := range runs {
		rival := Target{Prefix: t.Prefix, Run: run}
		moves, err := load[[]move](ctx, rival, rival.planFile())
		if err != nil {
			// The run may have ended meanwhile, and removed its plan.
			if left, listErr := t.exists(ctx, rival.planFile()); left || listErr != nil {
				return nil, err
			}
		}
		for _, m := range moves {
			planned[m.Shard] = true
		}
		if err := rival.RemoveDrafts(ctx); err != nil {
			return nil, err
		}
	}
	return planned, nil
}

// Check returns an error unless the prefix holds this run's whole output, and no other shard.
func (t Target) Check(ctx context.Context) error {
	// The marker comes last. A run that touches the shards has a claim until it has replaced that.
	shards, shardsErr := t.shards(ctx)
	runs, runsErr := t.claimants(ctx)
	m, err := t.loadMarker(ctx)
	delete(runs, t.Run)
	switch err = errors.Join(shardsErr, runsErr, err); {
	case err != nil:
		return err
	case len(runs) > 0, m.Run == t.Run && len(shards) != len(m.Shards):
		return t.explain(errRival)
	case m.Run != t.Run:
		return fmt.Errorf("the job ended, but %s-* is not its output; it was cancelled, another run has replaced the output, or its workers have other files under that name, as they do in Docker", t.Prefix)
	}
	return nil
}
