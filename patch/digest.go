package patch

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"

	"github.com/datdict/datdict/internal/content/entries"
	"github.com/datdict/datdict/internal/trie/keys"
	"github.com/datdict/datdict/loader"
)

// Digest returns a SHA-256, in hexadecimal, of a dictionary's entries, their conditions, its
// kind of key and its folding. It is the same for every layout, compression, release and
// machine, and leaves out the metadata.
func Digest(d *loader.Dict) (string, error) {
	r, err := entries.Open(d)
	if err != nil {
		return "", err
	}
	return digestOf(r)
}

// digestOf reads all entries, and rewinds.
func digestOf(r *entries.Reader) (string, error) {
	defer r.Rewind()
	d := newDigester(r.Matching)
	for {
		e, err := r.Next()
		if err != nil {
			return "", err
		}
		if e == nil {
			return d.sum(), nil
		}
		d.add(e)
	}
}

// kindNames are part of the digest, so they never change.
var kindNames = map[keys.Kind]string{keys.Text: "words", keys.Bytes: "binary", keys.Domain: "domain", keys.IP: "ip"}

// digestChunk is how much is hashed at once: a call for each entry would cost more than
// its hashing.
const digestChunk = 16 << 10

// digester hashes entries, which come in ID order.
type digester struct {
	hash    hash.Hash
	pending []byte
}

func newDigester(m entries.Matching) *digester {
	var folds uint64
	for bit, on := range []bool{m.Case, m.Width, m.Unicode, m.Accents, m.Space, m.Punct, m.IgnoreSpace, m.IgnorePunct, m.IgnoreSymbol, m.IgnoreDigit} {
		if on {
			folds |= 1 << bit
		}
	}
	head := appendString([]byte("datdict digest 1\n"), []byte(kindNames[m.Kind]))
	head = appendString(binary.AppendUvarint(head, folds), []byte(m.IgnoreChars))
	return &digester{sha256.New(), appendString(head, []byte(m.Map))}
}

func appendString(dst, s []byte) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(s))), s...)
}

func (d *digester) add(e *entries.Entry) {
	data := binary.AppendVarint(append(appendString(d.pending, e.Word), byte(e.Condition)), e.Weight)
	for _, value := range e.Values {
		data = appendString(data, value)
	}
	if d.pending = append(data, 0); len(d.pending) >= digestChunk {
		d.flush()
	}
}

func (d *digester) flush() {
	d.hash.Write(d.pending)
	d.pending = d.pending[:0]
}

func (d *digester) sum() string {
	d.flush()
	return hex.EncodeToString(d.hash.Sum(nil))
}
