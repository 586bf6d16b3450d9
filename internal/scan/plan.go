package scan

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Plan is what all scans of one dictionary share. It does not change while they run.
type Plan struct {
	Tuning

	blocklist       *blocklist.Set // nil for words
	trie            *layout.Trie
	payload         *payload.Payload
	file            *format.File
	array           *darray.Array
	symbols, byLine *symbols.Table
	expansion       *expansion  // nil unless a compact trie may be expanded
	lazy            *lazyFilter // nil unless a byte filter may suit

	words *lazy[firstWords]

	shared    edges   // what all words need
	judges    [2]bool // see Judges
	oddStarts uint64  // all ones if some word may start with ASCII that is no letter, digit or underscore

	shortest     int  // no match has fewer bytes
	inPlace      bool // there are no fail links
	plain        bool // a double array that scans, and has words
	denseFolding bool // common characters, such as spaces, are dropped or merged
	hasAssembly  bool // for looking up a word
}

// Init chooses how to scan a trie on this machine. Given a blocklist, scans look for the
// names or addresses that its rules cover instead.
func (p *Plan) Init(t *layout.Trie, load *payload.Payload, set *blocklist.Set) {
	f := t.File
	*p = Plan{
		Tuning: tuned, blocklist: set, trie: t, payload: load, file: f, array: &t.Array, symbols: &t.Symbols, byLine: t.Symbols.ByLine(),
		inPlace: !f.Fail.Present(), hasAssembly: t.Array.Assembly,
	}
	p.Kernel, p.ExpandAfter = Kernels[0], int64(f.States)/2+maxSteps
	p.SymbolFilter, p.Threaded = len(f.Filter.Cells) > 0, len(f.Table.Cells) > 0 && f.MaxDepth <= maxLayers
	p.plain = !p.inPlace && f.Words > 0
	if p.Bytes = p.plain && bytefilter.MaySuit(f); p.Bytes {
		p.shortest = max(1, int(f.MinDepth)*bit(!f.FoldRules)) // the tables may make many symbols of one character
		p.lazy, p.BytesAfter = new(lazyFilter), bytesPerWord*(int64(f.Words)-freeWords)
	}
	if folding := t.Symbols.Folding; folding != nil {
		p.denseFolding = folding.Space != symbols.Outside || slices.Contains(t.Symbols.ASCII[:], symbols.Dropped)
	}
	some, every := load.Conditions()
	p.shared = edgesOf(every)
	p.judges = [2]bool{some&^p.shared.condition() != 0, some&^bothEdges.condition() != 0}
	if p.words = new(lazy[firstWords]); p.plain {
		p.initWords()
	}
}

// initWords prepares for scans of whole words, from the root's children alone.
func (p *Plan) initWords() {
	last := uint32(0) // the first ID under the last ASCII that starts a word, since IDs are in byte order
	for b, symbol := range p.symbols.Direct[:utf8.RuneSelf] {
		if child := p.file.Units.Child(format.Root, symbol); symbol != 0 && child != 0 {
			if last = max(last, p.array.ID(child)); strings.IndexByte(boundary.JoiningASCII, byte(b)) < 0 {
				p.oddStarts = math.MaxUint64
			}
		}
	}
	mostlyASCII := last >= p.file.Words/4*3
	// The byte filter is faster on a few words, and on long ones.
	p.FirstWords, p.FirstWordsAfter = mostlyASCII && p.file.Words > fewWords && (!p.Bytes || p.file.MinDepth < keySize), bytesPerVisit*int64(min(p.file.States, maxVisits))
}

// Engine returns the name of the engine that the file itself favours.
func (p *Plan) Engine() string {
	switch {
	case p.blocklist != nil:
		return "rules"
	case p.trie.Compact != nil:
		return "in-place"
	case p.inPlace:
		return "none"
	case p.SymbolFilter:
		return "filter"
	case p.Threaded:
		return "threaded"
	}
	return "wavefront"
}

// Parts reports whether no match can hold a byte, which is a control character. It then parts two
// texts as their ends do.
func (p *Plan) Parts(c byte) bool { return p.blocklist != nil || p.symbols.Direct[c] == 0 }

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
