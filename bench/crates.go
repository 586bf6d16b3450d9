package main

import (
	"encoding/binary"
	"errors"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// buildCrate builds the Rust program in a folder for this very processor, and returns its path.
// Without cargo it returns "".
func buildCrate(folder string) string {
	target := must(filepath.Abs(filepath.Join("..", ".cache", "crates")))
	cargo := command("cargo", "build", "--quiet", "--release", "--locked", "--manifest-path", filepath.Join(folder, "Cargo.toml"), "--target-dir", target)
	if errors.Is(cargo.Err, exec.ErrNotFound) {
		log.Printf("cargo is not installed, so the peers in %s/ stay out of the race", folder)
		return ""
	}
	cargo.Env, cargo.Stderr = append(cargo.Env, "RUSTFLAGS=-C target-cpu=native"), os.Stderr
	check(cargo.Run())
	return filepath.Join(target, "release", folder)
}

var cratesPath = sync.OnceValue(func() string { return buildCrate("crates") })

// crates is a process that holds the automata of daachorse and aho-corasick for one workload,
// and times them when asked. Without cargo it has no settings.
type crates struct {
	*server
	settings []string // each is a crate's name, a space, and how it is set up
}

// crates returns when every automaton is built for a job, which crates/src/main.rs names.
// The caller must close the result.
func (w workload) crates(job string) *crates {
	if cratesPath() == "" {
		return new(crates)
	}
	s := serve(command(cratesPath(), w.wordsPath(), w.textPath(), job))
	return &crates{s, strings.Split(s.answer(), "\t")}
}

var modeNames = map[loader.Mode]string{loader.All: "all", loader.Longest: "longest"}

// best gives each setting of a crate one turn, and returns the fastest, named after its setting.
// It makes a call for each of texts, which are the workload's text cut into pieces.
func (c *crates) best(crate string, texts [][]byte, want uint64) (fastest contender) {
	sizes := make([]uint32, len(texts))
	for i, text := range texts {
		sizes[i] = uint32(len(text))
	}
	file := must(os.CreateTemp(scratch, "sizes"))
	check(errors.Join(binary.Write(file, binary.LittleEndian, sizes), file.Close()))

	least := math.Inf(1)
	for _, setting := range c.settings {
		if !strings.HasPrefix(setting, crate+" ") {
			continue
		}
		one := c.contender(setting, setting+"\t"+file.Name(), want)
		if took := race(1, one)[0]; took < least {
			fastest, least = one, took
		}
	}
	return fastest
}

func benchCrates() {
	table("Scan beside the Rust crates, each with its fastest setting: MB/s",
		"List", "Matches", "A call for", "datdict", "daachorse", "aho-corasick", "datdict / daachorse", "datdict / better crate", "Settings")
	for _, w := range choose("en", "zh", "ja", "fr", "ru", "en-5", "en-100", "en-5000") {
		d, text := open(w.name, builder.Options{}, w.words()), w.text()
		for _, mode := range []loader.Mode{loader.All, loader.Longest} {
			peers, o := w.crates(modeNames[mode]), loader.ScanOptions{Mode: mode}
			measure := func(name string, texts [][]byte) {
				ours := contender{name: "datdict", run: func() (matches uint64) {
					for _, text := range texts {
						matches += count(d, text, o)
					}
					return matches
				}}
				ours.want = ours.run() // which every setting of both crates must find too
				daachorse, aho := peers.best("daachorse", texts, ours.want), peers.best("aho-corasick", texts, ours.want)
				t, mb := race(*rounds, ours, daachorse, aho), float64(len(text))/1e6
				row("%s | %s | %s | %.0f | %.0f | %.0f | %.2f | %.2f | %s; %s", w.name, modeNames[mode], name,
					mb/t[0], mb/t[1], mb/t[2], t[1]/t[0], better(t[1], t[2])/t[0], daachorse.name, aho.name)
				if job := map[string]string{"en": "663,000 English", "zh": "349,000 Chinese"}[w.name]; job != "" && mode == loader.All && len(texts) == 1 {
					noteHeadline("Every match of "+job+" words", mb, t, "daachorse", "aho-corasick")
				}
			}
			measure("the text", [][]byte{text})
			measure("each line", messages(text, 0))
			if w.name == "zh" {
				measure("each 20 B", messages(text, 20))
			}
			peers.close()
		}
		check(d.Close())
	}
}
