package patch_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

func ExampleApply() {
	old, err := loader.Open("../testdata/golden/v1/tiny.dat") // he, she
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = old.Close() }()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	changes := strings.NewReader("- he\n+ they\t#5\n+ we\n")
	stats, err := patch.Apply(context.Background(), old, filepath.Join(dir, "new.dat"), builder.Options{}, changes)
	fmt.Println(stats.Words, err)
	// Output: 3 <nil>
}
