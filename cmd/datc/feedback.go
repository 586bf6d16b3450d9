package main

import (
	"fmt"
	"os"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/internal/escape"
)

// barDelay is how long a build runs before it shows progress.
const barDelay = 500 * time.Millisecond

// feedback is all that a build tells its user, on the error stream. It is
// advice: a failure to write it does not stop the build.
type feedback struct {
	app     *cli.App
	quiet   bool
	showBar bool
	started time.Time

	bar   *progressbar.ProgressBar
	stage string
	total int64
}

func newFeedback(app *cli.App, quiet bool) *feedback {
	showBar := !quiet && cliapp.IsTerminal(app.ErrWriter) && os.Getenv("TERM") != "dumb"
	return &feedback{app: app, quiet: quiet, showBar: showBar, started: time.Now()}
}

// progress shows a bar for the stage, or a spinner if its total is 0.
func (f *feedback) progress(stage string, done, total int64) {
	if !f.showBar || time.Since(f.started) < barDelay {
		return
	}
	if f.bar == nil || stage != f.stage || total != f.total {
		f.clear()
		f.stage, f.total = stage, total
		if total <= 0 {
			total = -1
		}
		f.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(f.app.ErrWriter),
			progressbar.OptionSetDescription(fmt.Sprintf("%-8s", stage)),
			progressbar.OptionSetWidth(30),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionSetSpinnerChangeInterval(0), // or a goroutine would draw over messages
			progressbar.OptionClearOnFinish(),
		)
	}
	_ = f.bar.Set64(done)
}

// clear erases the bar.
func (f *feedback) clear() {
	if f.bar != nil {
		_ = f.bar.Clear()
		f.bar = nil
	}
}

func (f *feedback) warn(message string) {
	f.clear()
	cliapp.Warnf(f.app, "warning: %s", message)
}

// note is a remark that --quiet drops.
func (f *feedback) note(message string) {
	if !f.quiet {
		f.clear()
		cliapp.Warnf(f.app, "note: %s", message)
	}
}

// show prints entries as they were read. They come before the summary's line, which
// programs take to be the last.
func (f *feedback) show(entries []string) {
	for _, e := range entries {
		if !f.quiet {
			f.clear()
			_, _ = fmt.Fprintf(f.app.ErrWriter, "  read %s\n", escape.Message(e))
		}
	}
}

func (f *feedback) summarize(path string, s builder.Stats, keys builder.Keys, excluding bool) {
	if f.quiet {
		return
	}
	f.clear()
	noun := "word"
	if keys != builder.Words {
		noun = "rule"
	}
	counts := count(int64(s.Words), noun) + ", " + count(s.Merged, "row") + " merged"
	if excluding {
		counts += ", " + count(s.Excluded, noun) + " excluded"
	}
	if keys == builder.Words {
		counts += ", " + count(int64(s.States), "state")
	}
	_, _ = fmt.Fprintf(f.app.ErrWriter, "%s: %s, %s, %.2f s\n", escape.Message(path), counts, humanize.IBytes(uint64(s.Size)), time.Since(f.started).Seconds())
}

// count spells a number of things, as in "1 word" and "1,024 words".
func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
