package format

import (
	"errors"
	"math/bits"
)

// File is a dictionary's sections. One that the file lacks is empty.
type File struct {
	Header
	Minor    int
	Checksum uint32 // of the header, which holds the checksums of all sections
	Size     int64
	Sections []Section

	Alphabet Alphabet
	Units    Units  // by slot: base, check and whether a word ends
	IDs      Packed // by slot, if Wide: the least ID at or below the state
	Ends     Packed // by ID: the slot where the word ends

	Fail   Packed // by slot: the longest proper suffix that is a state
	Output Packed // by slot: the longest proper suffix that is a word, or 0
	Depth  Packed // by slot: symbols from the root
	Filter Filter
	Table  Table

	Weights   Weights
	Values    Strings // by ID: the values, each after its length as a uvarint
	Spellings Strings // by ID: the word as first seen, if folding changed it

	data    []byte
	start   *[4]byte // the header checksum
	end     *[trailerSize]byte
	trailer uint64
}

// Plan says how large each section of a new file is.
type Plan struct {
	Header
	Pages         []uint16 // which runs of 256 characters have symbols, ascending, 0 first
	Scan          bool     // whether it has Fail, Output and Depth
	Filter        FilterShape
	Table         bool
	Weights       bool
	ValueBytes    int64
	SpellingBytes int64
	// Extra holds the finished sections of versions after 1.0, by name.
	Extra map[string][]byte
}

// shape is what, beside the header, decides the size of every section.
type shape struct {
	pageIndex, pages     uint64
	scan, table, weights bool
	filter               FilterShape
	values, spellings    uint64
}

func width(most uint64) uint { return uint(max(1, bits.Len64(most))) }

func (h *Header) slotWidth() uint  { return width(uint64(h.Slots - 1)) }
func (h *Header) idWidth() uint    { return width(uint64(h.Words)) }
func (h *Header) depthWidth() uint { return width(uint64(h.MaxDepth)) }

// sizes is the one rule for section sizes: writers follow it, readers check it.
func (h *Header) sizes(s shape) (size [kindLetters]uint64) {
	if !h.hasArray() {
		return size
	}
	slots, words := uint64(h.Slots), uint64(h.Words)
	size[kindPages] = 2 * s.pageIndex
	size[kindSymbols] = 4 * pageLen * s.pages
	size[kindChars] = 4 * (uint64(h.Symbols) + 1)
	size[kindUnits] = 8 * slots
	size[kindWords] = packedSize(words, h.slotWidth())
	if h.Wide {
		size[kindIDs] = packedSize(slots, h.idWidth())
	}
	if s.scan {
		size[kindFail] = packedSize(slots, h.slotWidth())
		size[kindOutput] = size[kindFail]
		size[kindDepth] = packedSize(slots, h.depthWidth())
		if s.filter.valid(h) {
			size[kindFilter] = filterHead + 1<<s.filter.Bits
		}
		if s.table && h.Slots <= TableOutput {
			size[kindTable] = 2 * slots << tableShift(h)
		}
	}
	if s.weights && words > 0 {
		size[kindWeights] = 8 * words
		size[kindBest] = packedSize(words, h.idWidth())
	}
	if s.values > 0 {
		size[kindValueEnds], size[kindValues] = packedSize(words, width(s.values)), s.values
	}
	if s.spellings > 0 {
		size[kindSpellingEnds], size[kindSpellings] = packedSize(words, width(s.spellings)), s.spellings
	}
	return size
}

func (p *Plan) layout() (sections []Section, size int64) {
	s := shape{
		pageIndex: 1, pages: uint64(len(p.Pages)) + 1, scan: p.Scan, table: p.Table, weights: p.Weights,
		filter: p.Filter, values: uint64(p.ValueBytes), spellings: uint64(p.SpellingBytes),
	}
	for _, page := range p.Pages {
		s.pageIndex = max(s.pageIndex, uint64(page)+1)
	}
	sizes := p.sizes(s)
	for k, name := range sectionNames {
		size := uint64(len(p.Extra[name]))
		if k < len(sizes) {
			size = sizes[k]
		}
		if size > 0 {
			sections = append(sections, Section{Size: int64(size), kind: kind(k)})
		}
	}
	next := align(uint64(atTable + len(sections)*rowSize))
	for i := range sections {
		sections[i].Offset = int64(next)
		next = align(next + uint64(sections[i].Size))
	}
	return sections, int64(next + trailerSize)
}

