package format

import "hash/crc32"

// kind numbers a section in the table.
type kind uint32

const (
	kindPages kind = iota + 1
	kindSymbols
	kindChars
	kindUnits
	kindIDs
	kindWords
	kindFail
	kindOutput
	kindDepth
	kindFilter
	kindTable
	kindWeights
	kindBest
	kindValueEnds
	kindValues
	kindSpellingEnds
	kindSpellings

	// From here on, sections describe their own shape.
	kindLetters
	kindAutomaton
	kindPackedWeights
	kindPackedValues
	kindPackedSpellings
	kindFolding
	kindNetworks
	kindNameBuckets
	kindNames

	// These came with version 1.2.
	kindConditions
	kindMetadata
	kinds
)

var sectionNames = [kinds]string{
	"", "pages", "symbols", "chars", "units", "ids", "words", "fail", "output", "depth",
	"filter", "table", "weights", "best", "value-ends", "values", "spelling-ends", "spellings",
	"letters", "automaton", "packed-weights", "packed-values", "packed-spellings", "folding",
	"networks", "name-buckets", "names", "conditions", "metadata",
}

// Section is one row of the section table.
type Section struct {
	Name   string // "unknown" if a later minor version added it
	Offset int64
	Size   int64 // without the padding that follows

	kind kind
}

// readTable checks that the sections tile the file between header and trailer,
// so that no byte escapes a checksum.
func readTable(data []byte) ([]Section, error) {
	count, next := uint64(le.Uint32(data[atSections:])), uint64(le.Uint32(data[atHeaderSize:]))
	if atTable+count*rowSize > next {
		return nil, corrupt("header: the section table does not fit")
	}
	sections := make([]Section, count)
	var last kind
	for i := range sections {
		row := data[atTable+i*rowSize:]
		k, offset, size := kind(le.Uint32(row)), le.Uint64(row[8:]), le.Uint64(row[16:])
		if k <= last || offset != next || size == 0 || size > uint64(len(data)) {
			return nil, corrupt("header: row %d of the section table is out of place", i)
		}
		sections[i] = Section{Name: "unknown", Offset: int64(offset), Size: int64(size), kind: k}
		if k < kinds {
			sections[i].Name = sectionNames[k]
		}
		last, next = k, align(offset+size)
	}
	if next+trailerSize != uint64(len(data)) {
		return nil, corrupt("header: the sections do not fill the file")
	}
	return sections, nil
}

func writeTable(data []byte, sections []Section) {
	le.PutUint32(data[atHeaderSize:], uint32(sections[0].Offset))
	le.PutUint32(data[atSections:], uint32(len(sections)))
	for i, s := range sections {
		row := data[atTable+i*rowSize:]
		le.PutUint32(row, uint32(s.kind))
		le.PutUint64(row[8:], uint64(s.Offset))
		le.PutUint64(row[16:], uint64(s.Size))
	}
}

func (s Section) checksum(data []byte) uint32 {
	return crc32.ChecksumIEEE(data[s.Offset:align(uint64(s.Offset+s.Size))])
}

func sectionChecksum(data []byte, row int) []byte { return data[atTable+row*rowSize+4:] }

// Seal writes the checksums and the trailer of a file whose sections are
// final. It fails if data has no section table that fits it.
func Seal(data []byte) error {
	if len(data) < atTable || le.Uint32(data[atHeaderSize:]) > uint32(min(len(data), MaxHeaderSize)) {
		return errCutHeader
	}
	sections, err := readTable(data)
	if err != nil {
		return err
	}
	for i, s := range sections {
		le.PutUint32(sectionChecksum(data, i), s.checksum(data))
	}
	sum := headerChecksum(data)
	le.PutUint32(data[atChecksum:], sum)
	le.PutUint64(data[len(data)-trailerSize:], trailer(sum))
	return nil
}

func trailer(checksum uint32) uint64 {
	return uint64(checksum) | uint64(le.Uint32([]byte(trailerMark)))<<32
}

// CheckSums compares every byte of the file with its checksums.
func (f *File) CheckSums() error {
	if _, err := DeclaredSize(f.data); err != nil {
		return err
	}
	for i, s := range f.Sections {
		if s.checksum(f.data) != le.Uint32(sectionChecksum(f.data, i)) {
			return corrupt("section %s: wrong checksum; copy or compile it again", s.Name)
		}
	}
	if !f.Intact() {
		return errTrailer
	}
	return nil
}

var errTrailer = corrupt("trailer: it does not match the header; copy or compile it again")

// Intact reports whether the file still starts and ends as it did when it was
// parsed. If a mapped file has been cut, by however little, or another is being
// copied over it, Intact faults or returns false.
func (f *File) Intact() bool {
	return le.Uint64(f.end[:]) == f.trailer && le.Uint32(f.start[:]) == f.Checksum
}

// Section returns the bytes of the section with a name, or none if the file
// lacks it.
func (f *File) Section(name string) []byte {
	for _, s := range f.Sections {
		if s.Name == name {
			return f.data[s.Offset : s.Offset+s.Size : s.Offset+s.Size]
		}
	}
	return nil
}
