package wordlist

import (
	"errors"
	"fmt"
	"io"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// unpack copies a dictionary that cannot be mapped where it is into a mapped
// temporary file. The file grows with what arrives, up to what the header declares.
func (s *Source) unpack() error {
	size, err := format.DeclaredSize(s.text.Sample())
	if err != nil {
		return err
	}
	s.unpacked = scratch.NewPool(s.opts.TempDir, 0)
	file, chunk := s.unpacked.NewFile(), make([]byte, 256<<10)
	// Reading past the end has the stream check its sum, and the loader the size.
	for uint64(len(file.Bytes)) <= size {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		n, readErr := s.text.Raw().Read(chunk)
		if err := scratch.Guard(func() error { return file.Append(chunk[:n]) }); err != nil {
			return err
		}
		if errors.Is(readErr, io.EOF) {
			break
		} else if readErr != nil {
			return readErr
		}
	}
	s.dict, err = loader.OpenBytes(file.Bytes)
	return err
}

// Dict returns the source if it is a compiled dictionary, or else nil. Reading or closing
// the source closes it. A compressed one lies in a temporary file, not in memory.
func (s *Source) Dict() *loader.Dict { return s.dict }

// readDictionary verifies the dictionary first: compiled again, damage would get
// sound checksums.
func (s *Source) readDictionary(add func(builder.Entry) error) error {
	if _, err := await(s.ctx, func() (struct{}, error) { return struct{}{}, s.dict.Verify() }); err != nil {
		return s.named(err)
	}
	info := s.dict.Info()
	var values []string
	for e, err := range s.dict.Complete("") {
		if err != nil {
			return s.named(err)
		}
		values = values[:0]
		if info.HasValues && !s.opts.Filter {
			for value, err := range s.dict.Values(e.ID) {
				if err != nil {
					return s.named(err)
				}
				values = append(values, string(value))
			}
		}
		entry := builder.Entry{Word: e.Word, Values: values, Weight: e.Weight, HasWeight: info.HasWeights, HasCondition: true}
		if entry.Condition, err = s.dict.Condition(e.ID); err != nil {
			return s.named(err)
		}
		if err := add(entry); errors.Is(err, builder.ErrBadWord) {
			if s.opts.Keys != builder.Words {
				err = fmt.Errorf("%w; this dictionary holds another kind of key, so check --keys", err)
			}
			return report.FileError(s.name, err)
		} else if err != nil {
			return err
		}
		if e.ID%4096 == 0 && s.opts.Progress != nil {
			s.opts.Progress(int64(e.ID), int64(info.Words))
		}
	}
	return nil
}

// named adds the name that the loader lacks for a dictionary opened from bytes.
func (s *Source) named(err error) error {
	if s.unpacked != nil {
		return report.FileError(s.name, err)
	}
	return err
}
