//go:build !race

// The race detector makes pools drop what they hold.

package loader_test

import (
	"bytes"
	"net/netip"
	"runtime/debug"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// steadyAllocs is [testing.AllocsPerRun] with the collector off, since pools allocate after
// each collection.
func steadyAllocs(runs int, f func()) float64 {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	return testing.AllocsPerRun(runs, f)
}

func TestRulesAllocateNothing(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		names, networks := openRules(t, opts, builder.Domains, "junk.test", "bücher.test"), openRules(t, opts, builder.Addresses, "10.0.0.0/8", "::/0")
		found := 0
		allocs := steadyAllocs(10, func() {
			for _, d := range []*loader.Dict{names, networks} {
				for _, query := range []string{"MX.junk.test.", "bücher.test", "10.1.2.3", "::1", "none"} {
					id, _, err := d.Lookup(query)
					found += min(must(id, err)+1, 1)
					for _, err := range d.ScanString(query, loader.ScanOptions{}) {
						found += must(1, err)
					}
				}
			}
			id, _, err := networks.LookupAddr(netip.IPv6Loopback())
			found += must(id, err)
		})
		if allocs != 0 || found != 11*9 {
			t.Errorf("%v allocations for %d results", allocs, found)
		}
	})
}

func TestReplacingAllocatesNothing(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d, allow := newPair(t, opts, numbered(100)).dict, newPair(t, opts, bare("w00041x")).dict
		text, out, size := []byte("a w00042, w00041x"), make([]byte, 64), 0
		for _, o := range []loader.ReplaceOptions{{Mask: "*"}, {Template: "<{id}>", All: true, Widen: true, Allow: allow}} {
			allocs := steadyAllocs(10, func() {
				size += len(must(d.ReplaceString("no match", o))) + len(must(d.AppendReplaced(out[:0], text, o)))
			})
			if allocs != 0 || size == 0 {
				t.Errorf("%+v: %v allocations", o, allocs)
			}
		}
	})
}

func TestNoAllocation(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := newPair(t, opts, numbered(100)).dict
		text, words := bytes.Repeat([]byte("w00042 "), 50_000), []string{"w00042", "absent"}
		ids, word, reader := make([]int, 2), make([]byte, 16), new(bytes.Reader)
		results, texts, matches := 0, [][]byte{text[:7], text}, []loader.Match(nil)
		allocs := steadyAllocs(10, func() {
			id, _, err := d.LookupBytes(text[:6])
			check(err)
			ids, word = must(d.LookupBatch(ids[:0], words)), must(d.AppendWord(word[:0], id))
			for _, err := range d.Values(id) {
				check(err)
				results++
			}
			for _, err := range d.Prefixes("w00042!") {
				check(err)
				results++
			}
			for _, o := range scanOptions {
				for _, err := range d.Scan(text, o) {
					check(err)
					results++
				}
			}
			for _, err := range d.ScanString("a w00042", loader.ScanOptions{}) {
				check(err)
				results++
			}
			for _, text := range texts {
				matches = must(d.AppendMatches(matches[:0], text, loader.ScanOptions{}))
				if must(d.HasMatch(text, loader.ScanOptions{})) {
					results += len(matches)
				}
			}
			matches, ids, err = d.ScanBatch(matches[:0], ids[:0], texts, loader.ScanOptions{})
			results += must(len(matches), err)
			reader.Reset(text)
			for _, err := range d.ScanReader(reader, loader.ScanOptions{}) {
				check(err)
				results++
			}
		})
		if allocs != 0 || results != 11*(5+7*50_000) {
			t.Errorf("%v allocations for %d results", allocs, results)
		}
	})
}
