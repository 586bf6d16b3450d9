package main

import (
	"bytes"
	"cmp"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/internal/escape"
	"github.com/datdict/datdict/loader"
)

func segmentCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "segment",
		Usage:     "cut each line of a text into its most probable words",
		ArgsUsage: "DICT [FILE...]",
		Description: `A word's probability is its share of all weights; without weights, the fewest
tokens win. A character that no word covers is a token, with its marks, and
such letters and digits join. White space separates, and is not printed.

Examples:
  datq segment chinese.dat news.txt
  echo thequickbrownfox | datq segment english.dat --separator /
  datq segment chinese.dat --words --also mine.dat news.txt
  datq segment thai.dat --json chapter*.txt`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "separator", Value: " ", DefaultText: "a space", Usage: "put `TEXT` between the tokens of a line"},
			&cli.BoolFlag{Name: "words", Aliases: []string{"w"}, Usage: "never cut a word of a script with spaces, nor a number"},
			&cli.StringFlag{Name: "also", Usage: "make each longest match of `DICT`, a user's dictionary, a token"},
			jsonFlag(),
		}, readingFlags()...),
	}, anyArgs, segment)
}

func (q *query) segmenter() loader.Segmenter {
	return q.dict.Segmenter(loader.SegmentOptions{Words: q.ctx.Bool("words"), Also: q.also})
}

func segment(q *query) error {
	// The loader's own refusal, before any text is waited for.
	if _, err := q.segmenter().AppendTokens(nil, nil); err != nil {
		return err
	}
	job := search.Job{Search: q.printSegmented, ByLine: true, Echoes: true}
	if q.json {
		if q.ctx.IsSet("separator") {
			return cliapp.Usagef("give --separator or --json, not both: JSON has a line for each token")
		}
		job.Search, job.NeedsLines = q.printTokens, true
	}
	if q.json || !q.terminal {
		_, err := q.search(q.ctx.App.Writer, job)
		return err
	}
	w := escape.NewTextWriter(q.ctx.App.Writer)
	_, err := q.search(w, job)
	return cmp.Or(err, w.Close())
}

// printSegmented prints a line of tokens for each line of a piece.
func (q *query) printSegmented(p search.Piece, out *output.Buffer) (found int64, _ error) {
	separator := q.ctx.String("separator")
	lines := &lineEnder{r: p.Reader, out: out}
	for t, err := range q.segmenter().SegmentReader(lines) {
		if err != nil {
			return found, err
		}
		if isMark(p, t) {
			continue
		}
		lines.endUpTo(t.Line - 1)
		if lines.separates {
			out.Data = append(out.Data, separator...)
		}
		out.Data, lines.separates = append(out.Data, t.Text...), !t.Partial
		found++
		if err := out.Spill(); err != nil {
			return found, err
		}
	}
	if lines.endUpTo(lines.read); lines.unended {
		out.Data = append(out.Data, '\n')
	}
	return found, out.Spill()
}

// isMark reports whether a token is the byte-order mark at the start of a text.
func isMark(p search.Piece, t loader.StreamToken) bool {
	return p.Offset+t.Start == 0 && t.ID < 0 && string(t.Text) == "\uFEFF"
}

// lineEnder prints a newline for each that passes through it, since tokens alone tell
// neither of blank lines nor that a line is over.
type lineEnder struct {
	r   io.Reader
	out *output.Buffer

	read, printed int64 // newlines
	unended       bool  // text has been read after the last of them
	separates     bool  // the next token needs a separator before it
}

func (l *lineEnder) Read(p []byte) (int, error) {
	// All the tokens of the lines read so far have been printed, and more input may be slow to come.
	l.endUpTo(l.read)
	if err := l.out.Spill(); err != nil {
		return 0, err
	}
	n, err := l.r.Read(p)
	if n > 0 {
		l.read, l.unended = l.read+int64(bytes.Count(p[:n], []byte{'\n'})), p[n-1] != '\n'
	}
	return n, err
}

func (l *lineEnder) endUpTo(lines int64) {
	for ; l.printed < lines; l.printed++ {
		l.out.Data, l.separates = append(l.out.Data, '\n'), false
	}
}

// appendPart appends some of a JSON string, with no quotes.
func appendPart(dst, text []byte) []byte {
	quoted, _ := escape.JSON(nil, text) // it only reports a U+FFFD
	return append(dst, quoted[1:len(quoted)-1]...)
}

// printTokens prints a JSON record for each token of a piece.
func (q *query) printTokens(p search.Piece, out *output.Buffer) (found int64, _ error) {
	file := q.text(q.begin(nil), "file", []byte(p.Name))
	begun := false // earlier parts of the token have been printed
	for t, err := range q.segmenter().SegmentReader(p.Reader) {
		if err != nil {
			return found, err
		}
		if isMark(p, t) {
			continue
		}
		dst := out.Data
		if !begun {
			dst = q.number(append(dst, file...), "line", p.Lines+t.Line)
			dst = q.number(dst, "start", p.Offset+t.Start)
		}
		switch {
		// The end of a token that comes in parts is known last.
		case t.Partial && !begun:
			dst = appendPart(append(dst, `"text":"`...), t.Text)
		case t.Partial:
			dst = appendPart(dst, t.Text)
		case begun:
			dst = q.number(append(appendPart(dst, t.Text), `",`...), "end", p.Offset+t.End)
		default:
			dst = q.text(q.number(dst, "end", p.Offset+t.End), "text", t.Text)
		}
		if t.ID >= 0 {
			if dst, err = q.values(q.number(dst, "id", int64(t.ID)), t.ID); err != nil {
				return found, err
			}
		}
		if out.Data, begun = dst, t.Partial; !t.Partial {
			out.Data = q.end(dst)
			found++
		}
		if err := out.Spill(); err != nil {
			return found, err
		}
	}
	return found, nil
}
