package patch

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"hash"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/datdict/datdict/internal/content/entries"
	"github.com/datdict/datdict/loader"
)

// Diff writes the patch that leads from one dictionary to another, and reports whether they
// differ. If not, it is a patch that changes nothing. Their layouts do not matter. It takes
// linear time, and memory only for one entry of each.
func Diff(w io.Writer, from, to *loader.Dict) (differ bool, err error) {
	old, err := entries.Open(from)
	if err != nil {
		return false, err
	}
	next, err := entries.Open(to)
	if err != nil {
		return false, err
	}
	switch {
	case old.Kind != next.Kind:
		return false, fmt.Errorf("%w: they hold different kinds of key (%s and %s); ship the whole file", ErrIncomparable, kindNames[old.Kind], kindNames[next.Kind])
	case old.Matching != next.Matching:
		return false, fmt.Errorf("%w: they differ in folding; ship the whole file", ErrIncomparable)
	}

	var fromDigest string
	var fromErr error
	var wait sync.WaitGroup
	wait.Go(func() { fromDigest, fromErr = digestOf(old) })
	toDigest, err := digestOf(next)
	if wait.Wait(); fromErr != nil || err != nil {
		return false, cmp.Or(fromErr, err)
	}

	out := &writer{out: bufio.NewWriter(w), sum: sha256.New()}
	out.printf("%s\n%s %s\n%s %s", firstLine, lineFrom, fromDigest, lineTo, toDigest)
	before, after := traitsOf(from.Info()), traitsOf(to.Info())
	if differ = fromDigest != toDigest; differ {
		if err := out.entries(old, next, after.wildcards || after.exactCapitals); err != nil {
			return false, err
		}
	}
	differ = out.traits(before, after) || differ
	out.printf("%s %x", lineEnd, out.sum.Sum(nil))
	return differ, out.out.Flush()
}

// writer writes a patch's lines, and sums them for its last.
type writer struct {
	out  *bufio.Writer
	sum  hash.Hash
	line []byte
	err  error
}

func (w *writer) printf(layout string, args ...any) {
	w.write(fmt.Appendf(w.line[:0], layout, args...))
}

func (w *writer) change(c change) { w.write(c.appendTo(w.line[:0])) }

func (w *writer) write(line []byte) {
	w.line = append(line, '\n')
	w.sum.Write(w.line)
	_, w.err = w.out.Write(w.line) // its first error stays
}

// entries writes the changes in the order of their keys. Where an added word would get a
// condition by default, each says its own.
func (w *writer) entries(old, next *entries.Reader, hasDefaults bool) (err error) {
	var a, b *entries.Entry
	var blank entries.Entry
	for order := 0; w.err == nil; {
		if order <= 0 {
			a, err = old.Next()
		}
		if order >= 0 && err == nil {
			b, err = next.Next()
		}
		if err != nil || a == nil && b == nil {
			return err
		}
		if order = compareKeys(a, b); order == 0 && bytes.Equal(a.Word, b.Word) {
			if changed := partsOf(b, a); changed.any() {
				w.change(change{op: opChange, word: a.Word, old: partsOf(a, b), new: changed})
			}
			continue
		}
		// A word that is spelled anew is removed and added.
		if order <= 0 {
			w.change(change{op: opRemove, word: a.Word, old: partsOf(a, &blank)})
		}
		if order >= 0 {
			added := partsOf(b, &blank)
			added.hasCondition = added.hasCondition || hasDefaults
			w.change(change{op: opAdd, word: b.Word, new: added})
		}
	}
	return w.err
}

// compareKeys orders entries, of which nil comes last.
func compareKeys(a, b *entries.Entry) int {
	switch {
	case a == nil:
		return 1
	case b == nil:
		return -1
	}
	return bytes.Compare(a.Key, b.Key)
}

// traits writes the settings and the metadata that differ, and reports whether any do.
func (w *writer) traits(before, after traits) (differ bool) {
	was, is := before.settings(), after.settings()
	for _, name := range slices.Sorted(maps.Keys(is)) {
		if *was[name] != *is[name] {
			w.printf("%s %s\t%s", lineSet, name, yesOrNo[*is[name]])
			differ = true
		}
	}
	all := maps.Clone(before.meta)
	maps.Copy(all, after.meta)
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if value := after.meta[key]; value != before.meta[key] {
			line := appendField([]byte(lineMeta+" "), []byte(key))
			if value != "" {
				line = appendField(append(line, '\t'), []byte(value))
			}
			w.write(line)
			differ = true
		}
	}
	return differ
}
