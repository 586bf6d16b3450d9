package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"

	"github.com/datdict/datdict/loader"
)

// lastRelease is the commit that today's code is compared with.
const lastRelease = "d3032a7"

// releaseDir compiles that commit's datq, and the program in release/ against that commit.
var releaseDir = sync.OnceValue(func() string {
	source, archive := filepath.Join(scratch, lastRelease), filepath.Join(scratch, "release.tar")
	check(os.CopyFS(filepath.Join(source, "timed"), os.DirFS("release")))
	output("git", "-C", "..", "archive", "-o", archive, lastRelease)
	output("tar", "-x", "-C", source, "-f", archive)
	output("go", "build", "-C", source, "-buildvcs=false", "-tags", buildTags(), "-o", "bin/", "./timed", "./cmd/datq")
	return filepath.Join(source, "bin")
})

// buildTags returns this program's own, so that both sides have the same kernels.
func buildTags() string {
	info, _ := debug.ReadBuildInfo()
	for _, setting := range info.Settings {
		if setting.Key == "-tags" {
			return setting.Value
		}
	}
	return ""
}

func releasedDatq() string { return filepath.Join(releaseDir(), "datq") }

// release starts the last release on a dictionary. The caller must close the result.
func release(path string) *server { return serve(command(filepath.Join(releaseDir(), "timed"), path)) }

// The ways in which the release can be given a text.
const (
	wholeText, eachLine, inBatches = "text", "lines", "batches"
)

func releaseScanning(release *server, path, cut string, o loader.ScanOptions, want uint64) contender {
	return release.contender("the release", fmt.Sprintf("%s\t%s\t%s", path, cut, must(json.Marshal(o))), want)
}
