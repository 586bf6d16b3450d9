package loader

import (
	"maps"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/content/meta"
)

// Info describes a dictionary.
type Info struct {
	Major, Minor int // the format's version

	// Domains and Addresses say that the entries are such rules, not words.
	Domains, Addresses bool

	FoldCase  bool
	FoldWidth bool
	// These are as in the builder's options of the same names.
	FoldUnicode, FoldAccents, FoldSpace, FoldPunct      bool
	FoldMap                                             map[rune]string
	IgnoreSpace, IgnorePunct, IgnoreSymbol, IgnoreDigit bool
	IgnoreChars                                         string

	// Wildcards and ExactCapitals say that the builder had those options, and HasConditions
	// that some word has one: see [Dict.Condition].
	Wildcards, ExactCapitals, HasConditions bool

	// Meta is what the file says about itself. It is nil if there is none, or it is damaged.
	Meta map[string]string

	Binary     bool // words are raw bytes, not UTF-8
	Compact    bool // the layout is the succinct one, which has no slots
	NoScan     bool // text queries give ErrNoScan
	HasValues  bool
	HasWeights bool
	Compressed bool // it was unpacked from a zstd stream
	// Mapped says that the file is mapped. If not, it is in memory: it was
	// compressed, a pipe or given as bytes, or mapping it failed with MapError.
	Mapped   bool
	MapError error
	// Multiline says that a match may hold '\n'. If none can, a text that is cut
	// after any '\n' can be scanned piece by piece with the same result.
	Multiline bool

	Words   int
	States  int
	Slots   int
	Symbols int

	Size     int64  // in bytes, unpacked
	Checksum uint32 // of the whole content, unpacked
	Sections []Section

	// Engine and Kernel say how this machine scans it. They are for people to
	// read: a later release may choose otherwise.
	Engine, Kernel string
}

// Section is one part of a dictionary file.
type Section struct {
	Name string
	Size int64 // in bytes
}

// Info describes the dictionary. It works after Close too.
func (d *Dict) Info() Info {
	info := d.info
	info.Sections, info.FoldMap, info.Meta = slices.Clone(info.Sections), d.foldMap.Rows(), maps.Clone(info.Meta)
	return info
}

func (v *view) describe() Info {
	f := v.file
	info := Info{
		Major: format.Major, Minor: f.Minor,
		FoldCase: f.FoldCase, FoldWidth: f.FoldWidth, Binary: f.Binary, Compact: f.Compact, Domains: f.Domains, Addresses: f.Addresses, NoScan: f.Slots > 0 && !f.Fail.Present(),
		HasValues: v.payload.HasValues, HasWeights: v.payload.HasWeights,
		Wildcards: f.Wildcards, ExactCapitals: f.ExactCapitals, HasConditions: v.payload.HasConditions,
		Mapped: v.mapping != nil, Multiline: v.trie.Symbols.Direct['\n'] != 0,
		Words: int(f.Words), States: int(f.States), Slots: int(f.Slots), Symbols: int(f.Symbols),
		Size: f.Size, Checksum: f.Checksum,
		Engine: v.plan.Engine(), Kernel: v.plan.Kernel.Name,
	}
	info.Meta, _ = meta.Read(f) // no query needs it, so its damage is left for Verify to report
	if r := v.trie.Symbols.Folding; r != nil {
		info.FoldUnicode, info.FoldAccents, info.FoldSpace, info.FoldPunct = r.Unicode, r.Accents, r.Settings.Space, r.Punct
		info.IgnoreSpace, info.IgnorePunct, info.IgnoreSymbol, info.IgnoreDigit = r.IgnoreSpace, r.IgnorePunct, r.IgnoreSymbol, r.IgnoreDigit
		info.IgnoreChars = r.IgnoreChars
	}
	for _, s := range f.Sections {
		info.Sections = append(info.Sections, Section{s.Name, s.Size})
	}
	return info
}
