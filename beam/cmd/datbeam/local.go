package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	"github.com/datdict/datdict/beam/internal/sink"
)

// runHere runs a pipeline on Prism in this process, and leaves nothing behind but its
// output. A job on a cluster, by contrast, may outlive the connection to it and still
// need its drafts.
func (c *command) runHere(ctx context.Context, p *beam.Pipeline, targets []sink.Target) (beam.PipelineResult, error) {
	if !c.verbose {
		slog.SetDefault(slog.New(ownWarnings{slog.DiscardHandler}))
	}
	temp, err := os.MkdirTemp("", "datbeam-") // Beam does not remove its own temporary file
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(temp) }()
	if err := os.Setenv("TMPDIR", temp); err != nil {
		return nil, err
	}
	interruptible, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(interruptible, stop) // a second signal kills
	result, err := beamx.RunWithMetrics(interruptible, p)
	if err == nil {
		return result, nil
	}
	for _, target := range targets {
		_ = target.RemoveDrafts(ctx) // the first error is the one to report
	}
	if interruptible.Err() != nil {
		err = errors.New("interrupted")
	}
	return nil, err
}

// ownWarnings prints the transforms' warnings, and drops the rest of Prism's log, which
// repeats each error five times with the plan of its stage.
type ownWarnings struct{ slog.Handler }

func (ownWarnings) Enabled(_ context.Context, level slog.Level) bool { return level == slog.LevelWarn }
func (h ownWarnings) WithAttrs([]slog.Attr) slog.Handler             { return h }
func (h ownWarnings) WithGroup(string) slog.Handler                  { return h }

func (ownWarnings) Handle(_ context.Context, r slog.Record) error {
	if _, warning, ok := strings.Cut(r.Message, "warning: "); ok {
		warnf("warning: %s", warning)
	}
	return nil
}
