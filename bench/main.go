// Bench measures datdict beside its peers, and checks every contender's answers.
// Contenders take turns within one run, and each is given its best time.
//
//	go run . [flags] [GROUP...]
//
// With no GROUP it runs all but scale, cycles and neon. docs/performance.md describes them.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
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
	chart   = flag.String("chart", "", "draw the headline figures that were measured in this SVG `file`")
	profile = flag.String("profile", "", "write a CPU profile to this `file`")

	scratch string // a directory for dictionaries
)

// group is some tables that answer one kind of question.
type group struct {
	name string
	run  func()
}

// usual are the groups that run unless some are named.
var usual = []group{
	{"scan", benchScan}, {"crates", benchCrates}, {"peers", benchPeers}, {"messages", benchMessages},
	{"words", benchWords}, {"wordpeers", wordPeers}, {"wordcommands", wordCommands}, {"worddefeat", wordDefeats}, {"conditions", benchConditions},
	{"also", benchAlso}, {"replace", benchReplace}, {"redact", benchRedact},
	{"folded", benchFolded}, {"fold", benchFold}, {"offsets", benchOffsets}, {"engines", benchEngines}, {"defeat", benchDefeat}, {"repeat", benchRepeat},
	{"lookup", benchLookup}, {"open", benchOpen}, {"top", benchTop}, {"fuzzy", benchFuzzy}, {"suggest", benchSuggest}, {"match", benchMatch}, {"segment", benchSegment},
	{"build", benchBuild}, {"patch", benchPatch}, {"compact", benchCompact}, {"payload", benchPayload}, {"expand", benchExpand},
	{"addresses", benchAddresses}, {"names", benchNames}, {"runs", benchRuns},
	{"grep", benchGrep}, {"few", benchFew}, {"longline", benchLongLine}, {"records", benchRecords}, {"jobs", benchJobs},
}

// chosenGroups returns those that the arguments name.
func chosenGroups() (chosen []group) {
	all := append(slices.Clone(usual), group{"scale", benchScale}, group{"cycles", benchCycles}, group{"neon", benchNEON})
	var names []string
	for _, g := range all {
		names = append(names, g.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("no group %q; choose from %v", name, names)
		}
		chosen = append(chosen, all[slices.Index(names, name)])
	}
	if chosen == nil {
		return usual
	}
	return chosen
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	groups := chosenGroups()
	scratch = must(os.MkdirTemp("", "datdict-bench"))
	defer func() { check(os.RemoveAll(scratch)) }()
	if *profile != "" {
		check(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	for _, g := range groups {
		g.run()
	}
	showHeadlines()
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
