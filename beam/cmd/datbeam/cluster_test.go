package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// endpoint is the job server's, as in the manual. The tests have a network to themselves.
const endpoint = "localhost:8099"

// cluster is Beam's job server for Flink. It starts an embedded cluster for each job.
type cluster struct {
	workers string // a file with the process ID of each worker so far
}

// startFlink starts a server whose workers have the folder's environment.
func startFlink(f folder, jars string) cluster {
	dir := f.TempDir()
	c := cluster{workers: filepath.Join(dir, "workers")}
	conf, err := filepath.Abs("../../flink")
	must(f.T, err)
	// The jobs are too short for the optimizing compiler to pay.
	args := []string{"-Xmx2g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + dir, "-Duser.home=" + dir}
	for _, name := range []string{"lang", "lang.invoke", "util", "util.concurrent", "util.concurrent.atomic", "nio", "io", "net"} {
		args = append(args, "--add-opens=java.base/java."+name+"=ALL-UNNAMED")
	}
	cmd := exec.CommandContext(f.Context(), "java", append(args, "-cp", filepath.Join(jars, "*"),
		"org.apache.beam.runners.flink.FlinkJobServerDriver", "--job-host=localhost", "--flink-conf-dir="+conf)...)
	log, err := os.Create(filepath.Join(dir, "log"))
	must(f.T, err)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.Env = append(append(environment(), f.env...), "WORKERS="+c.workers)
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // it then stops its workers
	cmd.WaitDelay = 10 * time.Second
	must(f.T, cmd.Start())
	f.Cleanup(func() {
		_, _ = cmd.Wait(), log.Close() // it ends by a signal
		if text, _ := os.ReadFile(log.Name()); f.Failed() {
			f.Logf("the end of the job server's log:\n%s", text[max(0, len(text)-20_000):])
		}
	})
	for range 1200 {
		var conn net.Conn
		if conn, err = net.Dial("tcp", endpoint); err == nil {
			must(f.T, conn.Close())
			return c
		}
		time.Sleep(100 * time.Millisecond)
	}
	f.Fatal(err)
	return c
}

// noteWorker runs in datbeam, and tells a test which process it is.
func noteWorker() {
	if file, err := os.OpenFile(os.Getenv("WORKERS"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); err == nil {
		_, _ = fmt.Fprintln(file, os.Getpid()) // or else the test finds no worker to kill
		_ = file.Close()
	}
}

// started returns the process IDs of the workers so far.
func (c cluster) started() []string {
	text, _ := os.ReadFile(c.workers) // the first worker makes it
	return strings.Fields(string(text))
}

// killWorker kills the newest worker, which must be at work.
func (c cluster) killWorker() error {
	ids := c.started()
	id, err := strconv.Atoi(ids[len(ids)-1])
	if err != nil {
		return err
	}
	worker, err := os.FindProcess(id)
	if err != nil {
		return err
	}
	return worker.Kill()
}
