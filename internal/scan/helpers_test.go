package scan

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
)

func compileTrie(t *testing.T, opts builder.Options, words []string) *layout.Trie {
	fatal := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "words.dat")
	b, err := builder.New(context.Background(), path, opts)
	fatal(err)
	for _, word := range words {
		fatal(b.Add(builder.Entry{Word: word}))
	}
	_, err = b.Finish()
	fatal(err)
	data, err := os.ReadFile(path)
	fatal(err)
	f, err := format.Parse(data)
	fatal(err)
	trie := new(layout.Trie)
	fatal(trie.Init(f))
	return trie
}
