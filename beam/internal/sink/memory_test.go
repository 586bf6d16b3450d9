package sink

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// disk is the store behind copies://, which renames as a bucket does, and renames://.
var disk *memory

func init() {
	filesystem.Register("copies", func(context.Context) filesystem.Interface { return disk })
	filesystem.Register("renames", func(context.Context) filesystem.Interface { return renaming{disk} })
}

// memory is a folder, whose worker can die between any two changes.
type memory struct {
	files   map[string]string
	life    int    // how many more changes succeed; negative for all
	changed func() // is called after each
	asked   func() // is called before each change and each listing
}

var errDead = errors.New("the worker is dead")

func (m *memory) change(do func()) error {
	if m.asked(); m.life == 0 {
		return errDead
	}
	m.life--
	do()
	m.changed()
	return nil
}

func (*memory) Close() error { return nil }

func (m *memory) List(_ context.Context, glob string) (urls []string, _ error) {
	m.asked()
	dir, glob := path.Split(glob)
	for name := range m.files {
		if ok, _ := path.Match(glob, name); ok {
			urls = append(urls, dir+name)
		}
	}
	return urls, nil
}

func (m *memory) content(url string) (string, error) {
	if content, ok := m.files[path.Base(url)]; ok {
		return content, nil
	}
	return "", os.ErrNotExist
}

func (m *memory) OpenRead(_ context.Context, url string) (io.ReadCloser, error) {
	content, err := m.content(url)
	return io.NopCloser(strings.NewReader(content)), err
}

func (m *memory) Size(_ context.Context, url string) (int64, error) {
	content, err := m.content(url)
	return int64(len(content)), err
}

func (m *memory) OpenWrite(_ context.Context, url string) (io.WriteCloser, error) {
	return appender{m, path.Base(url)}, m.change(func() { m.files[path.Base(url)] = "" })
}

type appender struct {
	*memory
	name string
}

func (a appender) Write(p []byte) (int, error) {
	return len(p), a.change(func() {
		if _, there := a.files[a.name]; there { // or it was removed while open
			a.files[a.name] += string(p)
		}
	})
}

func (m *memory) Remove(_ context.Context, url string) error {
	return m.change(func() { delete(m.files, path.Base(url)) })
}

func (m *memory) Copy(_ context.Context, from, to string) error {
	content, err := m.content(from)
	if err != nil {
		return err
	}
	return m.change(func() { m.files[path.Base(to)] = content })
}

type renaming struct{ *memory }

func (r renaming) Rename(_ context.Context, from, to string) error {
	missing := os.ErrNotExist
	err := r.change(func() {
		if content, there := r.files[path.Base(from)]; there {
			delete(r.files, path.Base(from))
			r.files[path.Base(to)], missing = content, nil
		}
	})
	return cmp.Or(err, missing)
}