// Size returns the size of the planned file.
func (p *Plan) Size() int64 {
	_, size := p.layout()
	return size
}

// Create lays the planned file out in data, which must be [Plan.Size] zero
// bytes. The caller fills the sections and then calls [Seal].
func (p *Plan) Create(data []byte) (*File, error) {
	sections, size := p.layout()
	if int64(len(data)) != size {
		return nil, errors.New("format: the buffer is not of the planned size")
	}
	p.write(data, p.minor())
	writeTable(data, sections)
	for _, s := range sections {
		switch body := data[s.Offset:]; s.kind {
		case kindPages:
			for i, page := range p.Pages {
				le.PutUint16(body[2*int(page):], uint16(i+1))
			}
		case kindFilter:
			p.Filter.write(body)
		default:
			copy(body, p.Extra[sectionNames[s.kind]])
		}
	}
	return view(data)
}

// Parse checks the header, the section table and the trailer, in constant time.
// The File refers to data.
func Parse(data []byte) (*File, error) {
	size, err := DeclaredSize(data)
	switch have := uint64(len(data)); {
	case err != nil:
		return nil, err
	case have < size:
		return nil, corrupt("cut short: %d of %d bytes; copy or compile it again", have, size)
	case have > size:
		return nil, corrupt("more follows its end at %d bytes; copy or compile it again", size)
	}
	f, err := view(data)
	if err != nil {
		return nil, err
	}
	if !f.Intact() {
		return nil, errTrailer
	}
	return f, nil
}

func view(data []byte) (f *File, err error) {
	f = &File{Minor: int(le.Uint16(data[atMinor:])), Checksum: le.Uint32(data[atChecksum:]), Size: int64(len(data)), data: data}
	if err := f.read(data); err != nil {
		return nil, err
	}
	if f.Sections, err = readTable(data); err != nil {
		return nil, err
	}
	f.start = (*[4]byte)(data[atChecksum:])
	f.end, f.trailer = (*[trailerSize]byte)(data[len(data)-trailerSize:]), trailer(f.Checksum)

	var body [kinds][]byte
	for _, s := range f.Sections {
		if s.kind < kinds {
			body[s.kind] = data[s.Offset : s.Offset+s.Size : s.Offset+s.Size]
		}
	}
	size := func(k kind) uint64 { return uint64(len(body[k])) }
	s := shape{
		pageIndex: min(max(size(kindPages)/2, 1), maxPages), pages: min(max(size(kindSymbols)/(4*pageLen), 2), maxPages+1),
		scan: size(kindFail) > 0, table: size(kindTable) > 0, weights: size(kindWeights) > 0,
		filter: readFilterShape(body[kindFilter]), values: size(kindValues), spellings: size(kindSpellings),
	}
	for k, want := range f.sizes(s) {
		if size(kind(k)) != want {
			return nil, corrupt("section %s: %d bytes, not %d", sectionNames[k], size(kind(k)), want)
		}
	}

	if !f.hasArray() {
		return f, nil
	}
	f.Alphabet = Alphabet{Pages: cells[[2]byte](body[kindPages]), Symbols: cells[[4]byte](body[kindSymbols]), Chars: cells[[4]byte](body[kindChars])}
	f.Units = newUnits(body[kindUnits], f.Wide)
	f.IDs = Packed{body[kindIDs], f.idWidth()}
	f.Ends = Packed{body[kindWords], f.slotWidth()}
	f.Fail = Packed{body[kindFail], f.slotWidth()}
	f.Output = Packed{body[kindOutput], f.slotWidth()}
	f.Depth = Packed{body[kindDepth], f.depthWidth()}
	if size(kindFilter) > 0 {
		f.Filter = Filter{s.filter, body[kindFilter][filterHead:]}
	}
	f.Table = Table{Cells: cells[[2]byte](body[kindTable]), Shift: tableShift(&f.Header)}
	f.Weights = Weights{cells[[8]byte](body[kindWeights]), Packed{body[kindBest], f.idWidth()}}
	f.Values = Strings{Packed{body[kindValueEnds], width(s.values)}, body[kindValues]}
	f.Spellings = Strings{Packed{body[kindSpellingEnds], width(s.spellings)}, body[kindSpellings]}
	return f, nil
}
