package payload

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/maphash"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// Column holds some bytes for each word, as the builder gathers them.
type Column struct {
	Bytes []byte
	Ends  []uint64 // by ID; 0, or past the end, for a word with none
}

// Writer packs a payload.
type Writer struct {
	Words     uint32
	Weights   []int64 // by ID; words past its end weigh 0
	Values    Column  // each value after its length
	Spellings Column
	// Squeeze trades microseconds for each value that is read against its size.
	Squeeze bool

	Pool   *scratch.Pool
	Report trie.Report
}

// AddTo adds the packed sections to those of a plan.
func (w *Writer) AddTo(sections map[string][]byte) (err error) {
	if len(w.Weights) > 0 {
		sections[weightsSection], err = packWeights(w.Pool, w.Words, w.Weights)
	}
	if err == nil && len(w.Values.Bytes) > 0 {
		sections[valuesSection], err = w.packStrings(w.Values, func(part []byte) (first, rest []byte) {
			size, n := binary.Uvarint(part)
			return part[n : n+int(size)], part[n+int(size):]
		})
	}
	if err == nil && len(w.Spellings.Bytes) > 0 {
		sections[spellingsSection], err = w.packStrings(w.Spellings, func(part []byte) (first, rest []byte) { return part, nil })
	}
	return err
}

// packStrings returns the section for a column, whose parts cut takes apart.
func (w *Writer) packStrings(c Column, cut func(part []byte) (first, rest []byte)) ([]byte, error) {
	set := stringSet{text: w.Pool.New(), starts: w.Pool.New(), index: scratch.NewIndex(w.Pool), seed: maphash.MakeSeed()}
	endBuffer, refBuffer := w.Pool.New(), w.Pool.New()
	ends, err := scratch.Lengthen[uint32](endBuffer, int64(w.Words))
	if err != nil {
		return nil, err
	}
	count, several, at := uint32(0), false, uint64(0)
	for id := range int(w.Words) {
		if id%trie.ReportEvery == 0 {
			if err := w.Report("packing", int64(id), int64(w.Words)); err != nil {
				return nil, err
			}
		}
		var part, s []byte
		if id < len(c.Ends) && c.Ends[id] > at {
			part, at = c.Bytes[at:c.Ends[id]], c.Ends[id]
		}
		for ; len(part) > 0; count++ {
			if count == math.MaxInt32 {
				return nil, errors.New("the dictionary has more values than a file can number; split the wordlist")
			}
			if count%trie.ReportEvery == trie.ReportEvery-1 { // one word may have millions
				if err := w.Report("packing", int64(id), int64(w.Words)); err != nil {
					return nil, err
				}
			}
			s, part = cut(part)
			several = several || len(part) > 0
			ref, err := set.add(s)
			if err = errors.Join(err, scratch.Push(refBuffer, ref)); err != nil {
				return nil, err
			}
		}
		ends[id] = count
	}

	out, refs, starts := pack.NewWriter(w.Pool), scratch.View[uint32](refBuffer), scratch.View[uint64](set.starts)
	if several {
		pack.List(out, ends)
		out.BytesPart(nil)
		pack.List(out, refs)
	} else {
		for id := len(ends) - 1; id >= 0; id-- { // each word's ref takes the place of its end
			if ends[id] == 0 || id > 0 && ends[id] == ends[id-1] {
				ends[id] = 0
			} else {
				ends[id] = refs[ends[id]-1]
			}
		}
		packSingles(out, ends)
	}
	out.Numbers((len(starts)+startEvery-1)/startEvery, func(i int) uint64 { return starts[i*startEvery] })
	out.Fail(errors.Join(endBuffer.Free(), refBuffer.Free(), set.starts.Free(), set.index.Free()))
	out.Fail(w.packText(out, set.text.Bytes))
	out.Fail(set.text.Free())
	return out.Bytes()
}

