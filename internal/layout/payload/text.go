package payload

import (
	"bytes"
	"math"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/internal/trie/pack"
)

const (
	// blockSize trades the time to unpack one value against the file's size. The format fixes it.
	blockSize = 4096
	// maxPrimer is the largest zstd dictionary.
	maxPrimer = 64 << 10
	// cachedBlocks lets a reader list words in order, or return to a few common
	// values, without unpacking again.
	cachedBlocks = 32
)

// text is bytes that can be read from any offset. They are stored as they are, or
// as blocks that zstd packed one by one.
type text struct {
	size      uint64
	blockEnds pack.Numbers // in data; none if data is the text
	primer    []byte
	data      []byte

	// unpackers is an object of its own, because the runtime keeps pools alive.
	unpackers *sync.Pool
}

func (t *text) read(parts *pack.Parts) (sound bool) {
	size := parts.Checked(1)
	t.size, t.blockEnds, t.primer, t.data = size.At(0), parts.Numbers(math.MaxInt32), parts.Bytes(), parts.Bytes()
	if size.Len != 1 {
		return false
	}
	if t.blockEnds.Len == 0 {
		return t.size == uint64(len(t.data))
	}
	t.unpackers = new(sync.Pool)
	return len(t.primer) <= maxPrimer && (t.size-1)/blockSize+1 == t.blockEnds.Len
}

// unpacker holds one goroutine's decoder and its last blocks.
type unpacker struct {
	decoder *zstd.Decoder
	packed  []byte               // a copy, since the file may change under the decoder
	numbers [cachedBlocks]uint64 // one more than each block's; 0 for none
	blocks  [cachedBlocks][]byte
}

func (t *text) newUnpacker() *unpacker {
	options := []zstd.DOption{zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxWindow(1 << 20)}
	if len(t.primer) > 0 {
		options = append(options, zstd.WithDecoderDictRaw(0, bytes.Clone(t.primer)))
	}
	decoder, err := zstd.NewReader(nil, options...)
	if err != nil {
		return nil
	}
	return &unpacker{decoder: decoder}
}

// block returns a block of the text, or nothing if it is damaged.
func (u *unpacker) block(t *text, number uint64) []byte {
	slot := number % cachedBlocks
	if u.numbers[slot] == number+1 {
		return u.blocks[slot]
	}
	start, end := t.blockEnds.Span(number)
	size := min(blockSize, t.size-number*blockSize)
	if start >= end || end > uint64(len(t.data)) || end-start > size {
		return nil
	}
	if end-start == size { // zstd could not shrink it
		return t.data[start:end]
	}
	if u.numbers[slot] = 0; u.blocks[slot] == nil {
		u.blocks[slot] = make([]byte, 0, blockSize+64) // the decoder is faster with room to overshoot
	}
	u.packed = append(u.packed[:0], t.data[start:end]...)
	block, err := u.decoder.DecodeAll(u.packed, u.blocks[slot][:0])
	if err != nil || uint64(len(block)) != size {
		return nil
	}
	u.numbers[slot], u.blocks[slot] = number+1, block
	return block
}

// reader reads a text from an offset on. After any trouble it is damaged, and
// reads nothing.
type reader struct {
	text     *text
	at       uint64
	damaged  bool
	unpacker *unpacker
}

func (t *text) reader(at uint64) reader { return reader{text: t, at: at} }

func (r *reader) release() {
	if r.unpacker != nil {
		r.text.unpackers.Put(r.unpacker)
	}
}

// next reads at least one byte, and at most so many.
func (r *reader) next(most uint64) (piece []byte) {
	switch t := r.text; {
	case r.damaged || r.at >= t.size:
	case t.unpackers == nil:
		piece = t.data[r.at:]
	default:
		if r.unpacker == nil {
			if r.unpacker, _ = t.unpackers.Get().(*unpacker); r.unpacker == nil {
				r.unpacker = t.newUnpacker()
			}
		}
		if r.unpacker != nil {
			piece = r.unpacker.block(t, r.at/blockSize)
			piece = piece[min(r.at%blockSize, uint64(len(piece))):]
		}
	}
	piece = piece[:min(most, uint64(len(piece)))]
	r.at, r.damaged = r.at+uint64(len(piece)), len(piece) == 0
	return piece
}

// length reads the length before a string, which is not 0 and fits the text.
func (r *reader) length() (size uint64) {
	for shift := 0; shift < 63; shift += 7 {
		piece := r.next(1)
		if r.damaged {
			break
		}
		if size |= uint64(piece[0]&0x7F) << shift; piece[0] < 0x80 {
			r.damaged = size == 0 || size > r.text.size-r.at
			return size
		}
	}
	r.damaged = true
	return 0
}

// skip moves on without unpacking; pass checks each block on the way.
func (r *reader) skip(size uint64) { r.at += size }

func (r *reader) pass(size uint64) {
	for size > 0 && !r.damaged {
		size -= uint64(len(r.next(size)))
	}
}

func (r *reader) append(dst []byte, size uint64) []byte {
	for size > 0 && !r.damaged {
		piece := r.next(size)
		dst, size = append(dst, piece...), size-uint64(len(piece))
	}
	return dst
}
