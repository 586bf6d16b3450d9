package main

import (
	"strings"
	"testing"
	"time"

	"github.com/urfave/cli/v2"
)

func TestProgressBar(t *testing.T) {
	var screen strings.Builder
	f := newFeedback(&cli.App{Name: "datc", ErrWriter: &screen}, false)
	f.started = time.Time{}
	if f.progress("sorting", 1, 4); screen.Len() > 0 {
		t.Fatalf("drew %q off a terminal", screen.String())
	}
	f.showBar = true
	f.progress("reading", 100, 0)
	f.progress("sorting", 1, 4)
	f.warn("careful")
	for _, want := range []string{"reading", "sorting", "25%", " \rdatc: warning: careful\n"} {
		if !strings.Contains(screen.String(), want) {
			t.Errorf("%q lacks %q", screen.String(), want)
		}
	}
}
