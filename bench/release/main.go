// Release times the scans of whichever version of datdict it is compiled against, so it uses
// only what every release has. The benchmarks compile it against the last release.
//
//	release WORDS OPTIONS OUT.dat
//
// OPTIONS is the builder's, in JSON. Each line of standard input asks for one run: a text's
// path, a tab, and "lines" or "text". The answer is the seconds and the number of matches.
package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

var sink int64 //nolint:unused // only written, so that the scan is not optimized away

func count(d *loader.Dict, text []byte) (matches int) {
	var sum int64
	for m, err := range d.Scan(text, loader.ScanOptions{}) {
		matches, sum = matches+1, must(sum+m.Start+m.End+int64(m.ID), err)
	}
	sink += sum
	return matches
}

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: release WORDS OPTIONS OUT.dat")
	}
	var opts builder.Options
	must(0, json.Unmarshal([]byte(os.Args[2]), &opts))
	b := must(builder.New(context.Background(), os.Args[3], opts))
	for word := range strings.Lines(string(must(os.ReadFile(os.Args[1])))) {
		must(0, b.Add(builder.Entry{Word: strings.TrimSuffix(word, "\n")}))
	}
	must(b.Finish())
	d, known := must(loader.Open(os.Args[3])), map[string][][]byte{}
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		texts := known[requests.Text()]
		if path, each, _ := strings.Cut(requests.Text(), "\t"); texts == nil {
			if texts = [][]byte{must(os.ReadFile(path))}; each == "lines" {
				texts = slices.Collect(bytes.Lines(texts[0]))
			}
			known[requests.Text()] = texts
		}
		start, matches := time.Now(), 0
		for _, text := range texts {
			matches += count(d, text)
		}
		fmt.Println(time.Since(start).Seconds(), matches)
	}
}
