package store

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// everything is a bucket that lists all its keys, and notes the glob.
type everything struct {
	filesystem.Interface
	glob string
}

func (e *everything) List(_ context.Context, glob string) ([]string, error) {
	e.glob = glob
	return []string{"gs://b/a1", "gs://b/a2", "gs://b/a/", "gs://b/a/b/c1", "gs://b/%#", "gs://b/[x]"}, nil
}

// No test has a server for gs://, so this one holds what Beam is asked for.
func TestGlobsOnGoogleStorage(t *testing.T) {
	for _, c := range []struct{ glob, asked, want string }{
		{"a?", "a%2A", "a1 a2"},
		{"a[!1]", "a%2A", "a2"},
		{"**1", "%2A%2A1", "a1 a/b/c1"},
		{"**/?1", "%2A%2A/%2A1", "a1 a/b/c1"},
		{"a/**", "a/%2A%2A", "a/b/c1"},
		{"%#", "%25%23", "%#"},
		{`\[x]`, "%2Ax%5D", "[x]"},
		{"[[]x*", "%2Ax%2A", "[x]"},
	} {
		fs := new(everything)
		got, err := listBucket(t.Context(), fs, "gs://b/", c.glob)
		want := strings.Fields("gs://b/" + strings.ReplaceAll(c.want, " ", " gs://b/"))
		if err != nil || fs.glob != "gs://b/"+c.asked || !slices.Equal(got, want) {
			t.Errorf("%s: asked for %s, and got %q, %v", c.glob, fs.glob, got, err)
		}
	}
}
