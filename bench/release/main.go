// Release times the scans of whichever version of datdict it is compiled against, so it uses
// only what every release has. The benchmarks compile it against the last release.
//
//	release DICT
//
// Each line of standard input asks for one run. It has, between tabs, a text's path; "text",
// "lines" or "batches"; and the scan's options in JSON. The answer is the seconds and the number
// of matches.
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/datdict/datdict/loader"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

var sink int64 //nolint:unused // only written, so that the scan is not optimized away

func count(d *loader.Dict, text []byte, o loader.ScanOptions) (matches int) {
	var sum int64
	for m, err := range d.Scan(text, o) {
		matches, sum = matches+1, must(sum+m.Start+m.End+int64(m.ID), err)
	}
	sink += sum
	return matches
}

func countInBatches(d *loader.Dict, texts [][]byte, o loader.ScanOptions) (matches int) {
	var found []loader.Match
	var ends []int
	for batch := range slices.Chunk(texts, 256) {
		var err error
		found, ends, err = d.ScanBatch(found[:0], ends[:0], batch, o)
		matches += must(len(found), err)
	}
	return matches
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: release DICT")
	}
	d, known := must(loader.Open(os.Args[1])), map[string][][]byte{}
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		texts, request := known[requests.Text()], strings.Split(requests.Text(), "\t")
		if texts == nil {
			if texts = [][]byte{must(os.ReadFile(request[0]))}; request[1] != "text" {
				texts = slices.Collect(bytes.Lines(texts[0]))
			}
			known[requests.Text()] = texts
		}
		var o loader.ScanOptions
		must(0, json.Unmarshal([]byte(request[2]), &o))
		start, matches := time.Now(), 0
		if request[1] == "batches" {
			matches, texts = countInBatches(d, texts, o), nil
		}
		for _, text := range texts {
			matches += count(d, text, o)
		}
		fmt.Println(time.Since(start).Seconds(), matches)
	}
}
