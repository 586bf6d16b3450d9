// Bench measures datdict beside its peers, and checks every contender's answers.
// Contenders take turns within one run, and each is given its best time.
//
//	go run . [flags] [GROUP...]
//
// With no GROUP it runs all but scale and cycles. docs/performance.md describes them.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

var (
	corpora = flag.String("corpora", "corpora", "the `directory` that corpora.sh wrote")
	binDir  = flag.String("bin", "../bin", "the `directory` that holds datc and datq")
	only    = flag.String("only", "", "measure only these `workloads`, separated by commas")
	rounds  = flag.Int("rounds", 5, "how many turns each contender gets")
	seed    = flag.Uint64("seed", 1, "which words are drawn for the short lists")
	profile = flag.String("profile", "", "write a CPU profile to this `file`")

	scratch string // a directory for dictionaries
)

var groups = map[string]func(){
	"scan": benchScan, "peers": benchPeers, "engines": benchEngines, "repeat": benchRepeat,
	"lookup": benchLookup, "open": benchOpen, "top": benchTop, "fuzzy": benchFuzzy,
	"build": benchBuild, "grep": benchGrep, "jobs": benchJobs, "scale": benchScale,
	"compact": benchCompact, "payload": benchPayload, "expand": benchExpand, "match": benchMatch, "fold": benchFold, "cycles": benchCycles,
	"defeat": benchDefeat, "offsets": benchOffsets,
	"messages": benchMessages, "few": benchFew, "addresses": benchAddresses, "names": benchNames,
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	names := flag.Args()
	if len(names) == 0 {
		names = strings.Fields("scan peers messages engines repeat lookup open top fuzzy build compact payload expand match fold addresses names grep few jobs")
	}
	for _, name := range names {
		if groups[name] == nil {
			log.Fatalf("no group %q; choose from %v", name, slices.Sorted(maps.Keys(groups)))
		}
	}
	scratch = must(os.MkdirTemp("", "datdict-bench"))
	defer func() { check(os.RemoveAll(scratch)) }()
	if *profile != "" {
		check(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	for _, name := range names {
		groups[name]()
	}
}

// check ends the run on an error. It panics so that deferred clean-up runs.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// contender is a piece of work and the answer that it must give.
type contender struct {
	name string
	want uint64
	run  func() uint64
}

// selfTimed, if a contender's run sets it, is the time in seconds that counts.
var selfTimed float64

// race returns each contender's best time in seconds: NaN for one with no run.
// A turn is two runs, because the first finds the caches full of a rival's data. A run of about a
// millisecond has ten, because the last-level cache takes in a text only after several passes.
func race(turns int, contenders ...contender) []float64 {
	best := make([]float64, len(contenders))
	runtime.GC()
	for turn := range turns {
		for i, c := range contenders {
			if c.run == nil {
				best[i] = math.NaN()
				continue
			}
			for run := 0; run < 2 || run < 10 && best[i] > 2e-4 && best[i] < 4e-3; run++ {
				start := time.Now()
				selfTimed = 0
				got := c.run()
				if took := cmp.Or(selfTimed, time.Since(start).Seconds()); turn+run == 0 || took < best[i] {
					best[i] = took
				}
				if got != c.want {
					check(fmt.Errorf("%s answered %d, not %d", c.name, got, c.want))
				}
				if selfTimed > 0 || best[i] > 0.5 { // it warmed the caches itself
					break
				}
			}
		}
	}
	return best
}

// table starts a Markdown table.
func table(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

// row prints a row whose cells the layout separates by bars. NaN is a dash.
func row(layout string, cells ...any) {
	fmt.Printf("| %s |\n", strings.ReplaceAll(fmt.Sprintf(layout, cells...), "NaN", "-"))
}
