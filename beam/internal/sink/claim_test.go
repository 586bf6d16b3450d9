package sink

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// try runs the whole job as datbeam does, up to its first error.
func (j *job) try(bundles int) error {
	if err := j.search(bundles); err != nil {
		return err
	}
	if err := j.plan(j.drafts[0]); err != nil {
		return err
	}
	for _, m := range j.moves {
		if err := j.move(m); err != nil {
			return err
		}
	}
	return j.seal()
}

func shardsOnDisk() (names []string) {
	for name := range disk.files {
		if strings.HasPrefix(name, "out-") {
			names = append(names, name)
		}
	}
	return names
}

// Two runs take turns between any two requests to the store. One may be killed on its way.
func TestTwoRunsAtOnce(t *testing.T) {
	var outcomes [3]int // by the number of runs that succeed
	for seed := range uint64(1000) {
		random, scheme := rand.New(rand.NewPCG(seed, 1)), []string{"copies", "renames"}[seed%2]
		newDisk()
		old := newJob(t, scheme, "a\n", "b\n", "c\n")
		old.run(1 + random.IntN(3))
		jobs := []*job{newJob(t, scheme, "1\n", "2\n", "3\n"), newJob(t, scheme, "4\n", "5\n", "6\n")}

		successes := 0
		var steps []func() (struct{}, bool)
		var stops []func()
		for _, j := range jobs {
			step, stop := iter.Pull(func(yield func(struct{}) bool) {
				alive := true
				var pause func()
				pause = func() {
					if alive = alive && yield(struct{}{}); !alive {
						disk.life = 0
					}
					disk.asked = pause
				}
				disk.asked = pause
				err := j.try(1 + random.IntN(3))
				if disk.asked = func() {}; err != nil || !alive || j.to.Check(t.Context()) != nil {
					return
				}
				if successes++; !j.isIn(shardsOnDisk()) {
					t.Errorf("seed %d: a run succeeds, but the files are %q", seed, disk.files)
				}
			})
			steps, stops = append(steps, step), append(stops, stop)
		}
		for len(steps) > 0 {
			i, more := random.IntN(len(steps)), random.IntN(20) > 0
			for n := random.IntN(40); n > 0 && more; n-- {
				_, more = steps[i]()
				if !old.isWhole() && !jobs[0].isWhole() && !jobs[1].isWhole() {
					t.Fatalf("seed %d: no output is whole: %q", seed, disk.files)
				}
			}
			if !more {
				stops[i]()
				disk.life, steps, stops = -1, slices.Delete(steps, i, i+1), slices.Delete(stops, i, i+1)
			}
		}
		outcomes[successes]++
		if successes > 0 && !jobs[0].isWhole() && !jobs[1].isWhole() {
			t.Fatalf("seed %d: the output of a run that succeeded is gone: %q", seed, disk.files)
		}

		// Whatever the two have left does not hold up the next run.
		next := newJob(t, scheme, "x\n", "y\n")
		next.run(1 + random.IntN(2))
		if err := next.to.Check(t.Context()); err != nil || !next.isIn(shardsOnDisk()) {
			t.Fatalf("seed %d: the next run gives %v and %q", seed, err, disk.files)
		}
	}
	if slices.Min(outcomes[:]) < 20 {
		t.Errorf("too few kinds of outcome: %v", outcomes)
	}
}