// packSingles writes the first three parts where no word has several strings. Neighbouring
// networks often have the same, and then each run of them gets one ref.
func packSingles(out *pack.Writer, refs []uint32) {
	pack.List(out, refs[:0])
	starts := func(id int) bool { return id == 0 || refs[id] != refs[id-1] }
	runs := 0
	for id := range refs {
		if starts(id) {
			runs++
		}
	}
	// A run costs two bits for each word, and saves a ref for each but its first.
	if uint64(len(refs)-runs)*pack.Width(uint64(slices.Max(refs))) < 4*uint64(len(refs)) {
		out.BytesPart(nil)
		pack.List(out, refs)
		return
	}
	out.Part(func() {
		for first, before := 0, uint64(0); first < len(refs); first += 32 {
			row := before << 32
			for id := first; id < min(first+32, len(refs)); id++ {
				if starts(id) {
					row, before = row|1<<(id-first), before+1
				}
			}
			out.Append(binary.LittleEndian.AppendUint64(nil, row))
		}
	})
	pack.List(out, slices.Compact(refs))
}

// stringSet numbers distinct strings from 1, as they first come.
type stringSet struct {
	text, starts *scratch.Buffer
	index        *scratch.Index
	seed         maphash.Seed
	framed       []byte
}

func (s *stringSet) add(content []byte) (uint32, error) {
	s.framed = append(binary.AppendUvarint(s.framed[:0], uint64(len(content))), content...)
	starts, hash := scratch.View[uint64](s.starts), uint32(maphash.Bytes(s.seed, content))
	for ref := range s.index.Find(hash) {
		if bytes.HasPrefix(s.text.Bytes[starts[ref-1]:], s.framed) {
			return ref, nil
		}
	}
	ref := uint32(len(starts) + 1)
	return ref, errors.Join(scratch.Push(s.starts, uint64(len(s.text.Bytes))), s.text.Append(s.framed), s.index.Add(hash, ref))
}

// packText writes a text's four parts.
func (w *Writer) packText(out *pack.Writer, text []byte) error {
	pack.List(out, []uint64{uint64(len(text))})
	ends, data := w.Pool.New(), w.Pool.New()
	var primer []byte
	// A few blocks are not worth a decoder, nor is a saving of under a quarter.
	if w.Squeeze && len(text) > 4*blockSize {
		primer = sample(text)
		if err := w.packBlocks(text, primer, ends, data); err != nil {
			return err
		}
	}
	if size := len(primer) + len(data.Bytes); size == 0 || size > len(text)/4*3 {
		pack.List(out, []uint64{})
		out.BytesPart(nil)
		out.BytesPart(text)
	} else {
		pack.List(out, scratch.View[uint64](ends))
		out.BytesPart(primer)
		out.BytesPart(data.Bytes)
	}
	return errors.Join(ends.Free(), data.Free())
}

// sample returns evenly spaced pieces of a text, which give each block what the
// blocks have in common.
func sample(text []byte) (primer []byte) {
	const piece = 256
	pieces := min(len(text)/64, maxPrimer) / piece
	for i := range pieces {
		primer = append(primer, text[len(text)/pieces*i:][:piece]...)
	}
	return primer
}

func (w *Writer) packBlocks(text, primer []byte, ends, data *scratch.Buffer) error {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBetterCompression), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(2*maxPrimer), zstd.WithEncoderDictRaw(0, primer))
	if err != nil {
		return err
	}
	var packed []byte
	for at := 0; at < len(text); at += blockSize {
		block := text[at:min(len(text), at+blockSize)]
		if packed = encoder.EncodeAll(block, packed[:0]); len(packed) < len(block) {
			block = packed
		}
		if err := errors.Join(w.Report("squeezing", int64(at), int64(len(text))), data.Append(block), scratch.Push(ends, uint64(len(data.Bytes)))); err != nil {
			return err
		}
	}
	return nil
}
