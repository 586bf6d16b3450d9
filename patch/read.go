package patch

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/content/meta"
	"github.com/datdict/datdict/internal/textio"
)

const (
	// leastLineLimit holds a wordlist's longest row, with every byte escaped.
	leastLineLimit = 4*textio.MaxLine + 1<<10
	// leastWindow is the most that zstd uses without --long or --ultra.
	leastWindow = 8 << 20
)

// read adds a patch to the chain, once it is known to be whole.
func (c *chain) read(name string, r io.Reader) error {
	from := &source{Reader: r, ctx: c.ctx}
	text, err := textio.NewReader(from, textio.Options{Kind: textio.Wordlist, MaxWindow: max(leastWindow, c.memory/2)})
	if err != nil {
		return from.blame(err)
	}
	defer text.Close()
	p := &parser{chain: c, header: &header{name: name}, sum: sha256.New()}
	lines := textio.NewLines(text)
	lines.Limit = int(max(leastLineLimit, c.memory))
	for line, ok := lines.Next(); ok && from.failure == nil; line, ok = lines.Next() {
		p.number = uint64(lines.Number())
		if err := p.take(line); err != nil {
			return err
		}
	}
	switch err := cmp.Or(from.failure, lines.Err()); {
	case errors.Is(err, textio.ErrLongLine):
		return fmt.Errorf("line %d is longer than the memory budget; raise that", lines.Number())
	case err != nil:
		return from.blame(err)
	case p.to != "" && !p.ended:
		return fmt.Errorf("%w: it is cut short after line %d; fetch it again", ErrBadPatch, p.number)
	case !p.inBody && !p.ended:
		return fmt.Errorf("%w: it holds no change, so it may be cut short; fetch it again", ErrBadPatch)
	}
	p.wildcards, p.exactCapitals = c.traits.wildcards, c.traits.exactCapitals
	c.patches = append(c.patches, p.header)
	return nil
}

// source is where a patch comes from. It tells its own failures from the patch's.
type source struct {
	io.Reader
	ctx     context.Context
	failure error
}

func (s *source) Read(p []byte) (int, error) {
	if s.failure = cmp.Or(s.failure, s.ctx.Err()); s.failure != nil {
		return 0, s.failure
	}
	n, err := s.Reader.Read(p)
	if err != io.EOF { // one that wraps it is a failure
		s.failure = err
	}
	return n, err
}

// blame marks an error in unpacking or decoding as the patch's fault.
func (s *source) blame(err error) error {
	if s.failure != nil || errors.Is(err, textio.ErrWindow) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrBadPatch, err)
}

// parser reads one patch.
type parser struct {
	*chain
	*header
	number        uint64
	sum           hash.Hash // of the lines so far
	metaSize      int
	inBody, ended bool
}

func (p *parser) take(line string) error {
	if line = strings.Trim(line, spaces+"\t"); line == "" || line[0] == '#' {
		return p.ctx.Err()
	}
	if version, ok := strings.CutPrefix(line, strings.TrimSuffix(firstLine, "1")); ok && line != firstLine && strings.Trim(version, "0123456789") == "" {
		return fmt.Errorf("%w: it is a patch of version %.20s, and this program reads 1; upgrade datdict", format.ErrVersion, version)
	}
	keys, err := p.parse(line)
	if stopped := p.ctx.Err(); stopped != nil {
		return stopped
	} else if err != nil {
		return fmt.Errorf("%w: line %d: %w", ErrBadPatch, p.number, err)
	}
	p.sum.Write(append([]byte(line), '\n'))
	if keys == nil {
		return nil
	}
	return p.add(logged{len(p.patches), p.number, line}, keys)
}

// parse checks a line. If it is a change, it returns the keys that it is about.
func (p *parser) parse(line string) ([][]byte, error) {
	switch {
	case p.ended:
		return nil, errors.New("more follows the end line; give each patch as a file of its own")
	case !utf8.ValidString(line):
		return nil, errors.New(`it is not UTF-8; save the patch as UTF-8, and write other bytes as \xNN`)
	case line == firstLine && !p.inBody:
		return nil, nil
	case line[0] == opAdd || line[0] == opRemove || line[0] == opChange:
		p.inBody = true
		return p.parseChange(line)
	}
	at := strings.IndexAny(line+" ", spaces+"\t")
	word, fields := line[:at], splitFields(line[at:])
	switch {
	case word == lineFrom && len(fields) == 1 && p.from == "" && !p.inBody:
		return nil, parseDigest(&p.from, fields[0])
	case word == lineTo && len(fields) == 1 && p.to == "" && !p.inBody:
		return nil, parseDigest(&p.to, fields[0])
	case word == lineSet && len(fields) == 2:
		p.inBody = true
		return nil, p.parseSetting(fields[0], fields[1])
	case word == lineMeta && (len(fields) == 1 || len(fields) == 2):
		p.inBody = true
		return nil, p.parseMeta(fields[0], strings.Join(fields[1:], ""))
	case word == lineEnd && len(fields) == 1:
		if p.ended = true; fields[0] != hex.EncodeToString(p.sum.Sum(nil)) {
			return nil, errors.New("its checksum is wrong, so it was cut or altered; fetch it again, or to edit it by hand delete its from, to and end lines")
		}
		return nil, nil
	}
	return nil, fmt.Errorf("%.40q does not belong in a patch here; a change starts with +, - or ~, and tabs part its fields", line)
}

func parseDigest(to *string, field string) error {
	sum, err := hex.DecodeString(field)
	if err != nil || len(sum) != sha256.Size {
		return fmt.Errorf("%.70q is no digest, which has 64 hexadecimal digits; fetch the patch again", field)
	}
	*to = hex.EncodeToString(sum)
	return nil
}

func (p *parser) parseChange(line string) ([][]byte, error) {
	// Diff escapes only the ASCII space before a mark, so its patches may hold any other there.
	if err := checkWord(line, p.to == ""); err != nil {
		return nil, err
	}
	c, err := parseChange(p.ctx, line)
	if err = cmp.Or(err, p.checkConditions(c.new.condition != 0, c.new.condition&format.Capitals != 0)); err != nil {
		return nil, err
	}
	return keysOf(p.folder, string(c.word))
}

func (p *parser) parseSetting(name, value string) error {
	on := p.traits.settings()[name]
	if on == nil || value != yesOrNo[true] && value != yesOrNo[false] {
		return errors.New("set takes weights, wildcards or exact-capitals, a tab, and yes or no")
	}
	*on = value == yesOrNo[true]
	return p.checkConditions(p.traits.wildcards, p.traits.exactCapitals)
}

// checkConditions refuses conditions that the dictionary cannot have.
func (p *parser) checkConditions(some, capitals bool) error {
	switch {
	case some && p.holdsRules():
		return errors.New("a rule can have no condition")
	case capitals && !p.folder.Case:
		return errors.New("only a dictionary that folds case can ask for capitals")
	}
	return nil
}

func (p *parser) parseMeta(keyField, valueField string) error {
	key, keyErr := parseField(keyField)
	value, valueErr := parseField(valueField)
	if err := cmp.Or(keyErr, valueErr, meta.Check(string(key), string(value))); err != nil {
		return err
	}
	// A patch may remove as much as a file can hold, and add as much.
	if p.metaSize += len(key) + len(value); p.metaSize > 2*meta.MaxSize {
		return fmt.Errorf("the metadata is larger than the limit of %d bytes", meta.MaxSize)
	}
	p.traits.meta[string(key)] = string(value)
	return nil
}
