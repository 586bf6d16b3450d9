package sink

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// job plays a runner that retries, which Prism does not.
type job struct {
	*testing.T
	to    Target
	lines []string

	drafts [][]string // of each try at the search that ended well
	moves  []move     // that any plan has emitted
}

func newJob(t *testing.T, scheme string, lines ...string) *job {
	to, err := NewTarget(t.Context(), scheme+"://folder/out")
	must(t, err)
	return &job{T: t, to: to, lines: lines}
}

// search deals the lines to some bundles.
func (j *job) search(bundles int) error {
	var drafts []string
	fn, emit := &draftFn{To: j.to}, func(name string) { drafts = append(drafts, name) }
	for bundle := range bundles {
		fn.StartBundle(j.Context(), emit)
		for i := bundle; i < len(j.lines); i += bundles {
			if err := fn.ProcessElement(j.Context(), []byte(j.lines[i]), emit); err != nil {
				return err
			}
		}
		if err := fn.FinishBundle(j.Context(), emit); err != nil {
			return err
		}
	}
	j.drafts = append(j.drafts, drafts)
	return nil
}

func (j *job) plan(drafts []string) error {
	return (&planFn{To: j.to}).ProcessElement(j.Context(), nil, func(name *string) (ok bool) {
		if ok = len(drafts) > 0; ok {
			*name, drafts = drafts[0], drafts[1:]
		}
		return ok
	}, func(m move) { j.moves = append(j.moves, m) })
}

func (j *job) move(m move) error {
	_, err := (&moveFn{To: j.to}).ProcessElement(j.Context(), m)
	return err
}

func (j *job) seal() error { return (&sealFn{To: j.to}).ProcessElement(j.Context(), nil, nil) }

// run runs the whole job in order.
func (j *job) run(bundles int) {
	j.Helper()
	j.moves = nil
	must(j.T, j.search(bundles))
	must(j.T, j.plan(j.drafts[len(j.drafts)-1]))
	for _, m := range j.moves {
		must(j.T, j.move(m))
	}
	must(j.T, j.seal())
}

// anyStep takes a step that a runner has the input for, whether or not it is due.
func (j *job) anyStep(random *rand.Rand) error {
	switch step := random.IntN(8); {
	case step == 0 || len(j.drafts) == 0:
		return j.search(1 + random.IntN(3))
	case step == 1:
		return j.seal()
	case step == 2 || len(j.moves) == 0:
		return j.plan(j.drafts[random.IntN(len(j.drafts))])
	}
	return j.move(j.moves[random.IntN(len(j.moves))])
}

// isIn reports whether some shards exist, and hold the job's lines, each once.
func (j *job) isIn(shards []string) bool {
	var lines []string
	for _, name := range shards {
		content, exists := disk.files[name]
		if !exists {
			return false
		}
		lines = slices.AppendSeq(lines, strings.Lines(content))
	}
	slices.Sort(lines)
	return slices.Equal(lines, j.lines)
}

// isWhole reports whether the job's output is there, under its proper names.
func (j *job) isWhole() bool {
	for count := 1; count <= len(disk.files); count++ {
		var shards []string
		for i := range count {
			shards = append(shards, fmt.Sprintf("out-%05d-of-%05d", i, count))
		}
		if j.isIn(shards) {
			return true
		}
	}
	return false
}

const markerName = ".datbeam.out.json"

func readMarker(t *testing.T) (m marker, found bool) {
	content, found := disk.files[markerName]
	if found {
		must(t, json.Unmarshal([]byte(content), &m))
	}
	return m, found
}

func newDisk() {
	disk = &memory{files: map[string]string{}, life: -1, changed: func() {}, asked: func() {}}
}

func TestStepsInAnyOrder(t *testing.T) {
	bystanders := []string{"out-notes", "out-b-00000-of-00001", "out-00000-of-00001.gz"}
	endedEarly := 0
	for seed := range uint64(1000) {
		random, scheme := rand.New(rand.NewPCG(seed, 0)), []string{"copies", "renames"}[seed%2]
		newDisk()
		for _, name := range bystanders {
			disk.files[name] = "mine\n"
		}
		old := newJob(t, scheme, "a\n", "b\n", "c\n")
		old.run(1 + random.IntN(3))
		j := newJob(t, scheme, []string{"1\n", "2\n", "3\n", "4\n"}[:random.IntN(5)]...)

		committed := false
		disk.changed = func() {
			m, marked := readMarker(t)
			switch ours := m.Run == j.to.Run; {
			case !old.isWhole() && !j.isWhole():
				t.Fatalf("seed %d: neither output is whole: %q", seed, disk.files)
			case marked && !j.isIn(m.Shards) && (ours || !old.isIn(m.Shards)):
				t.Fatalf("seed %d: the marker lists no whole output: %q", seed, disk.files)
			case committed && !ours:
				t.Fatalf("seed %d: the commit was undone: %q", seed, disk.files)
			default:
				committed = ours
			}
		}
		for range random.IntN(60) {
			disk.life = []int{-1, random.IntN(6)}[random.IntN(2)]
			_ = j.anyStep(random) // it may fail, as long as it does no harm
		}
		if committed {
			endedEarly++
		}

		disk.life = -1
		j.run(1 + random.IntN(3))
		m, _ := readMarker(t)
		done, err := j.to.committed(t.Context())
		stale, staleErr := old.to.committed(t.Context())
		must(t, errors.Join(err, staleErr))
		want := slices.Sorted(slices.Values(slices.Concat(m.Shards, bystanders, []string{markerName})))
		if !done || stale || !j.isIn(m.Shards) || !slices.Equal(slices.Sorted(maps.Keys(disk.files)), want) {
			t.Fatalf("seed %d: committed: %v, and the old run: %v; files: %q", seed, done, stale, disk.files)
		}
	}
	if endedEarly < 100 {
		t.Errorf("steps were repeated after only %d commits", endedEarly)
	}
}

func TestLostDraftFailsTheJob(t *testing.T) {
	for bundles := 1; bundles <= 2; bundles++ {
		for _, planned := range []bool{false, true} {
			newDisk()
			old, j := newJob(t, "renames", "a\n", "b\n", "c\n"), newJob(t, "renames", "1\n", "2\n")
			old.run(bundles)
			must(t, j.search(bundles))
			if planned {
				must(t, j.plan(j.drafts[0]))
			}
			delete(disk.files, j.drafts[0][0])
			err := j.plan(j.drafts[0])
			for _, m := range j.moves {
				err = errors.Join(err, j.move(m))
			}
			err = errors.Join(err, j.seal())
			if m, _ := readMarker(t); err == nil || m.Run != old.to.Run || !old.isIn(m.Shards) {
				t.Errorf("%d bundles, planned: %v: got %v and %q", bundles, planned, err, disk.files)
			}
		}
	}
}

func TestShardsRollOver(t *testing.T) {
	defer func(size int) { shardSize = size }(shardSize)
	shardSize = 4
	newDisk()
	disk.files[markerName] = "damaged"
	newJob(t, "copies", "1\n", "2\n", "3\n", "44444\n", "5\n").run(1)
	delete(disk.files, markerName)
	want := map[string]string{"out-00000-of-00003": "1\n2\n", "out-00001-of-00003": "3\n44444\n", "out-00002-of-00003": "5\n"}
	if !maps.Equal(disk.files, want) {
		t.Errorf("got %q, want %q", disk.files, want)
	}
}
