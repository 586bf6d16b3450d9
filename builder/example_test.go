package builder_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/datdict/datdict/builder"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	b, err := builder.New(context.Background(), filepath.Join(dir, "fruit.dat"), builder.Options{FoldCase: true})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = b.Close() }()
	for _, e := range []builder.Entry{
		{Word: "pear"},
		{Word: "Apple", Values: []string{"company"}, Weight: 70},
		{Word: "apple", Values: []string{"fruit"}},
		{Word: "tomato"},
	} {
		if err := b.Add(e); err != nil {
			log.Fatal(err)
		}
	}
	if err := b.Exclude("TOMATO"); err != nil {
		log.Fatal(err)
	}
	stats, err := b.Finish()
	fmt.Println(stats.Words, "words,", stats.Merged, "merged,", stats.Excluded, "excluded,", err)
	// Output: 2 words, 1 merged, 1 excluded, <nil>
}
