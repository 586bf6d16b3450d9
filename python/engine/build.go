package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/datdict/datdict/builder"
)

// patience is how long Python waits for a build before it looks for signals. It trades wake-ups
// against the delay of Ctrl-C.
const patience = 10 * time.Millisecond

// build is a dictionary in the making. One Python thread drives it.
type build struct {
	*builder.Builder
	cancel   context.CancelFunc
	warnings []string

	finished chan struct{} // nil until finish starts; the fields below are set before it closes
	stats    builder.Stats
	err      error
}

// startBuild takes a path, the temporary directory, and the builder's other options as JSON.
func startBuild(c *call, _ *reply) (err error) {
	b, texts := new(build), c.allTexts()
	options := builder.Options{
		TempDir: texts[1].clone(),
		Warn:    func(message string) { b.warnings = append(b.warnings, message) },
	}
	decoder := json.NewDecoder(bytes.NewReader(texts[2].bytes()))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&options); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	if b.Builder, err = builder.New(ctx, texts[0].clone(), options); err != nil {
		cancel()
		return err
	}
	b.cancel = cancel
	c.hold(&handle{build: b})
	return nil
}

// add takes each entry's word and values as texts, and its weight and how many values it has as numbers.
func add(c *call, _ *reply) error {
	b, texts := c.target().build, c.allTexts()
	var e builder.Entry
	for n := c.allNumbers(); len(n) > 0; texts, n = texts[1+n[1]:], n[2:] {
		e.Word, e.Weight, e.Values = texts[0].clone(), int64(n[0]), e.Values[:0]
		for i := range n[1] {
			e.Values = append(e.Values, texts[1+i].clone())
		}
		if err := b.Add(e); err != nil {
			return fmt.Errorf("entry %.60q: %w", e.Word, err)
		}
	}
	return nil
}

// exclude and keep take words.
func exclude(c *call, _ *reply) error { return c.eachWord(c.target().build.Exclude) }
func keep(c *call, _ *reply) error    { return c.eachWord(c.target().build.Keep) }

func (c *call) eachWord(take func(string) error) error {
	for _, word := range c.allTexts() {
		if err := take(word.clone()); err != nil {
			return err
		}
	}
	return nil
}

// finish starts to compile, on a goroutine, so that Python stays free to take Ctrl-C.
func finish(c *call, _ *reply) error {
	b := c.target().build
	b.finished = make(chan struct{})
	go func() {
		defer close(b.finished)
		defer func() {
			if cause := recover(); cause != nil {
				b.err = fmt.Errorf("%w: %v", errInternal, cause)
			}
		}()
		b.stats, b.err = b.Finish()
	}()
	return nil
}

// wait gives the number of words and then the warnings, or nothing if the build goes on.
func wait(c *call, r *reply) error {
	b := c.target().build
	select {
	case <-b.finished:
	case <-time.After(patience):
		return nil
	}
	r.open()
	r.number(int64(b.stats.Words))
	for _, warning := range b.warnings {
		r.str(warning)
	}
	r.close()
	return b.err
}

// close stops the build, and returns once its temporary files are gone.
func (b *build) close() error {
	if b.cancel(); b.finished != nil {
		<-b.finished
	}
	return b.Close()
}
