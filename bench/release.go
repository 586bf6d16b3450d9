package main

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
)

// lastRelease is the commit that folded scans are compared with.
const lastRelease = "2871e45"

// releasePath compiles the program in release/ against that commit.
var releasePath = sync.OnceValue(func() string {
	source, archive := filepath.Join(scratch, lastRelease), filepath.Join(scratch, "release.tar")
	check(os.CopyFS(filepath.Join(source, "timed"), os.DirFS("release")))
	output("git", "-C", "..", "archive", "-o", archive, lastRelease)
	output("tar", "-x", "-C", source, "-f", archive)
	output("go", "build", "-C", source, "-buildvcs=false", "-o", "timed/timed", "./timed")
	return filepath.Join(source, "timed", "timed")
})

// release starts the last release on a workload's words. The caller must close the result.
func (w workload) release(folding folding) *server {
	return serve(command(releasePath(), w.wordsPath(), folding.json, filepath.Join(scratch, w.name+" "+folding.name+", released.dat")))
}

// releaseScanning scans a file, whole or with a call for each line.
func releaseScanning(release *server, path string, byLine bool, want uint64) contender {
	return release.contender("the release", fmt.Sprint(path, "\t", map[bool]string{false: "text", true: "lines"}[byLine]), want)
}
