package datbeam

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"

	"github.com/datdict/datdict/beam/internal/isolation"
	"github.com/datdict/datdict/builder"
)

func TestMain(m *testing.M) {
	if err := isolation.Check(); err != nil {
		fmt.Printf("these tests open a port, and %v; run make test-beam\n", err)
		os.Exit(1)
	}
	temp, err := os.MkdirTemp("", "test") // Beam leaves a file for each pipeline
	if err = errors.Join(err, os.Setenv("TMPDIR", temp)); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	code := ptest.MainRet(m)
	_ = os.RemoveAll(temp)
	os.Exit(code)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func compile(t *testing.T, o builder.Options, words ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "words.dat")
	b, err := builder.New(t.Context(), path, o)
	must(t, err)
	defer func() { _ = b.Close() }()
	for _, word := range words {
		must(t, b.Add(builder.Entry{Word: word}))
	}
	_, err = b.Finish()
	must(t, err)
	return path
}

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "text")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func newSearch(t *testing.T, o Options) *Search {
	t.Helper()
	s, err := New(t.Context(), o)
	must(t, err)
	return s
}
