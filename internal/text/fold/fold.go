// Package fold decides which texts a dictionary treats as the same. Only the builder
// uses it: the result goes into the file's alphabet and, where that is not enough,
// into its folding tables.
//
// A text is normalized, if that is asked for. Then each character goes through the
// other folds, the map, and what is ignored. Last, runs of spaces are merged.
package fold

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/normal"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// MaxTarget is the most characters that the map may make of one.
const MaxTarget = 8

// Folder folds words. It is not safe for concurrent use.
type Folder struct {
	*derived

	sources []rune
	units   []normal.Unit
}

// derived is what follows from the options. It does not change once New has returned.
type derived struct {
	Simple
	symbols.Settings

	tables *tables
	finals map[rune][]rune // what a normalized character becomes, if not itself
	// roles holds a reserved symbol for each character that folding changes or ties,
	// with Expands for any that just becomes something else.
	roles trie.CharTable
	// singles holds, for each of those that becomes one character, 1 more than that.
	singles trie.CharTable
}

// recent holds the last few that were derived. A service that compiles a few words for each of its
// customers would otherwise spend most of that time here.
var recent struct {
	all   [4]atomic.Pointer[derived]
	added atomic.Uint32
}

// New derives the tables.
func New(s Simple, settings symbols.Settings) (*Folder, error) {
	for i := range recent.all {
		if d := recent.all[i].Load(); d != nil && d.Simple == s && d.Settings == settings {
			return &Folder{derived: d}, nil
		}
	}
	settings.IgnoreChars = strings.Clone(settings.IgnoreChars) // it outlives the caller's
	f := &Folder{derived: &derived{Simple: s, Settings: settings, tables: new(tables), finals: map[rune][]rune{}}}
	if !f.HasTables() {
		return f, nil
	}
	if s.Kind != keys.Text {
		return nil, errors.New("only words of text can be normalized, mapped or have characters ignored; name the words' encoding, or fold case alone")
	}
	if f.Unicode || f.Accents {
		f.tables = unicodeTables[[2]bool{f.Case, f.Accents}]()
	}
	if f.tables.err != nil {
		return nil, f.tables.err
	}

	f.addFolds()
	ignored := f.ignored()
	if err := f.addMap(); err != nil {
		return nil, err
	}
	f.then(ignored)
	f.assignRoles()
	recent.all[recent.added.Add(1)%uint32(len(recent.all))].Store(f.derived)
	return f, nil
}

// Any reports whether anything is folded.
func (f *Folder) Any() bool { return f.Simple.Any() || f.HasTables() }

// HasTables reports whether an alphabet alone cannot do the folding.
func (f *Folder) HasTables() bool { return f.Settings != symbols.Settings{} }

// typographic lists the forms of each ASCII mark.
var typographic = map[rune]string{'\'': "‘’‚‛‹›′ʼ", '"': "“”„‟«»″〝〞〟", '-': "‐‑‒–—―−﹘"}

func (f *Folder) addFolds() {
	if !f.Unicode && !f.Accents { // they fold case and width themselves
		for from, to := range f.Changed() {
			f.finals[from] = []rune{to}
		}
	}
	if f.Space {
		chars.Each(unicode.White_Space, func(char rune) { f.finals[char] = []rune{' '} })
	}
	for plain, forms := range typographic {
		for _, char := range forms {
			if f.Punct {
				f.finals[char] = []rune{plain}
			}
		}
	}
}

// fold appends what some characters become, by the stages that have been added so far.
func (f *Folder) fold(dst []rune, sources ...rune) []rune {
	f.units = f.tables.normal.Normalize(f.units[:0], sources)
	for _, u := range f.units {
		if final, changes := f.finals[u.Char]; changes {
			dst = append(dst, final...)
		} else {
			dst = append(dst, u.Char)
		}
	}
	return dst
}

// then adds a stage, in which some characters become others or nothing.
func (f *Folder) then(stage map[rune][]rune) {
	for char, final := range f.finals {
		after := []rune{}
		for _, c := range final {
			if to, changes := stage[c]; changes {
				after = append(after, to...)
			} else {
				after = append(after, c)
			}
		}
		f.finals[char] = after
	}
	for char, to := range stage {
		if _, done := f.finals[char]; !done {
			f.finals[char] = to
		}
	}
}

