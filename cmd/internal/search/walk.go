package search

import (
	"cmp"
	"io/fs"
	"os"
	"strings"
)

// visit searches what name stands for. only says that no other name was given.
func (r *run) visit(name string, only bool) {
	if r.stopped.Load() {
		return
	}
	var info fs.FileInfo
	var err error
	if name == Stdin {
		info, err = os.Stdin.Stat()
	} else {
		info, err = os.Stat(name)
	}
	switch {
	case err != nil:
		r.refuse(Text{Name: name}, err)
	case info.IsDir() && r.opts.Recursive && name != Stdin:
		r.walk(strings.TrimRightFunc(name, isSeparator) + "/")
	case info.IsDir() && name != Stdin:
		r.refuseDirectory(name)
	default:
		r.read(Text{Name: name}, info, only)
	}
}

func isSeparator(r rune) bool { return r == '/' || r == os.PathSeparator }

// walk searches the regular files under dir, which is empty or ends in a slash.
// Like GNU grep, it follows no links and keeps the directory's own order.
func (r *run) walk(dir string) {
	path := cmp.Or(dir, ".")
	entries, err := readDir(path)
	if err != nil {
		r.refuse(Text{Name: path, Walked: true}, err)
	}
	for _, entry := range entries {
		text := Text{Name: dir + entry.Name(), Walked: true}
		switch {
		case r.stopped.Load():
			return
		case entry.IsDir():
			r.walk(text.Name + "/")
		case entry.Type().IsRegular():
			if info, err := entry.Info(); err != nil {
				r.refuse(text, err)
			} else {
				r.read(text, info, false)
			}
		}
	}
}

func readDir(path string) ([]fs.DirEntry, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return f.ReadDir(-1)
}

// refuse reports a text that cannot be opened, in order with all other output.
func (r *run) refuse(text Text, err error) {
	r.start(&progress{Text: text}, false, func(t *task) { t.fail(err) })
}

// refuseDirectory is like refuse, but as in GNU grep the directory still counts as
// a text with no results.
func (r *run) refuseDirectory(name string) {
	r.start(&progress{Text: Text{Name: name}}, false, func(t *task) {
		t.fail(errDirectory)
		t.endText()
	})
}
