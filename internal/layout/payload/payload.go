// Package payload reads what a file keeps by ID: weights, values, spellings and conditions.
// The first three are plain arrays beside a double array, and packed beside every other layout.
package payload

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// The packed sections.
const (
	weightsSection   = "packed-weights"
	valuesSection    = "packed-values"
	spellingsSection = "packed-spellings"
)

// Payload is a file's weights, values, spellings and conditions. Its methods take IDs in range.
type Payload struct {
	HasWeights, HasValues, HasSpellings, HasConditions bool

	file *format.File
	// Each of these is nil unless it is packed.
	weights           *weights
	values, spellings *strings

	some, every Condition // the OR and the AND of all words' conditions
	conditions  []byte    // empty if all words have the same
}

// Init reads f, in constant time.
func (p *Payload) Init(f *format.File) (err error) {
	*p = Payload{file: f, HasWeights: f.Weights.Present(), HasValues: len(f.Values.Bytes) > 0, HasSpellings: len(f.Spellings.Bytes) > 0}
	if err := p.readConditions(); err != nil || f.Slots > 0 {
		return err
	}
	if section := f.Section(weightsSection); section != nil {
		parts := pack.ReadParts(section)
		p.weights = &weights{parts.Numbers(uint64(f.Words)), parts.Bits()}
		if !parts.Sound() || p.weights.numbers.Len != uint64(f.Words) || uint64(len(p.weights.winners)) != (uint64(f.Words)+7)/8+8 {
			return trie.Misshapen(weightsSection)
		}
	}
	if p.values, err = readStrings(f, valuesSection); err != nil {
		return err
	}
	if p.spellings, err = readStrings(f, spellingsSection); err != nil {
		return err
	}
	p.HasWeights = p.weights != nil
	p.HasValues = p.values != nil
	p.HasSpellings = p.spellings != nil
	return nil
}

// Squeezed reports whether the values are in packed blocks: see [Writer.Squeeze].
func (p *Payload) Squeezed() bool { return p.values != nil && p.values.text.blockEnds.Len > 0 }

// Weight returns a word's weight.
func (p *Payload) Weight(id uint32) int64 {
	if p.weights != nil {
		return p.weights.at(id)
	}
	return p.file.Weights.At(id)
}

// Best returns the ID that won a node of the weights' tournament, and its weight:
// see [format.Weights].
func (p *Payload) Best(node uint32) (id uint32, weight int64) {
	if p.weights != nil {
		id = p.weights.best(node)
		return id, p.weights.at(id)
	}
	id = p.file.Weights.Best(node)
	return id, p.file.Weights.At(id)
}

// AppendSpelling appends a word as it was first written, or nothing if that is its
// folded form.
func (p *Payload) AppendSpelling(dst []byte, id uint32) (_ []byte, err error) {
	if p.spellings != nil {
		dst, _, err = p.spellings.append(dst, id, 0)
		return dst, err
	}
	spelling, ok := p.file.Spellings.At(id)
	if !ok {
		return dst, trie.ErrStructure
	}
	return append(dst, spelling...), nil
}

// AppendValue appends the value of a word that lies at a place, 0 for the first,
// or nothing if it has none. It returns the place of the next, or 0 after the last.
func (p *Payload) AppendValue(dst []byte, id uint32, at int) (_ []byte, next int, err error) {
	if p.values != nil {
		return p.values.append(dst, id, at)
	}
	values, ok := p.file.Values.At(id)
	if ok && len(values) == 0 {
		return dst, 0, nil
	}
	values = values[min(at, len(values)):]
	size, n := binary.Uvarint(values)
	if n <= 0 || size == 0 || size > uint64(len(values)-n) {
		return dst, 0, trie.ErrStructure
	}
	end := n + int(size)
	if end < len(values) {
		next = at + end
	}
	return append(dst, values[n:end]...), next, nil
}
