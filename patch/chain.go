package patch

import (
	"context"
	"encoding/binary"

	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/fold"
	"github.com/datdict/datdict/internal/trie/keys"
)

// chain holds the changes of some patches, in whatever order they were written, for one
// pass over the dictionary. Their keys are sorted, and their lines wait in a log.
type chain struct {
	ctx     context.Context
	folder  *fold.Folder
	memory  int64
	sorter  *extsort.Sorter
	log     *scratch.Buffer // for each change a logHead, and then its line
	patches []*header
	traits  traits // after the patches so far
}

// header is what a patch says beside its changes.
type header struct {
	name     string
	from, to string // digests, if it gives them

	wildcards, exactCapitals bool // they decide the condition of a word that it adds without one
}

// A change's tag in the sort is firstTag plus its place in the log, so that the changes to one
// entry come in the order read. There it follows its patch's index, its line's number and its length.
const (
	firstTag = extsort.Plain + 1
	logHead  = 3 * 8
)

// logged is a change, and where it was read.
type logged struct {
	patch  int
	number uint64
	line   string
}

func (c *chain) at(tag uint64) logged {
	data, le := c.log.Bytes[tag-firstTag:], binary.LittleEndian
	return logged{int(le.Uint64(data)), le.Uint64(data[8:]), string(data[logHead:][:le.Uint64(data[16:])])}
}

func (c *chain) add(l logged, keys [][]byte) error {
	tag := firstTag + uint64(len(c.log.Bytes))
	var record []byte
	for _, n := range []uint64{uint64(l.patch), l.number, uint64(len(l.line))} {
		record = binary.LittleEndian.AppendUint64(record, n)
	}
	err := c.log.Append(append(record, l.line...))
	for _, key := range keys {
		if err == nil {
			err = c.sorter.Add(c.ctx, key, tag)
		}
	}
	return err
}

func (c *chain) holdsRules() bool { return c.folder.Kind == keys.Domain || c.folder.Kind == keys.IP }
