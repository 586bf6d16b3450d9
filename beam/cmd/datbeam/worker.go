package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"

	"github.com/datdict/datdict/beam/internal/store"
)

// chooseWorkers makes this program the one that a cluster starts as a process, unless
// another is named. It warns if workers will run in a container that lacks the files.
func (c *command) chooseWorkers() error {
	switch kind := strings.ToLower(*jobopts.EnvironmentType); {
	case *jobopts.EnvironmentConfig != "" || c.local:
	case kind == "process":
		self, err := exec.LookPath(os.Args[0]) // unlike os.Executable, this keeps a link's name
		if err != nil {
			return err
		}
		if self, err = filepath.Abs(self); err != nil {
			return err
		}
		config, err := json.Marshal(map[string]string{"command": self})
		*jobopts.EnvironmentConfig = string(config)
		return err
	case (kind == "" || kind == "docker") && slices.Contains([]string{"flink", "spark"}, runnerName()):
		names := append([]string{c.output, c.options.Dict}, c.inputs...)
		if i := slices.IndexFunc(names, store.IsLocal); i >= 0 {
			warnf("warning: the workers will run in Docker, where %s is not this machine's; use buckets, or --environment_type PROCESS", names[i])
		}
	}
	return nil
}

// becomeWorker sets the flags that make Beam take this process for a worker. A runner
// that starts one as a process tells it only where to ask for the rest. In a container,
// Beam's boot program does this.
func becomeWorker(ctx context.Context, provisioner string) error {
	info, err := tools.ProvisionInfo(grpcx.WriteWorkerID(ctx, flag.Lookup("id").Value.String()), provisioner)
	if err != nil {
		return fmt.Errorf("asking %s for this worker's job: %w", provisioner, err)
	}
	options, err := tools.ProtoToJSON(info.GetPipelineOptions())
	return errors.Join(err,
		flag.Set("worker", "true"),
		flag.Set("options", options),
		flag.Set("logging_endpoint", info.GetLoggingEndpoint().GetUrl()),
		flag.Set("control_endpoint", info.GetControlEndpoint().GetUrl()),
		os.Setenv("RUNNER_CAPABILITIES", strings.Join(info.GetRunnerCapabilities(), " ")))
}
