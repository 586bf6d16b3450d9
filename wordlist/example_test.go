package wordlist_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist"
)

// This compiles a list that arrives as a stream, such as an HTTP response's body.
func Example() {
	ctx := context.Background()
	body := strings.NewReader("term;count\r\ncaf\xe9;45\r\napple;120\r\npear;many\r\n")
	list, err := wordlist.OpenReader(ctx, body, "terms.csv", wordlist.Options{
		Encoding:     "windows-1252",
		WordColumn:   "term",
		WeightColumn: "count",
		SkipBadLines: true,
		Warn:         func(message string) { fmt.Println("warning:", message) },
	})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = list.Close() }()

	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	b, err := builder.New(ctx, filepath.Join(dir, "terms.dat"), builder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = b.Close() }()

	if err := list.Read(b.Add); err != nil {
		log.Fatal(err)
	}
	stats, err := b.Finish()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stats.Words, "words")
	// Output:
	// warning: terms.csv: skipped 1 bad line; the first was line 4: the weight "many" is not a whole number of 64 bits; write plain digits
	// 2 words
}
