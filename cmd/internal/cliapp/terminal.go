package cliapp

import (
	"io"
	"os"

	"golang.org/x/term"
)

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// EnableColor makes w ready for colour, and reports whether it is a terminal that can show it.
func EnableColor(w io.Writer) bool { return IsTerminal(w) && obeyEscapes(w.(*os.File)) }

// UseColor is EnableColor, unless the user has turned colour off.
func UseColor(w io.Writer) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && EnableColor(w)
}
