package main

import (
	"context"
	"fmt"
	"io/fs"
	"os"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist"
)

// stdinName stands for standard input on the command line.
const stdinName = "-"

// input is a source that the command line names.
type input struct {
	*wordlist.Source
	path string
	name string // in messages
}

func openInput(ctx context.Context, path string, o wordlist.Options) (in *input, err error) {
	in = &input{path: path, name: path}
	if path == stdinName {
		in.name = "standard input"
		in.Source, err = wordlist.OpenReader(ctx, os.Stdin, in.name, o)
	} else {
		in.Source, err = wordlist.Open(ctx, path, o)
	}
	return in, err
}

// read is Read, with a note if the rows chose the format.
func (in *input) read(add func(builder.Entry) error, fb *feedback) error {
	chosen := in.Format()
	err := in.Read(add)
	if in.Format() != chosen && in.Format() != wordlist.Lines {
		fb.note(fmt.Sprintf("%s: read as --format %s, which its rows look like", in.name, in.Format()))
	}
	return err
}

// isFile reports whether the input is read from the given file, under any name.
func (in *input) isFile(file fs.FileInfo) bool {
	own, err := os.Stat(in.path)
	if in.path == stdinName {
		own, err = os.Stdin.Stat()
	}
	return err == nil && os.SameFile(own, file)
}
