package datbeam_test

import (
	"context"
	"flag"
	"log"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/textio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	datbeam "github.com/datdict/datdict/beam"
)

// This pipeline masks the words of a blocklist in a corpus.
func Example() {
	flag.Parse()
	beam.Init()
	ctx := context.Background()
	search, err := datbeam.New(ctx, datbeam.Options{Dict: "/data/blocklist.dat", Words: true})
	if err != nil {
		log.Fatal(err)
	}

	p, s := beam.NewPipelineWithRoot()
	masked, _ := search.Mask(s, datbeam.Files(s, "/data/corpus/*.txt.gz"), "*")
	textio.Write(s, "/data/masked.txt", masked)
	if err := beamx.Run(ctx, p); err != nil {
		log.Fatal(err)
	}
}
