// Command datbeam runs datq's count, scan and grep as Apache Beam pipelines, for
// corpora that outgrow one machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	_ "github.com/datdict/datdict/beam/internal/s3fs"  // s3://; beamx brings gs://
	_ "github.com/datdict/datdict/beam/internal/webfs" // http:// and https://
	"github.com/datdict/datdict/internal/escape"
)

// version is set by the Makefile.
var version = "(devel)"

func main() {
	c, err := parse(os.Args[1:])
	if err == nil && c.provisioner != "" {
		err = becomeWorker(context.Background(), c.provisioner)
	}
	if err == nil {
		beam.Init() // a worker stays in here
		err = c.run(context.Background())
	}
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		warnf("%v", err)
		os.Exit(2)
	}
}

func warnf(format string, args ...any) {
	fmt.Fprintln(os.Stderr, "datbeam:", escape.Message(fmt.Sprintf(format, args...)))
}
