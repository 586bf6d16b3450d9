package main

import (
	"context"
	"io/fs"
	"os"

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

// isFile reports whether the input is read from the given file, under any name.
func (in *input) isFile(file fs.FileInfo) bool {
	own, err := os.Stat(in.path)
	if in.path == stdinName {
		own, err = os.Stdin.Stat()
	}
	return err == nil && os.SameFile(own, file)
}
