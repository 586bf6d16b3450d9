//go:build unix

package store

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// keys is a bucket that lists them all.
type keys struct {
	filesystem.Interface
	names []string
}

func (k keys) List(context.Context, string) (urls []string, _ error) {
	for _, name := range k.names {
		urls = append(urls, "s3://b/"+name)
	}
	return urls, nil
}

func TestGlobsMatchAsInAShell(t *testing.T) {
	t.Chdir(t.TempDir())
	names := strings.Fields(`l/!a l/-a l/1a l/[a l/\a l/]a l/^a l/da l/ta m/ta`)
	for _, name := range names {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for glob := range strings.FieldsSeq(`l/[!t]* l/[^t]* [!l]/t? l/[t!]a l/[]t]a l/[!]t]a l/[t-]a l/[!-t]a l/[a-e]a l/[[:digit:]t]a l/[![:alpha:]]a l/[\d]a l/[\]]a l/[a l/[* l/\[* l[!x]ta ./l/[!t]a`) {
		out, err := exec.Command("bash", "-c", `LC_ALL=C; shopt -s nullglob; printf '%s\n' `+glob).Output()
		if err != nil {
			t.Fatal(err)
		}
		want := strings.Fields(string(out))
		if got, err := List(t.Context(), glob); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", glob, got, err, want)
		}
		got, err := listBucket(t.Context(), keys{names: names}, "s3://b/", strings.TrimPrefix(glob, "./"))
		if err != nil || !slices.EqualFunc(got, want, func(url, name string) bool { return url == "s3://b/"+filepath.Clean(name) }) {
			t.Errorf("%s in a bucket: got %q, %v; want %q", glob, got, err, want)
		}
	}
}
