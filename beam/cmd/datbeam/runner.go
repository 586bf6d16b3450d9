package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"

	"github.com/datdict/datdict/beam/internal/isolation"
)

func runnerName() string { return strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner") }

// chooseRunner refuses to open a port to other machines unasked, and sets the defaults
// of Beam's flags.
func (c *command) chooseRunner() error {
	name := runnerName()
	if name == "" && *jobopts.Endpoint == "" {
		if err := isolation.Check(); err != nil {
			return fmt.Errorf("the local runner, Prism, would take jobs from anyone on every interface, and %w. "+
				"Run with only loopback: unshare -rn sh -c 'ip link set lo up && datbeam ...'; "+
				"or accept the open port with --runner prism; or name a cluster's --runner", err)
		}
	}
	c.local = (name == "" || name == "prism") && *jobopts.Endpoint == ""
	if c.local && isAsync() {
		return errors.New("the local runner ends with this process, so it must be waited for; leave out --async")
	}
	if err := c.chooseWorkers(); err != nil {
		return err
	}
	inProcess := jobopts.IsLoopback() || c.local && *jobopts.EnvironmentType == ""
	// Left alone, Beam would compile a worker from source that is not installed.
	if self, err := os.Executable(); err == nil && !inProcess && *jobopts.WorkerBinary == "" && runtime.GOOS == "linux" {
		return flag.Set("worker_binary", self)
	}
	return nil
}

// isAsync reports whether the job is only submitted, and not waited for.
func isAsync() bool { return *jobopts.Async || isOn("execute_async") }

// isOnlyShown reports whether the job is printed or saved, and not run.
func isOnlyShown() bool {
	template := flag.Lookup("template_location")
	return runnerName() == "dot" || isOn("dry_run") || template != nil && template.Value.String() != ""
}

// rejected returns how many lines a job rejected, if it is known.
func rejected(result beam.PipelineResult) (lines int64) {
	if result == nil {
		return 0
	}
	for _, counter := range result.Metrics().AllMetrics().Counters() {
		if counter.Namespace() == "datbeam" && counter.Name() == "rejected_lines" {
			lines += counter.Result()
		}
	}
	return lines
}

// wrapping is what Beam puts before a worker's error, which arrives as text.
var wrapping = regexp.MustCompile(`(?s)^.*DoFn\[[^\n]*\] failed:\n`)

// cause returns the error that a worker met, if err tells of one.
func cause(err error) error {
	return errors.New(strings.Join(strings.Fields(wrapping.ReplaceAllString(err.Error(), "")), " "))
}
