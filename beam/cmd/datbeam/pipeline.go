package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/stats"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	datbeam "github.com/datdict/datdict/beam"
	"github.com/datdict/datdict/beam/internal/sink"
	"github.com/datdict/datdict/beam/internal/store"
)

// run checks all that can be checked without workers, and then runs the pipeline.
func (c *command) run(ctx context.Context) error {
	if err := c.chooseRunner(); err != nil {
		return err
	}
	files, err := store.Inputs(ctx, c.inputs)
	if err != nil {
		return err
	}
	targets, err := c.targets(ctx, files)
	if err != nil {
		return err
	}
	if !c.namesSet {
		c.style.Names = len(files) > 1
	}
	c.options.LineNumbers = !c.perFile && !c.listsFiles && (c.style.Numbers || c.name == "scan" && c.style.JSON)
	c.options.Words = c.options.Words && !c.options.WholeLine
	search, err := datbeam.New(ctx, c.options)
	if err != nil {
		return err
	}
	if info := search.Info(); c.ignoreCase && !info.FoldCase && !info.Domains && !info.Addresses {
		return errors.New("-i needs a dictionary that was compiled with --fold case")
	}

	p, s := beam.NewPipelineWithRoot()
	lines, rejects := c.lines(s, search, datbeam.Files(s, c.inputs...))
	sink.Write(s.Scope("Output"), targets[0], lines)
	if len(targets) > 1 {
		sink.Write(s.Scope("Rejects"), targets[1], beam.ParDo(s, &rejectFn{}, rejects))
	}
	var result beam.PipelineResult
	if c.local {
		result, err = c.runHere(ctx, p, targets)
	} else {
		result, err = beamx.RunWithMetrics(ctx, p)
	}
	switch {
	case err != nil && !c.verbose:
		return cause(err)
	case err != nil || isAsync() || isOnlyShown():
		return err
	}
	// Beam returns no error for a job that was cancelled, nor if the job server hangs up.
	for _, target := range targets {
		if err := target.Check(ctx); err != nil {
			return err
		}
	}
	if len(targets) > 1 && rejected(result) > 0 {
		warnf("warning: lines that are no JSON object with a string %q were not searched: %d, in %s-*", c.options.JSONField, rejected(result), targets[1].Prefix)
	}
	return nil
}

// targets returns where the output goes and, if lines can be rejected, where they do.
func (c *command) targets(ctx context.Context, files []string) (targets []sink.Target, _ error) {
	prefixes := []string{c.output}
	if c.options.JSONField != "" {
		if dir, base := store.Split(c.output); c.rejects == "" {
			c.rejects = dir + "rejected-" + base
		}
		if strings.HasPrefix(c.rejects, c.output) {
			return nil, fmt.Errorf("rejected lines in %s would pass for part of the output; give --rejects a prefix that does not start with %s", c.rejects, c.output)
		}
		prefixes = append(prefixes, c.rejects)
	}
	for _, prefix := range prefixes {
		target, err := sink.NewTarget(ctx, prefix)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(files, target.Replaces); i >= 0 {
			return nil, fmt.Errorf("%s is an input, and the output would replace it; write elsewhere, or narrow --input", files[i])
		}
		targets = append(targets, target)
	}
	return targets, nil
}

// lines returns what datq would print.
func (c *command) lines(s beam.Scope, search *datbeam.Search, files beam.PCollection) (lines, rejects beam.PCollection) {
	transform, printer, fileOf := search.Keep, any(&lineFn{c.style}), any(fileOfLine)
	switch {
	case c.name == "count":
		transform, printer = search.Counts, &countFn{c.style}
	case c.name == "scan":
		transform, printer, fileOf = search.Matches, &matchFn{c.style}, fileOfMatch
	case c.invert:
		transform = search.Drop
	}
	results, rejects := transform(s, files)
	if !c.perFile && !c.listsFiles {
		return beam.ParDo(s, printer, results), rejects
	}
	found := stats.SumPerKey(s, beam.ParDo(s, fileOf, results))
	totals := stats.SumPerKey(s, beam.Flatten(s, found, beam.ParDo(s, noneIn, files)))
	return beam.ParDo(s, &totalFn{Style: c.style, Grep: c.name == "grep", List: c.listsFiles}, totals), rejects
}
