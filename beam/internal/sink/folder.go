package sink

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"strings"

	"github.com/datdict/datdict/beam/internal/store"
)

// list returns the names in the target's folder that have a prefix.
func (t Target) list(ctx context.Context, prefix string) (map[string]bool, error) {
	urls, err := store.List(ctx, store.Quote(t.dir()+prefix)+"*")
	names := map[string]bool{}
	for _, url := range urls {
		_, name := store.Split(url)
		names[name] = true
	}
	return names, err
}

// exists lists the name, since Beam's file systems have no common error for a missing file.
func (t Target) exists(ctx context.Context, name string) (bool, error) {
	names, err := t.list(ctx, name)
	return names[name], err
}

// shards returns the names of the target's shards, of any run.
func (t Target) shards(ctx context.Context) (map[string]bool, error) {
	names, err := t.list(ctx, t.base()+"-")
	maps.DeleteFunc(names, func(name string, _ bool) bool {
		return strings.TrimPrefix(name, t.base()) != shardSuffix.FindString(name)
	})
	return names, err
}

// RemoveDrafts removes the drafts that the run has left, its plan, and last its claim.
func (t Target) RemoveDrafts(ctx context.Context) error {
	names, err := t.list(ctx, t.drafts())
	if err == nil {
		err = t.remove(ctx, names)
	}
	if err != nil {
		return err
	}
	return t.removeIfThere(ctx, t.claims()+t.Run)
}

// removeIfThere looks first, since some buckets refuse to remove what is missing.
func (t Target) removeIfThere(ctx context.Context, name string) error {
	if found, err := t.exists(ctx, name); !found || err != nil {
		return err
	}
	return t.remove(ctx, map[string]bool{name: true})
}

func (t Target) remove(ctx context.Context, names map[string]bool) error {
	var urls []string
	for name := range names {
		urls = append(urls, t.dir()+name)
	}
	return store.Remove(ctx, t.Prefix, urls)
}

// write makes a draft that holds data.
func (t Target) write(ctx context.Context, data []byte) (name string, err error) {
	name = t.newDraft()
	file, err := store.Create(ctx, t.dir()+name)
	if err != nil {
		return "", err
	}
	_, err = file.Write(data)
	return name, errors.Join(err, file.Close())
}

// save writes a file that appears whole or not at all, and only while the run has the prefix.
func save[T marker | []move](ctx context.Context, t Target, name string, content T) error {
	data, err := json.Marshal(content)
	if err != nil {
		return err
	}
	draft, err := t.write(ctx, append(data, '\n'))
	if err != nil {
		return err
	}
	// A run that claims the prefix after this check will find the draft, and remove it.
	if err := t.checkClaim(ctx); err != nil {
		return err
	}
	return store.Rename(ctx, t.dir()+draft, t.dir()+name)
}

var errDamaged = errors.New("the file is damaged")

// load reads what save wrote. The content is zero if there is no such file.
func load[T marker | []move](ctx context.Context, t Target, name string) (content T, err error) {
	if found, err := t.exists(ctx, name); !found || err != nil {
		return content, err
	}
	err = store.Read(ctx, t.dir()+name, func(r io.Reader) error {
		data, err := io.ReadAll(r)
		if err == nil && json.Unmarshal(data, &content) != nil {
			return errDamaged
		}
		return err
	})
	return content, err
}
