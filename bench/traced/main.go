// Traced scans a text once between two calls of a function that an instruction trace can
// show, for the benchmark's group "neon".
//
//	traced DICT TEXT whole|lines
//
// It prints how many matches it found.
package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/datdict/datdict/loader"
)

// A byte filter is made for up to mostFiltered words, once less than warmingPerWord bytes are
// scanned for each.
const mostFiltered, warmingPerWord = 1 << 15, 80

//go:noinline
func boundary() {}

func scan(d *loader.Dict, texts [][]byte) (matches int) {
	for _, text := range texts {
		for _, err := range d.Scan(text, loader.ScanOptions{}) {
			if err != nil {
				log.Fatal(err)
			}
			matches++
		}
	}
	return matches
}

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: traced DICT TEXT whole|lines")
	}
	runtime.LockOSThread()
	debug.SetGCPercent(-1)
	d, err := loader.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	text, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	texts := [][]byte{text}
	if d.Len() <= mostFiltered {
		for range d.Len() * warmingPerWord / len(text) {
			scan(d, texts)
		}
	}
	if os.Args[3] == "lines" {
		texts = slices.Collect(bytes.Lines(text))
	}
	scan(d, texts)
	boundary()
	matches := scan(d, texts)
	boundary()
	fmt.Println(matches)
}
