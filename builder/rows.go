package builder

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/internal/memory/scratch"
)

// Only folded words go through the sort. Each carries a tag, by which equal
// words are ordered: exclusions, then bare or kept words, then rows in the order added.
const (
	tagExcluded = 0
	tagKept     = extsort.Plain // only under Options.Only
	tagFirstRow = 2             // plus the row's offset in the log
)

// rowLog keeps what an entry holds beside its folded word. A row is a byte that
// holds the condition above a bit that tells whether a varint weight follows, then the
// spelling (empty if folding left it alone), then the values, then an empty string. Each
// string follows its length.
type rowLog struct {
	buffer *scratch.Buffer
	row    []byte
}

func appendString(dst []byte, s string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(s))), s...)
}

// cutString splits off the string that starts data: with its length, and without.
func cutString(data []byte) (framed, content, rest []byte) {
	size, n := binary.Uvarint(data)
	end := n + int(size)
	return data[:end], data[n:end], data[end:]
}

// add logs an entry whose word folds to key, and returns its tag.
func (l *rowLog) add(e *Entry, key []byte) (uint64, error) {
	row := append(l.row[:0], byte(e.Condition)<<1)
	if e.HasWeight {
		row[0] |= 1
		row = binary.AppendVarint(row, e.Weight)
	}
	if e.Word == string(key) {
		row = appendString(row, "")
	} else {
		row = appendString(row, e.Word)
	}
	for _, value := range e.Values {
		if value != "" {
			row = appendString(row, value)
		}
	}
	l.row = appendString(row, "")
	tag := tagFirstRow + uint64(len(l.buffer.Bytes))
	return tag, l.buffer.Append(l.row)
}

type row struct {
	weight    int64
	hasWeight bool
	condition format.Condition
	spelling  []byte
	values    []byte // strings, up to an empty one
}

func (l *rowLog) at(tag uint64) (r row) {
	data := l.buffer.Bytes[tag-tagFirstRow:]
	r.hasWeight, r.condition, data = data[0]&1 != 0, format.Condition(data[0]>>1), data[1:]
	if r.hasWeight {
		var n int
		r.weight, n = binary.Varint(data)
		data = data[n:]
	}
	_, r.spelling, r.values = cutString(data)
	return r
}
