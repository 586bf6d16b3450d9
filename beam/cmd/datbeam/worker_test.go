package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	fnpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/fnexecution_v1"
	"google.golang.org/grpc"
)

// pool starts each SDK worker as a cluster's container does: as a process of its own,
// in an empty folder, told only where the runner is.
type pool struct {
	fnpb.UnimplementedBeamFnExternalWorkerPoolServer
	t       *testing.T
	dir     string
	running sync.WaitGroup
	started atomic.Int64
}

func (p *pool) StartWorker(_ context.Context, r *fnpb.StartWorkerRequest) (*fnpb.StartWorkerResponse, error) {
	cmd := exec.CommandContext(p.t.Context(), filepath.Join(bin, "datbeam"), "--worker=true", "--id="+r.GetWorkerId(),
		"--logging_endpoint="+r.GetLoggingEndpoint().GetUrl(), "--control_endpoint="+r.GetControlEndpoint().GetUrl())
	cmd.Dir, cmd.Env = p.dir, append(environment(), "TMPDIR="+p.dir)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p.started.Add(1)
	p.running.Go(func() { _ = cmd.Wait() }) // it is killed when the test ends
	return new(fnpb.StartWorkerResponse), nil
}

// startPool returns the flags that send work to a new pool.
func startPool(t *testing.T) (*pool, string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	p, server := &pool{t: t, dir: t.TempDir()}, grpc.NewServer()
	fnpb.RegisterBeamFnExternalWorkerPoolServer(server, p)
	p.running.Go(func() { _ = server.Serve(listener) }) // until Stop
	t.Cleanup(func() {
		server.Stop()
		p.running.Wait()
	})
	return p, fmt.Sprintf("--runner prism --environment_type EXTERNAL --environment_config %s", listener.Addr())
}

// serve serves a folder's files. pick chooses one by the number of the GET, from 1.
func serve(f folder, pick func(request int64) string) (url string, requests *atomic.Int64) {
	requests = new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			http.ServeFile(w, r, filepath.Join(f.dir, pick(requests.Add(1))))
		}
	}))
	f.Cleanup(server.Close)
	return server.URL + "/dict", requests
}

func TestWorkerInAnotherProcess(t *testing.T) {
	f := corpus(t)
	p, flags := startPool(t)
	flags += " --worker_binary names.txt" // the pool has the program, so spare the upload
	runs := int64(0)
	for _, dict := range []string{"words.dat", "folded.dat.zst", "names.dat", "nets.dat"} {
		url, requests := serve(f, func(int64) string { return dict })
		for _, args := range []string{"count", "scan --json --mode longest", "grep -n"} {
			for _, glob := range []string{"large.txt", "many/*"} {
				f.agree(args, dict, filepath.Join(f.dir, glob), fmt.Sprintf("%s --split-size 9KB --dict %s --output %s/out/x", flags, url, f.dir))
				if runs++; requests.Swap(0) != 2 || p.started.Load() != runs {
					t.Fatal("want one worker, and one fetch by it beside the one that pins the checksum")
				}
			}
		}
	}
	if left, err := os.ReadDir(p.dir); err != nil || len(left) > 0 {
		t.Errorf("the workers left %v, %v", left, err)
	}
}

func TestDictionaryReplacedBeforeTheWorkerStarts(t *testing.T) {
	f := corpus(t)
	_, flags := startPool(t)
	url, _ := serve(f, func(request int64) string { return []string{"words.dat", "names.dat"}[min(request-1, 1)] })
	f.fails(fmt.Sprintf("count --dict %s --input %s/large.txt --output %[2]s/x %s", url, f.dir, flags), url+" was replaced after the pipeline was built")
}

// The worker has a folder of its own, so its job succeeds with nothing to show here.
func TestOutputThatStaysWithTheWorkers(t *testing.T) {
	f := small(t)
	_, flags := startPool(t)
	f.run("datbeam count --dict w.dat --input in/a.txt --output x")
	f.fails(fmt.Sprintf("count --dict %s/w.dat --input %[1]s/in/a.txt --output x --worker_binary w.txt %s", f.dir, flags), "the job ended, but x-* is not its output")
}

func TestWarnsOfLocalFilesInDocker(t *testing.T) {
	_, stderr, _ := small(t).try("datbeam count --dict w.dat --input in/a.txt --output x --runner flink") // and no --endpoint
	if !strings.HasPrefix(stderr, "datbeam: warning: the workers will run in Docker, where x ") {
		t.Errorf("got %q", stderr)
	}
}
