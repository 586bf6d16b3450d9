package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

// bucket is s3://bucket, on a server in this process.
type bucket struct {
	*testing.T
	backend *s3mem.Backend
}

// startBucket makes the folder's commands use a new server, which holds its dictionary.
// If seen is set, it is called after each request, before the client has the answer.
func startBucket(f *folder, dict string, seen func(*http.Request)) bucket {
	b := bucket{f.T, s3mem.New()}
	must(f.T, b.backend.CreateBucket("bucket"))
	s3 := gofakes3.New(b.backend).Server()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s3.ServeHTTP(w, r); seen != nil {
			seen(r)
		}
	}))
	f.Cleanup(server.Close)
	f.env = append(f.env, "AWS_ENDPOINT_URL="+server.URL)
	content, err := os.ReadFile(filepath.Join(f.dir, dict))
	must(f.T, err)
	b.put("100% #1.dat", string(content))
	return b
}

const dictInBucket = " --dict 's3://bucket/100% #1.dat' "

func (b bucket) put(key, content string) {
	_, err := b.backend.PutObject("bucket", key, map[string]string{}, strings.NewReader(content), int64(len(content)), nil)
	must(b.T, err)
}

// folder returns the names in a folder, and the sorted lines of those that are not hidden.
func (b bucket) folder(dir string) (names, lines []string) {
	list, err := b.backend.ListBucket("bucket", &gofakes3.Prefix{HasPrefix: true, Prefix: dir}, gofakes3.ListBucketPage{})
	must(b.T, err)
	for _, entry := range list.Contents {
		if names = append(names, strings.TrimPrefix(entry.Key, dir)); strings.HasPrefix(entry.Key, dir+".") {
			continue
		}
		object, err := b.backend.GetObject("bucket", entry.Key, nil)
		must(b.T, err)
		content, err := io.ReadAll(object.Contents)
		must(b.T, err)
		lines = slices.AppendSeq(lines, strings.Lines(string(content)))
	}
	slices.Sort(lines)
	return names, lines
}

func TestKeysAndGlobsOnS3(t *testing.T) {
	f := small(t)
	b := startBucket(&f, "w.dat", nil)
	keys := []string{"in/100%", "in/a b", "in/a#b", "in/a%20b", "in/a+b", "in/a?b", "in/北", "logs/1/a", "logs/2/a", "logs/3/a", "logs/33/a"}
	for _, key := range keys {
		b.put(key, "ugh "+key+"\n")
	}
	b.put("in/", "")
	const dir = "out/50%25 #+é/"
	b.put(dir+"x-00001-of-00002", "stale\n")
	for glob, matched := range map[string][]string{
		"in/*": keys[:7], "in/a%20b": {"in/a%20b"}, "in/a#b": {"in/a#b"}, "in/a b": {"in/a b"}, "in/a[?]b": {"in/a?b"},
		"in/a?b": {"in/a b", "in/a#b", "in/a+b", "in/a?b"}, "in/?": {"in/北"},
		"logs/?/*": keys[7:10], "logs/[12]/a": keys[7:9], "l*/[!12]/a": {"logs/3/a"},
	} {
		f.run(fmt.Sprintf("datbeam grep -H %s --input 's3://bucket/%s' --output 's3://bucket/%sx'", dictInBucket, glob, dir))
		var want []string
		for _, key := range matched {
			want = append(want, fmt.Sprintf("s3://bucket/%s:ugh %[1]s\n", key))
		}
		names, lines := b.folder(dir)
		if !slices.Equal(lines, want) || names[0] != ".datbeam.x.json" || !strings.HasPrefix(names[1], "x-00000-") {
			t.Errorf("%s: got %q in %q, want %q", glob, lines, names, want)
		}
	}
	f.fails("grep"+dictInBucket+"--input 's3://bucket/logs/*' --output x", "no file matches")
	f.run("cp in/a.txt s3 && datbeam count --dict w.dat --input s3 --output s3://bucket")
	if _, got := b.folder("part-"); !slices.Equal(got, []string{"1\tugh\n"}) {
		t.Errorf("a bare bucket got %q", got)
	}
}

// The output is large enough to be uploaded in parts.
func TestEqualsDatqOnS3(t *testing.T) {
	f := small(t)
	b := startBucket(&f, "w.dat", nil)
	text := strings.Repeat("ugh"+strings.Repeat(".", 1000)+"\nfine\n", 6000)
	f.save("a.txt", text)
	b.put("a.txt", text)
	for _, args := range []string{"count", "scan", "grep -n"} {
		f.run("datbeam " + args + dictInBucket + "--input s3://bucket/a.txt --output s3://bucket/out/")
		if _, got := b.folder("out/"); !slices.Equal(got, f.run("datq "+args+" w.dat a.txt")) {
			t.Errorf("%s: %d lines, unlike datq's", args, len(got))
		}
	}
}

func TestServerWithAHostName(t *testing.T) {
	f := small(t)
	b := startBucket(&f, "w.dat", func(r *http.Request) {
		if !strings.HasPrefix(r.Host, "localhost:") {
			t.Errorf("a request went to %s", r.Host)
		}
	})
	f.env = []string{strings.Replace(f.env[0], "127.0.0.1", "localhost", 1), "AWS_REGION="}
	f.run("datbeam count" + dictInBucket + "--input in/a.txt --output s3://bucket/out/")
	if _, got := b.folder("out/"); !slices.Equal(got, []string{"1\tugh\n"}) {
		t.Errorf("got %q", got)
	}
}

// The second run starts and ends when the first has just renamed its shard.
func TestTwoRunsOnOnePrefix(t *testing.T) {
	f := small(t)
	f.save("first.txt", "ugh 1\n")
	f.save("second.txt", "ugh 2\n")
	const command = "grep" + dictInBucket + "--output s3://bucket/out/x --input "
	var started atomic.Bool
	b := startBucket(&f, "w.dat", func(r *http.Request) {
		if r.Method == http.MethodPut && strings.Contains(r.URL.Path, "/x-0") && !started.Swap(true) {
			if _, stderr, code := f.try("datbeam " + command + "second.txt"); code != 0 {
				t.Errorf("the second run: exit code %d and %q", code, stderr)
			}
		}
	})
	f.fails(command+"first.txt", "writing s3://bucket/out/x: another run")
	if names, got := b.folder("out/"); !slices.Equal(got, []string{"ugh 2\n"}) || names[0] != ".datbeam.x.json" || names[1][0] != 'x' {
		t.Errorf("got %q in %q", got, names)
	}
}
