package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
)

// server is a peer in a process of its own. It answers a line with the seconds that the work
// took and with its result.
type server struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

func serve(process *exec.Cmd) *server {
	process.Stderr = os.Stderr
	s := &server{process, must(process.StdinPipe()), bufio.NewReader(must(process.StdoutPipe()))}
	check(process.Start())
	return s
}

func (s *server) answer() string { return strings.TrimSuffix(must(s.answers.ReadString('\n')), "\n") }

func (s *server) contender(name, request string, want uint64) contender {
	return contender{name, want, func() (result uint64) {
		must(fmt.Fprintln(s.requests, request))
		must(fmt.Sscan(s.answer(), &selfTimed, &result))
		return result
	}}
}

// close does nothing on nil, which stands for a peer that is not installed.
func (s *server) close() {
	if s != nil {
		check(errors.Join(s.requests.Close(), s.process.Wait()))
	}
}
