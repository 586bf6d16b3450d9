package domain

import (
	"errors"
	"math"
	"strings"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// namesPerBucket trades the size of the file against probes that need a second bucket.
const namesPerBucket = 4

// Writer makes the hash table.
type Writer struct {
	pool            *scratch.Pool
	records, starts *scratch.Buffer
	last            int // where the last record starts
	names, words    uint32
	record          []byte
}

// NewWriter returns a Writer whose buffers belong to pool.
func NewWriter(pool *scratch.Pool) *Writer {
	return &Writer{pool: pool, records: pool.New(), starts: pool.New()}
}

// isStored reports whether a name is as a file holds it.
func isStored(name string) bool { return IsName(name) && strings.ToLower(name) == name }

func depthBit(name string) uint8 { return 1 << min(strings.Count(name, "."), 7) }

func isBelow(name, above string) bool {
	rest, ok := strings.CutSuffix(name, above)
	return ok && strings.HasSuffix(rest, ".")
}

// Add takes the key of the next rule.
func (w *Writer) Add(key []byte) error {
	labels, k := cutKind(key)
	w.record = appendName(le.AppendUint32(append(w.record[:0], byte(len(labels)), 0), w.words), labels)
	name := symbols.String(w.record[recordHead:])
	if w.names == 0 || string(w.records.Bytes[w.last+recordHead:]) != name {
		if w.names > 0 && isBelow(name, symbols.String(w.records.Bytes[w.last+recordHead:])) {
			w.records.Bytes[w.last+1] |= hasBelow
		}
		if w.last = len(w.records.Bytes); uint64(w.last) > math.MaxUint32 {
			return errors.New("the names take more than 4 GiB; compile them with --compact, or split the list")
		}
		if err := w.records.Append(w.record); err != nil {
			return err
		}
		w.names++
	}
	w.records.Bytes[w.last+1] |= 1 << k
	w.words++
	return scratch.Push(w.starts, uint32(w.last))
}

// AddTo completes a plan. The digest is SHA-256, which the loader should not have to link.
func (w *Writer) AddTo(p *format.Plan, digest func([]byte) [32]byte, report trie.Report) (err error) {
	// The seed follows from the names. So their file is always the same, and yet whoever
	// writes a list cannot choose names that crowd one bucket.
	sum := digest(w.records.Bytes)
	t := Table{count: uint64(w.names)/namesPerBucket + 1, records: w.records.Bytes, words: w.words, seed: le.Uint64(sum[:]), depths: new(depths)}
	if t.buckets, err = w.pool.New().Extend(int64(t.count) * bucketSize); err != nil {
		return err
	}
	for at, done := uint64(0), 0; at < uint64(len(t.records)); done++ {
		if done%trie.ReportEvery == 0 {
			if err := report("placing", int64(done), int64(w.names)); err != nil {
				return err
			}
		}
		name, _, _ := t.record(at)
		t.insert(t.hashOf(symbols.String(name)), uint32(at))
		*t.depthsOf(symbols.String(name)) |= depthBit(symbols.String(name))
		at += recordHead + uint64(len(name))
	}
	out := pack.NewWriter(w.pool)
	out.BytesPart(sum[:8])
	out.BytesPart(t.depths[:])
	pack.List(out, scratch.View[uint32](w.starts))
	out.BytesPart(t.records)
	out.Fail(errors.Join(w.records.Free(), w.starts.Free()))
	p.Words, p.Extra[bucketsSection] = w.words, t.buckets
	p.Extra[namesSection], err = out.Bytes()
	return err
}

func (t *Table) insert(hash uint64, record uint32) {
	for i, tag := t.home(hash); ; i = (i + 1) % t.count {
		bucket := t.buckets[i*bucketSize:]
		for slot := range bucketSlots {
			if bucket[slot] == 0 {
				bucket[slot] = tag
				le.PutUint32(bucket[8+4*slot:], record)
				return
			}
		}
		le.PutUint64(bucket, le.Uint64(bucket)|passed(hash))
	}
}