// addMap folds both sides of each row, so that a row holds for all that fold with its
// character. Of rows that meet, the one that folding left alone wins, or else the first.
func (f *Folder) addMap() error {
	rows, stage := f.Map.Rows(), map[rune][]rune{}
	for _, char := range slices.Sorted(maps.Keys(rows)) {
		target := []rune(rows[char])
		from, to := f.fold(nil, char), f.fold(nil, target[:min(len(target), 2*MaxTarget)]...)
		if len(target) == 0 || len(target) > MaxTarget || len(to) > MaxTarget {
			return fmt.Errorf("the fold map turns %q into %.20q; give it 1 to %d characters", char, rows[char], MaxTarget)
		}
		if len(from) == 1 && (from[0] == char || stage[from[0]] == nil) {
			stage[from[0]] = to
		}
	}
	f.then(stage)
	return nil
}

// ignored returns the characters to drop, folded but not mapped.
func (f *Folder) ignored() map[rune][]rune {
	stage := map[rune][]rune{}
	drop := func(char rune) { stage[char] = nil }
	for _, char := range f.IgnoreChars {
		for _, folded := range f.fold(nil, char) {
			drop(folded)
		}
	}
	if f.IgnoreSpace {
		chars.Each(unicode.White_Space, func(char rune) {
			if !strings.ContainsRune("\n\v\f\r\u0085\u2028\u2029", char) {
				drop(char)
			}
		})
	}
	if f.IgnorePunct {
		chars.Each(unicode.P, drop)
	}
	if f.IgnoreDigit {
		chars.Each(unicode.Nd, drop)
	}
	if f.IgnoreSymbol {
		chars.Each(unicode.S, drop)
		chars.Each(chars.EmojiParts, drop)
		chars.Each(chars.Pictographs, func(char rune) {
			if !unicode.IsGraphic(char) { // emoji newer than Go's tables
				drop(char)
			}
		})
	}
	return stage
}

func (f *Folder) assignRoles() {
	var folded []rune
	assign := func(char rune) {
		folded = f.fold(folded[:0], char)
		switch role := f.roles.Cell(char); {
		case len(folded) == 0 && unicode.IsMark(char), len(f.units) > 0 && f.tables.attaches(char):
			*role = symbols.Attaches
		case len(f.units) == 0:
			*role = symbols.Transparent
		case len(folded) == 0:
			*role = symbols.Dropped
		case len(folded) > 1 || folded[0] != char:
			*role = symbols.Expands
		}
		if len(folded) == 1 {
			*f.singles.Cell(char) = uint32(folded[0]) + 1
		}
	}
	for char := range f.tables.decompositions {
		assign(rune(char))
	}
	for char := range f.finals {
		assign(char)
	}
	for char := range f.tables.seconds {
		assign(char)
	}
	for char := rune(0x1100); char < 0x1200; char++ { // jamo
		assign(char)
	}
}

// Append appends the folded form of word to dst, segment by segment as a loader does.
func (f *Folder) Append(dst []byte, word string) []byte {
	if !f.HasTables() {
		return f.Simple.Append(dst, word)
	}
	start := len(dst)
	var room [16]rune
	for word != "" {
		word = word[f.nextSegment(word):]
		folded := f.sources
		if len(folded) > 1 || f.roles.At(folded[0]) != 0 {
			folded = f.fold(room[:0], f.sources...)
		}
		for _, char := range folded {
			if !f.Space || char != ' ' || len(dst) == start || dst[len(dst)-1] != ' ' {
				dst = utf8.AppendRune(dst, char)
			}
		}
	}
	return dst
}

// nextSegment is [symbols.Table.Measure], and leaves the characters in f.sources.
func (f *Folder) nextSegment(word string) (size int) {
	f.sources = f.sources[:0]
	count := 0
	for at, char := range word {
		role := f.roles.At(char)
		if at > 0 && role != symbols.Attaches && role != symbols.Transparent || len(f.sources) > chars.MaxRun {
			break
		}
		if f.sources = append(f.sources, char); at == 0 || role == symbols.Attaches {
			size, count = at+utf8.RuneLen(char), len(f.sources)
		}
		if at == 0 && (role == symbols.Transparent || char == '\n' || char == '\r') {
			break
		}
	}
	f.sources = f.sources[:count]
	return size
}
