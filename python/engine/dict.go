package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/datdict/datdict/loader"
)

var errChanged = errors.New("the file holds another dictionary than the one that was opened; call datdict.open again")

// open takes a path; and whether to verify, the size limit, the checksum to expect or -1, and a
// descriptor of the file or -1.
func open(c *call, _ *reply) (err error) {
	path, n := c.text().clone(), c.allNumbers()
	o := loader.Options{Verify: n[0] != 0, MaxSize: int64(n[1]), Expand: loader.ExpandWhenDue}
	file, err := openFile(path, n[3])
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it is only read
	d, err := o.OpenFile(file)
	if err != nil {
		return err
	}
	h := &handle{dict: d, info: d.Info()}
	if want := n[2]; want >= 0 && want != int(h.info.Checksum) {
		return errors.Join(fmt.Errorf("%s: %w", path, errChanged), d.Close())
	}
	c.hold(h)
	return nil
}

// openFile opens a path, or else a descriptor that stays the caller's.
func openFile(path string, descriptor int) (*os.File, error) {
	if descriptor < 0 {
		return os.Open(path)
	}
	own, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(own), path), nil
}

// openBytes takes a dictionary's bytes.
func openBytes(c *call, _ *reply) error {
	d, err := loader.Options{Expand: loader.ExpandWhenDue}.OpenBytes(bytes.Clone(c.text().bytes()))
	if err == nil {
		c.hold(&handle{dict: d, info: d.Info()})
	}
	return err
}

func verify(c *call, _ *reply) error { return c.target().dict.Verify() }

func length(c *call, r *reply) error {
	r.number(int64(c.target().dict.Len()))
	return nil
}

func checksum(c *call, r *reply) error {
	r.number(int64(c.target().info.Checksum))
	return nil
}

// info gives a dict, whose keys are mostly the options of datdict.build.
func info(c *call, r *reply) error {
	in := &c.target().info
	place, count := r.open(tagDict), 0
	key := func(name string) *reply {
		count++
		r.setCount(place, count)
		r.str(name)
		return r
	}
	key("version").str(fmt.Sprintf("%d.%d", in.Major, in.Minor))
	key("words").number(int64(in.Words))
	key("size").number(in.Size)
	key("checksum").number(int64(in.Checksum))
	key("keys").str(chosen("words domain ip", !in.Domains && !in.Addresses, in.Domains, in.Addresses)[0])
	key("fold").strs(chosen("case width unicode accents space punct", in.FoldCase, in.FoldWidth, in.FoldUnicode, in.FoldAccents, in.FoldSpace, in.FoldPunct))
	key("fold_map").tagged(tagDict, int64(len(in.FoldMap)))
	for _, from := range slices.Sorted(maps.Keys(in.FoldMap)) {
		r.str(string(from))
		r.str(in.FoldMap[from])
	}
	key("ignore").strs(chosen("space punct symbol digit", in.IgnoreSpace, in.IgnorePunct, in.IgnoreSymbol, in.IgnoreDigit))
	key("ignore_chars").str(in.IgnoreChars)
	key("wildcards").bool(in.Wildcards)
	key("exact_capitals").bool(in.ExactCapitals)
	key("binary").bool(in.Binary)
	key("compact").bool(in.Compact)
	key("no_scan").bool(in.NoScan)
	key("values").bool(in.HasValues)
	key("weights").bool(in.HasWeights)
	key("compressed").bool(in.Compressed)
	key("mapped").bool(in.Mapped)
	key("engine").str(in.Engine)
	key("kernel").str(in.Kernel)
	key("meta").tagged(tagDict, int64(len(in.Meta)))
	for _, name := range slices.Sorted(maps.Keys(in.Meta)) {
		r.str(name)
		r.str(in.Meta[name])
	}
	return nil
}

// chosen returns those of some names that are on.
func chosen(names string, on ...bool) (list []string) {
	for i, name := range strings.Fields(names) {
		if on[i] {
			list = append(list, name)
		}
	}
	return list
}
