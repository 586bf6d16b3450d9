package main

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/datdict/datdict/cmd/internal/cliapp"
)

// grace is how long an interrupted build has to stop by itself.
const grace = 500 * time.Millisecond

// writingStage is the builder's last stage. It has read all its sources by then.
const writingStage = "writing"

// watch ends the process if the build outlasts an interrupt, as it may in a step that cannot look
// at ctx, such as summing a huge file or waiting for a named pipe. That is safe only while the
// build has no output file to remove or rename, so call disarm before it writes, and at its end.
func watch(ctx context.Context, fb *feedback) (disarm func()) {
	var outcome sync.Once // the first to come decides, and the other waits for it
	context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		outcome.Do(func() {
			if fb.showBar { // the bar is the build's to touch
				_, _ = fmt.Fprintln(fb.app.ErrWriter)
			}
			cliapp.Warnf(fb.app, "interrupted")
			os.Exit(2)
		})
	})
	return func() { outcome.Do(func() {}) }
}
