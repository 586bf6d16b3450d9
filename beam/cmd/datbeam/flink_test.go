package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

const onFlink = " --runner flink --endpoint " + endpoint + " --environment_type PROCESS --parallelism 2 "

// trap lets a test act at a known point of a job.
type trap struct{ action atomic.Pointer[func() error] }

func (p *trap) set(action func() error) { p.action.Store(&action) }

// spring runs the action, if it is still to be run.
func (p *trap) spring(t *testing.T) (sprung bool) {
	action := p.action.Swap(nil)
	if action != nil {
		if err := (*action)(); err != nil {
			t.Error(err)
		}
	}
	return action != nil
}

// serveWithTrap serves a text. If the trap is set, it springs halfway, and the rest of the
// text never comes.
func serveWithTrap(t *testing.T, text string, halfway *trap) (url string) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet {
			return
		}
		_, _ = io.WriteString(w, text[:len(text)/2]) // the results tell of a failure
		w.(http.Flusher).Flush()
		if halfway.spring(t) {
			<-r.Context().Done()
			return
		}
		_, _ = io.WriteString(w, text[len(text)/2:])
	}))
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	return server.URL + "/text"
}

func TestOnFlink(t *testing.T) {
	jars := os.Getenv("DATBEAM_FLINK_JARS")
	if jars == "" {
		t.Skip("run make test-flink")
	}
	f := corpus(t)
	var inSearch, inCommit trap
	b := startBucket(&f, "words.dat", func(r *http.Request) {
		if r.Header.Get("X-Amz-Copy-Source") != "" && strings.Contains(r.URL.Path, "-of-") {
			inCommit.spring(t)
		}
	})
	c := startFlink(f, jars)
	text := prose(4, 200_000)
	f.save("served.txt", text)
	url := serveWithTrap(t, text, &inSearch)

	part := func(name string, test func(folder)) {
		t.Run(name, func(t *testing.T) { test(folder{t, f.dir, f.env}) })
	}
	// withKill checks that a worker is killed while a job runs, and that another takes over.
	withKill := func(f folder, at *trap, job func()) {
		before := len(c.started())
		at.set(c.killWorker)
		job()
		if at.action.Swap(nil) != nil || len(c.started()) < before+2 {
			f.Errorf("no worker was killed and replaced: %d were started", len(c.started())-before)
		}
	}
	flags := strings.ReplaceAll(" --dict DIR/words.dat --input DIR/large.txt --input 'DIR/many/*' --split-size 99KB", "DIR", f.dir) + onFlink
	files := strings.ReplaceAll(" words.dat DIR/large.txt DIR/many/* ", "DIR", f.dir)
	toFolder := " --output " + f.dir + "/out/x "

	part("the manual's command", runManual)
	for _, args := range []string{"count", "scan --json", "grep -n"} {
		part(args, func(f folder) { f.same("datbeam "+args+flags+toFolder+"&& cat out/*", "datq "+args+files) })
		part(args+" with a worker killed", func(f folder) {
			withKill(f, &inSearch, func() {
				f.same("datbeam "+args+flags+toFolder+"--input "+url+" && cat out/*", "datq "+args+files+"served.txt | sed 's,served.txt,"+url+",'")
			})
			f.prints("find out -name '.datbeam-*'")
		})
	}
	part("a worker killed in the commit", func(f folder) {
		b.put("out/x-00000-of-00002", "old\n")
		withKill(f, &inCommit, func() { f.run("datbeam grep" + flags + "--output s3://bucket/out/x") })
		if names, got := b.folder("out/"); len(names) < 3 || !slices.Equal(got, f.run("datq grep"+files)) {
			f.Errorf("%d lines in %q, unlike datq's", len(got), names)
		}
	})
	cancelled := func(cancel func(*testing.T) error) func(folder) {
		return func(f folder) {
			const state = "cksum out/x* out/.datbeam.x.json"
			before := f.run(state)
			inSearch.set(func() error { return cancel(f.T) })
			_, stderr, code := f.try("datbeam scan" + flags + toFolder + "--input " + url)
			if code != 2 || !strings.Contains(stderr, "cancelled") || !slices.Equal(f.run(state), before) {
				f.Errorf("exit code %d, and %q in place of %q\n%s", code, f.run(state), before, stderr)
			}
		}
	}
	part("cancelled in Flink", cancelled(cancelInFlink))
	part("cancelled in the job server", cancelled(cancelInJobServer)) // last, since Flink's job may run on
}

// runManual runs the manual's command for Flink, with the folder for /data.
func runManual(f folder) {
	manual, err := os.ReadFile("../../../docs/beam.md")
	must(f.T, err)
	command := regexp.MustCompile(`(?m)^datbeam .*\\\n.*--runner flink.*$`).Find(manual)
	f.run("cp words.dat blocklist-v7.dat")
	const good = `{"text":"all is well"}` + "\n"
	f.save("web/a.jsonl.zst", zstded(f.T, `{"text":"\u0073he"}`+"\n"+good))
	f.save("web/b.jsonl.zst", zstded(f.T, "torn\n"+good))
	f.prints(strings.ReplaceAll(string(command), "/data", f.dir)+" && cat clean/part-*", good, good)
	f.prints("cat clean/rejected-part-*", f.dir+"/web/b.jsonl.zst:0:torn\n")
}

// cancelInFlink cancels the running job as Flink's dashboard does.
func cancelInFlink(t *testing.T) error {
	const jobs = "http://localhost:8081/jobs"
	response, err := http.Get(jobs)
	if err != nil {
		return err
	}
	var list struct{ Jobs []struct{ ID string } }
	if err := errors.Join(json.NewDecoder(response.Body).Decode(&list), response.Body.Close()); err != nil || len(list.Jobs) != 1 {
		return errors.Join(fmt.Errorf("the cluster has the jobs %v", list.Jobs), err)
	}
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPatch, jobs+"/"+list.Jobs[0].ID, nil)
	if err != nil {
		return err
	}
	if response, err = http.DefaultClient.Do(request); err != nil {
		return err
	}
	return response.Body.Close()
}

// cancelInJobServer cancels the running job as Beam's SDKs do.
func cancelInJobServer(t *testing.T) error {
	conn, err := grpc.NewClient(endpoint, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		return err
	}
	server := jobpb.NewJobServiceClient(conn)
	list, err := server.GetJobs(t.Context(), new(jobpb.GetJobsRequest))
	for _, job := range list.GetJobInfo() {
		if job.GetState() == jobpb.JobState_RUNNING {
			_, err = server.Cancel(t.Context(), &jobpb.CancelJobRequest{JobId: job.GetJobId()})
		}
	}
	return errors.Join(err, conn.Close())
}
