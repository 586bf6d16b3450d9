package main

import (
	"context"
	"time"
)

// patience is how long Python waits for a job before it looks for signals. It trades wake-ups
// against the delay of Ctrl-C.
const patience = 10 * time.Millisecond

// job is a build or a patch. One Python thread drives it, a step at a time.
type job struct {
	build
	ctx    context.Context
	cancel context.CancelFunc

	finished chan struct{} // of the last step; the fields below are set before it closes
	warnings []string
	words    int
	err      error
}

func newJob(c *call, _ *reply) error {
	j := new(job)
	j.ctx, j.cancel = context.WithCancel(context.Background())
	c.hold(&handle{job: j})
	return nil
}

func (j *job) warn(message string) { j.warnings = append(j.warnings, message) }

// start runs a step on a goroutine, so that Python stays free to take Ctrl-C.
func (j *job) start(step func() error) error {
	j.finished = make(chan struct{})
	go func() {
		defer close(j.finished)
		j.err = guarded(step)
	}()
	return nil
}

// wait gives nothing while the step goes on. Then it gives the number of words, the new warnings,
// and the bytes of a dictionary that was built in memory.
func wait(c *call, r *reply) error {
	j := c.target().job
	select {
	case <-j.finished:
	case <-time.After(patience):
		return nil
	}
	r.tagged(tagTuple, 3)
	r.number(int64(j.words))
	r.strs(j.warnings)
	appendText(r, tagBytes, j.data.Bytes())
	j.warnings = nil
	return j.err
}

// close stops the job, and returns once its temporary files are gone.
func (j *job) close() error {
	if j.cancel(); j.finished != nil {
		<-j.finished
	}
	return j.build.close()
}
